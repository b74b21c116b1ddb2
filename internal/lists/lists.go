// Package lists maps and filters slices, in expressions where a loop would hide what is built.
package lists

import "slices"

// Each returns what f makes of every item.
func Each[T, U any](items []T, f func(T) U) []U {
	made := make([]U, len(items))
	for i, item := range items {
		made[i] = f(item)
	}
	return made
}

// Only returns the items that pass.
func Only[T any](items []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !pass(item) })
}

// Distinct returns each item once, in the order of its first appearance.
func Distinct[T comparable](items []T) []T {
	var kept []T
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}
