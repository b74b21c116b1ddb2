package workbook

import (
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// look is what the type and the number format of a cell make of its stored value.
type look uint8

const (
	asNumber look = iota
	asText
	asDate
	asTime // with or without a date
	asPercent
	asBelow // "<" before every number, as labs mark a censored result
	asAbove
	uncalculated // a formula whose result was not stored
)

var (
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|e[-+]`)
	sign     = regexp.MustCompile(`^(?:\[[^<>=\]]*\]|_.|["\\ ])*([<>])`) // after any colour, padding or quote
)

// styleLooks returns the look of a number in each style of the workbook.
func styleLooks(file *excelize.File) []look {
	styles := file.Styles
	if styles == nil || styles.CellXfs == nil {
		return nil
	}
	codes := map[int]string{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	looks := make([]look, len(styles.CellXfs.Xf))
	for i, style := range styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		if code, custom := codes[*style.NumFmtID]; custom {
			looks[i] = customLook(code)
		} else {
			looks[i] = builtInLook(*style.NumFmtID)
		}
	}
	return looks
}

// builtInLook knows the formats that a workbook names by number alone (ECMA-376, part 1, 18.8.30).
func builtInLook(id int) look {
	switch {
	case id == 9 || id == 10:
		return asPercent
	case id >= 18 && id <= 22, id >= 45 && id <= 47, id == 32, id == 33:
		return asTime
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

// customLook reads a format code. A "<" that hangs on a condition only hides a measured number, and is left out.
func customLook(code string) look {
	code = strings.ToLower(code)
	symbols := literals.ReplaceAllString(code, "")
	if m := sign.FindStringSubmatch(code); m != nil && m[1] == "<" {
		return asBelow
	} else if m != nil {
		return asAbove
	}
	switch {
	case elapsed.MatchString(code) || strings.ContainsAny(symbols, "hs") && strings.Contains(symbols, ":"):
		return asTime
	case strings.Contains(symbols, "%"):
		return asPercent
	case strings.ContainsAny(symbols, "0#?"): // letters beside these are a unit that lacks its quotes
		return asNumber
	case strings.Contains(symbols, "h"):
		return asTime
	case strings.ContainsAny(symbols, "dmy"):
		return asDate
	}
	return asNumber
}
