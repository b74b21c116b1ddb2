package reports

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
)

const (
	dash = "–"
	// tie joins a number to its unit, so that no line ends between them.
	tie = "\u00a0"
)

// amount returns a figure with its unit, or a dash.
func amount(f evaluation.Figure, unit string) string {
	if !f.Defined() || unit == "" {
		return f.String()
	}
	return f.String() + tie + unit
}

// percent writes a share from 0 to 1. It takes a decimal near 0 and 100, where whole numbers would mislead.
func percent(share evaluation.Figure) string {
	value, decimals := 100*float64(share), 0
	switch size := math.Abs(value); {
	case !evaluation.Figure(value).Defined():
		return dash
	case size > 0 && size < 9.95, size > 99 && size < 100:
		decimals = 1
	}
	return strconv.FormatFloat(value, 'f', decimals, 64) + tie + "%"
}

// finePercent writes a share that is held against a limit, with a decimal.
func finePercent(share evaluation.Figure) string {
	if !(100 * share).Defined() {
		return dash
	}
	return strconv.FormatFloat(100*float64(share), 'f', 1, 64) + tie + "%"
}

// exact writes a number that the user gave, such as a class edge or a price.
func exact(value float64) string { return strconv.FormatFloat(value, 'g', 8, 64) }

// grouped writes a count with commas between thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// counted returns "1 sample" or "2 samples".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + tie + noun
}

// between returns "1.20 to 3.40", or a dash.
func between(low, high evaluation.Figure) string {
	if !low.Defined() || !high.Defined() {
		return dash
	}
	return low.String() + " to " + high.String()
}

// length writes a duration as people say it: "90 s", "3 min", "2 h" or "7 days".
func length(d datasets.Duration) string {
	number := func(unit time.Duration) string {
		return strconv.FormatFloat(math.Round(10*float64(d)/float64(unit))/10, 'f', -1, 64) + tie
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

// titled returns the title of an axis or a column, such as "COD, mg/l".
func titled(name, unit string) string { return joined(", ", name, when(unit != name, unit)) }

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// listed returns "a, b and c", or "a, b and 5 more" where there are more than most.
func listed(names []string, most int) string {
	switch n := len(names); {
	case n > most+1:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), n-most)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// capital starts one of our own phrases with a capital. Users' names keep their case.
func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// spoken turns a key such as "out_of_domain" into words.
func spoken(key string) string { return strings.ReplaceAll(key, "_", " ") }

// when returns the text if the condition holds, and nothing otherwise.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
