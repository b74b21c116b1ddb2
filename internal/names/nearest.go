// Package names recognises what a column's name stands for, and what a misspelt name was meant to be.
package names

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/softsensor/softsensor/internal/lists"
)

const maxListed = 15

// Nearest returns the known name with the fewest edits from name, or "" where none is known.
func Nearest(name string, known []string) string {
	if len(known) == 0 {
		return ""
	}
	distance := func(other string) int {
		return levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other))
	}
	return slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
}

// Suggest ends a message about an unknown name with the nearest known one, and lists the choices.
func Suggest(name string, known []string) string {
	known = lists.Distinct(known)
	switch len(known) {
	case 0:
		return "there is nothing to choose from"
	case 1:
		return fmt.Sprintf("the only choice is %q", known[0])
	}
	return fmt.Sprintf("did you mean %q? The choices are %s", Nearest(name, known), List(known))
}

// List joins names for a message, and cuts a long list short.
func List(names []string) string {
	if len(names) <= maxListed {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
}
