// Package cells says what one cell of a table holds: a number in any usual
// notation, a censored result, a word for "no value", or text.
package cells

import (
	"bytes"
	"math"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Kind is what a cell holds. For a number it tells what the cell shows of the file's decimal mark.
type Kind uint8

// The kinds of cell. Those from Plain on are numbers.
const (
	Empty       Kind = iota
	Missing          // a word for "no value", such as NaN
	Text             // anything else that is no number
	Plain            // 12, or a number that the file stores as such
	Point            // 12.5 or 1,234.5
	Comma            // 12,5 or 1.234,5
	UnsurePoint      // 1.234: the point may also separate thousands
	UnsureComma      // 1,234
	Kinds            // the number of kinds
)

// Unsure returns the kind of a number such as 1.234 that has the given mark.
func Unsure(mark byte) Kind {
	if mark == ',' {
		return UnsureComma
	}
	return UnsurePoint
}

// Side is the side of a limit on which a censored result lies.
type Side int8

// The sides. Exact is a result that is not censored.
const (
	Exact Side = iota
	Below
	Above
)

// Cell is a parsed cell. Value is NaN where it gives no number, and takes an unsure mark as the decimal mark.
type Cell struct {
	Value float64
	Kind  Kind
	Side  Side
}

// IsNumber reports whether the cell is a number or a censored result.
func (c Cell) IsNumber() bool { return c.Kind >= Plain }

// With returns the value in a file whose decimal mark is '.' or ','.
func (c Cell) With(decimal byte) float64 {
	if c.Kind == UnsurePoint && decimal == ',' || c.Kind == UnsureComma && decimal == '.' {
		return math.Round(c.Value * 1000)
	}
	return c.Value
}

// Parse reads a cell.
func Parse(text []byte) Cell {
	if value, kind := ShortNumber(text); kind != Text {
		return Cell{Value: value, Kind: kind}
	}
	text = Trim(text)
	if len(text) == 0 {
		return Cell{Value: math.NaN()}
	}
	if !isASCII(text) {
		text = typography(text)
	}
	if cell, found := word(text); found {
		return cell
	}
	if text[0] == '<' || text[0] == '>' {
		return censored(text)
	}
	return number(text)
}

// CutUnit reads a number that is followed by more, as in "250 mg/l". Other cells give Text.
func CutUnit(text []byte) (cell Cell, unit string) {
	at := bytes.IndexFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '°' || r == '%' })
	if at > 0 {
		if cell = Parse(text[:at]); !math.IsNaN(cell.Value) {
			return cell, string(text[at:])
		}
	}
	return Cell{Value: math.NaN(), Kind: Text}, ""
}

// Trim removes spaces of all kinds, byte-order marks and the NULs that pad fixed-width fields.
func Trim(text []byte) []byte {
	if n := len(text); n == 0 || visible(text[0]) && visible(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, func(r rune) bool { return r <= ' ' || r == '\ufeff' || r == '\u200b' || unicode.IsSpace(r) })
}

func visible(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isASCII(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// typography turns full-width digits, no-break spaces and typographic signs into
// ASCII. Raised digits stay as they are, or 10³ would become 103.
func typography(text []byte) []byte {
	var plain []byte
	for _, r := range string(text) {
		switch {
		case r == '−' || r == '–' || r == '—' || r == '‐':
			plain = append(plain, '-')
		case r == '≤':
			plain = append(plain, '<')
		case r == '≥':
			plain = append(plain, '>')
		case r == '’':
			plain = append(plain, '\'')
		case unicode.IsSpace(r):
			plain = append(plain, ' ')
		case r >= '！' && r <= '～':
			plain = norm.NFKC.AppendString(plain, string(r))
		default:
			plain = utf8.AppendRune(plain, r)
		}
	}
	return plain
}

func word(text []byte) (Cell, bool) {
	var buffer [16]byte
	missing := Cell{Value: math.NaN(), Kind: Missing}
	if len(text) > len(buffer) {
		return Cell{}, false
	}
	if text[0] == '#' || len(bytes.Trim(text, "-?*./_")) == 0 { // spreadsheet errors, device codes and dashes
		return missing, true
	}
	lower := buffer[:len(text)]
	for i, b := range text {
		if lower[i] = b; b >= 'A' && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	switch string(bytes.TrimLeft(lower, "+-")) {
	case "nan", "na", "n/a", "n.a.", "n.a", "<na>", "null", "nil", "none", "missing", "bad", "bad input", "no data", "nodata",
		"inf", "infinity", "∞", "1.#inf", "1.#ind", "1.#qnan", "n.b.", "n.d.", "nd", "k.a.", "n.v.t.", "nvt", `\n`:
		return missing, true
	case "bdl", "n.n.", "nn":
		return Cell{Value: math.NaN(), Kind: Plain, Side: Below}, true
	}
	return Cell{}, false
}

// censored reads "<15", ">= 1500" and "<LOQ".
func censored(text []byte) Cell {
	limit := Trim(bytes.TrimPrefix(text[1:], []byte("=")))
	cell := number(limit)
	if cell.Kind == Text {
		if len(limit) > 24 || bytes.ContainsAny(limit, "<>") {
			return cell // markup
		}
		cell.Kind = Plain
	}
	if cell.Side = Below; text[0] == '>' {
		cell.Side = Above
	}
	return cell
}

// HighestPlaceholder is the greatest of the negative placeholders.
const HighestPlaceholder = -999

// IsPlaceholder reports whether loggers write the number to mean "no value".
func IsPlaceholder(value float64) bool {
	if value > HighestPlaceholder && value < 1e30 {
		return false
	}
	switch value {
	case -999, -999.9, -999.99, -6999, -7999, -9999, -9999.9, -9999.99, -32768, -99999, -999999:
		return true
	}
	return math.Abs(value) >= 1e30 // the largest float32, and the 9.9e37 of instruments
}
