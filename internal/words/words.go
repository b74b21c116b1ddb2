// Package words writes figures, times and lists as the reports show them.
package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	// Dash stands for a figure that is undefined.
	Dash = "–"
	// Tie joins a number to its unit, so that no line ends between them.
	Tie = "\u00a0"
)

// Amount returns a figure with its unit, or a dash.
func Amount(f evaluation.Figure, unit string) string {
	if !f.Defined() || unit == "" {
		return f.String()
	}
	return f.String() + Tie + unit
}

// Percent writes a share from 0 to 1. It takes a decimal near 0 and 100, where whole numbers would mislead.
func Percent(share evaluation.Figure) string {
	value, decimals := 100*float64(share), 0
	switch size := math.Abs(value); {
	case !evaluation.Figure(value).Defined():
		return Dash
	case size > 0 && size < 9.95, size > 99 && size < 100:
		decimals = 1
	}
	return strconv.FormatFloat(value, 'f', decimals, 64) + Tie + "%"
}

// FinePercent writes a share that is held against a limit, with a decimal.
func FinePercent(share evaluation.Figure) string {
	if !(100 * share).Defined() {
		return Dash
	}
	return strconv.FormatFloat(100*float64(share), 'f', 1, 64) + Tie + "%"
}

// Exact writes a number that the user gave, such as a class edge or a price.
func Exact(value float64) string { return strconv.FormatFloat(value, 'g', 8, 64) }

// Grouped writes a count with commas between thousands.
func Grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Counted returns "1 sample" or "2 samples".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + Tie + noun
}

// Between returns "1.20 to 3.40", or a dash.
func Between(low, high evaluation.Figure) string {
	if !low.Defined() || !high.Defined() {
		return Dash
	}
	return low.String() + " to " + high.String()
}

// Length writes a duration as people say it: "90 s", "3 min", "2 h" or "7 days".
func Length(d datasets.Duration) string {
	number := func(unit time.Duration) string {
		return strconv.FormatFloat(math.Round(10*float64(d)/float64(unit))/10, 'f', -1, 64) + Tie
	}
	switch d := d.Std(); {
	case d >= 48*time.Hour:
		return number(24*time.Hour) + "days"
	case d >= 2*time.Hour || d == time.Hour:
		return number(time.Hour) + "h"
	case d >= 2*time.Minute || d == time.Minute:
		return number(time.Minute) + "min"
	}
	return number(time.Second) + "s"
}

// Titled returns the title of an axis or a column, such as "COD, mg/l".
func Titled(name, unit string) string { return Joined(", ", name, When(unit != name, unit)) }

// Joined joins the parts that are not empty.
func Joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// Listed returns "a, b and c", or "a, b and 5 more" where there are more than most.
func Listed(names []string, most int) string {
	switch n := len(names); {
	case n > most+1:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), n-most)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// Capital starts one of our own phrases with a capital. Users' names keep their case.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Spoken turns a key such as "out_of_domain" into words.
func Spoken(key string) string { return strings.ReplaceAll(key, "_", " ") }

// When returns the text if the condition holds, and nothing otherwise.
func When(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// Printable keeps control codes in a user's names away from the terminal.
func Printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
}

// DayLayout is the layout of a date.
const DayLayout = "2" + Tie + "Jan" + Tie + "2006"

// Days writes the first and the last day of a period, and their year once.
func Days(p datasets.Period, zone *time.Location) string {
	start, end := p.Start.In(zone), p.End.In(zone)
	switch last := end.Format(DayLayout); {
	case start.IsZero() || end.IsZero():
		return ""
	case start.Format(DayLayout) == last:
		return last
	case start.Year() == end.Year():
		return start.Format("2"+Tie+"Jan") + " to " + last
	default:
		return start.Format(DayLayout) + " to " + last
	}
}

// Counts writes how many readings there were of each kind.
func Counts(counts []results.Count) string {
	return Joined(" · ", lists.Each(counts, func(c results.Count) string {
		return When(c.Count > 0, Spoken(c.Kind)+":"+Tie+Grouped(c.Count))
	})...)
}

// Channel names a channel, and a spectrum with the wavelength that stands for it.
func Channel(name string, wavelength float64) string {
	return name + When(wavelength > 0, " at "+Exact(wavelength)+Tie+"nm")
}
