// Package headings reads column headings: their units, their wavelengths, and
// the words by which tables in English, German, French and Dutch name their parts.
package headings

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/softsensor/softsensor/internal/csvout"
	"github.com/softsensor/softsensor/internal/units"
)

var (
	squareUnit   = regexp.MustCompile(`^(.+?) ?\[([^\[\]]*)\]([^\[\]]*)$`)
	roundUnit    = regexp.MustCompile(`^(.+?) ?\(([^()]*|\pL*g ?\(\w+\)/\w+)\)$`)
	trailingUnit = regexp.MustCompile(`^(.+?)(?: in| en|,| /)? (\S+)$`)
	innerUnit    = regexp.MustCompile(`^(.+?), (\S+) (\([^()]*\))$`)    // "Temp, °C (probe 2)"
	rangeSuffix  = regexp.MustCompile(`^[-\d.,_ ]*\d[.,]\d[-\d.,_ ]*$`) // a measuring range, as in "[mg/l]40.00-0.00_1"
)

// Clean returns text with single spaces, composed accents and no control characters.
func Clean(text string) string {
	words := strings.FieldsFunc(norm.NFC.String(text), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\ufeff' })
	return strings.Join(words, " ")
}

// Split separates a heading such as "Flow [m³/h]", "COD (mg/l)" or "COD in mg/l" into name and unit.
func Split(heading string) (name, unit string) {
	heading = Clean(csvout.Unguard(heading))
	if m := squareUnit.FindStringSubmatch(heading); m != nil && !isIndex(m[2]) {
		if rangeSuffix.MatchString(m[3]) {
			m[3] = ""
		}
		return Clean(m[1] + " " + m[3]), Unit(m[2])
	}
	if m := roundUnit.FindStringSubmatch(heading); m != nil && IsUnit(m[2]) && !isLabel(m[2]) {
		return m[1], Unit(m[2])
	}
	if m := trailingUnit.FindStringSubmatch(heading); m != nil && IsPlainUnit(m[2]) {
		return m[1], m[2]
	}
	if m := innerUnit.FindStringSubmatch(heading); m != nil && units.Quantity(m[2]) != units.Unknown && !isLabel(m[2]) {
		return m[1] + " " + m[3], m[2]
	}
	return heading, ""
}

// IsPlainUnit reports whether text is a known unit that cannot be part of a name or a code, as "A" and "m" can.
func IsPlainUnit(text string) bool {
	return strings.ContainsAny(text, "/°%") && units.Quantity(text) != units.Unknown
}

// isIndex holds for the 2 of "Temp[2]".
func isIndex(text string) bool {
	return text != "" && text != "1" && strings.Trim(text, "0123456789") == ""
}

// isLabel holds for words that are units too, but more often tell two places apart, as in "Flow (in)".
func isLabel(text string) bool { return strings.EqualFold(text, "in") || text == "A" }

// Unit returns the unit in a cell of a unit row, without brackets. A dash is no unit.
func Unit(text string) string {
	text = Clean(text)
	if isBracketed(text) {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	if strings.Trim(text, "-–") == "" {
		return ""
	}
	return text
}

// IsUnit reports whether text is a known unit or looks like one.
func IsUnit(text string) bool {
	text = Clean(text)
	if isBracketed(text) || text == "-" || units.Quantity(text) != units.Unknown {
		return true
	}
	above, _, compound := strings.Cut(text, "/")
	return len(text) <= 12 && (compound && len(above) <= 5 && !IsTime(text) || strings.HasPrefix(text, "°") || strings.HasPrefix(text, "%"))
}

func isBracketed(text string) bool {
	n := len(text)
	return n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')')
}
