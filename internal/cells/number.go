package cells

import (
	"bytes"
	"math"
	"strconv"
)

const exactDigits = 15 // so many digits, and ten to that power, are exact in a float64

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// ShortNumber reads -12.345 with one correctly rounded division. It returns Text for all other forms.
func ShortNumber(text []byte) (float64, Kind) {
	sign := 1.0
	if len(text) > 0 && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	if len(text) == 0 || len(text) > exactDigits {
		return 0, Text
	}
	var digits int64
	mark := 0
	for ; mark < len(text) && text[mark]-'0' <= 9; mark++ {
		digits = digits*10 + int64(text[mark]-'0')
	}
	if mark == len(text) {
		return sign * float64(digits), Plain
	}
	decimals := len(text) - 1 - mark
	if mark == 0 || decimals == 0 || text[mark] != '.' && text[mark] != ',' {
		return 0, Text
	}
	for _, b := range text[mark+1:] {
		if b-'0' > 9 {
			return 0, Text
		}
		digits = digits*10 + int64(b-'0')
	}
	kind := Point
	if decimals == 3 && mark <= 3 && text[0] != '0' {
		kind = UnsurePoint
	}
	if text[mark] == ',' {
		kind++
	}
	return sign * float64(digits) / powersOfTen[decimals], kind
}

// number reads any number: with a sign before or after it, thousands separators or an exponent.
func number(text []byte) Cell {
	none := Cell{Value: math.NaN(), Kind: Text}
	sign, text := cutSign(text)
	if value, kind := ShortNumber(text); kind != Text && text[0] != '-' {
		return Cell{Value: sign * value, Kind: kind}
	}
	if len(text) == 0 || len(text) > 400 || text[0]-'0' > 9 && text[0] != '.' && text[0] != ',' {
		return none
	}
	var exponent []byte
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
	}
	whole, fraction, kind := cutDecimals(text)
	var buffer [32]byte
	plain, ok := appendUngrouped(buffer[:0], whole)
	if !ok || !allDigits(fraction) || len(whole)+len(fraction) == 0 || !isExponent(exponent) {
		return none
	}
	plain = append(append(append(plain, '.'), fraction...), exponent...)
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		return Cell{Value: math.NaN(), Kind: Missing} // too large for a float64
	}
	return Cell{Value: sign * value, Kind: kind}
}

func cutSign(text []byte) (sign float64, rest []byte) {
	switch n := len(text); {
	case n < 2:
		return 1, text
	case text[0] == '-':
		return -1, text[1:]
	case text[0] == '+':
		return 1, text[1:]
	case text[n-1] == '-':
		return -1, text[:n-1]
	}
	return 1, text
}

// cutDecimals splits at the last mark, unless it comes twice and so separates thousands.
func cutDecimals(text []byte) (whole, fraction []byte, kind Kind) {
	at := bytes.LastIndexAny(text, ".,")
	if at < 0 {
		return text, nil, Plain
	}
	mark, other := Point, Comma
	if text[at] == ',' {
		mark, other = Comma, Point
	}
	if bytes.IndexByte(text, text[at]) < at {
		return text, nil, other
	}
	return text[:at], text[at+1:], mark
}

// appendUngrouped appends the digits of "1234567" or "1 234 567".
func appendUngrouped(plain, whole []byte) ([]byte, bool) {
	first := bytes.IndexAny(whole, ".,' ")
	if first < 0 {
		return append(plain, whole...), allDigits(whole)
	}
	if first == 0 || first > 3 || whole[0] == '0' || (len(whole)-first)%4 != 0 {
		return nil, false
	}
	plain = append(plain, whole[:first]...)
	for at := first; at < len(whole); at += 4 {
		if whole[at] != whole[first] {
			return nil, false
		}
		plain = append(plain, whole[at+1:at+4]...)
	}
	return plain, allDigits(plain)
}

func isExponent(text []byte) bool {
	if len(text) == 0 {
		return true
	}
	if text = text[1:]; len(text) > 0 && (text[0] == '+' || text[0] == '-') {
		text = text[1:]
	}
	return len(text) > 0 && allDigits(text)
}

func allDigits(text []byte) bool {
	for _, b := range text {
		if b-'0' > 9 {
			return false
		}
	}
	return true
}
