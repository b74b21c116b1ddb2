package cells_test

import (
	"cmp"
	"math"
	"strconv"
	"testing"

	"github.com/softsensor/softsensor/internal/cells"
)

func TestNumbers(t *testing.T) {
	for text, want := range map[string]cells.Cell{
		"12": {Value: 12, Kind: cells.Plain}, " -0.5 ": {Value: -0.5, Kind: cells.Point}, ",5": {Value: 0.5, Kind: cells.Comma}, "3.5-": {Value: -3.5, Kind: cells.Point},
		"１２．５": {Value: 12.5, Kind: cells.Point}, "1,5E+3": {Value: 1500, Kind: cells.Comma}, "1 234": {Value: 1234, Kind: cells.Plain},
		"1.234": {Value: 1.234, Kind: cells.UnsurePoint}, "+12,345": {Value: 12.345, Kind: cells.UnsureComma}, "0.234": {Value: 0.234, Kind: cells.Point}, "1234,567": {Value: 1234.567, Kind: cells.Comma},
		"1.234.567": {Value: 1234567, Kind: cells.Comma}, "1,234,567.5": {Value: 1234567.5, Kind: cells.Point},
		"< 15": {Value: 15, Kind: cells.Plain, Side: cells.Below}, ">=1,5": {Value: 1.5, Kind: cells.Comma, Side: cells.Above},
	} {
		if got := cells.Parse([]byte(text)); got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
	}
}

func TestWhatOnlyLooksLikeANumberIsText(t *testing.T) {
	for _, text := range []string{"0x10", "1_000", "10³", "1.2.3", "1,23.5", "12 34", "1.234,567.8", "--5", "1e", "5-7", "31.01.2024", "<b>", "(3)"} {
		if got := cells.Parse([]byte(text)); got.Kind != cells.Text || !math.IsNaN(got.Value) {
			t.Errorf("%q is %v", text, got)
		}
	}
}

func TestTheDecimalMarkSettlesUnsureNumbers(t *testing.T) {
	cell := cells.Parse([]byte("-1.001"))
	if cell.With('.') != -1.001 || cell.With(',') != -1001 {
		t.Error(cell.With('.'), cell.With(','))
	}
}

// FuzzParse wants strconv's value wherever both read a number.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1.5", "-123456789.012345", "1e-7", "1.234,5", "<LOQ", "−2", "12 mg/l", "#N/A"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cell := cells.Parse([]byte(text))
		cells.CutUnit([]byte(text))
		if want, err := strconv.ParseFloat(text, 64); err == nil && cell.IsNumber() && cmp.Compare(cell.Value, want) != 0 {
			t.Errorf("%q is %v, want %v", text, cell.Value, want)
		}
		if math.IsInf(cell.Value, 0) || cell.Side == cells.Exact && cell.IsNumber() == math.IsNaN(cell.Value) {
			t.Errorf("%q is %v", text, cell)
		}
	})
}
