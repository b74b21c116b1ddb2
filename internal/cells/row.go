package cells

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// Row is one line of a table, in any kind of file.
type Row struct {
	Line    int
	Text    [][]byte
	Numbers []float64 // nil in text files; elsewhere the cells that are stored as numbers, and NaN for the others
	Quoted  bool      // the first cell is in quotes
	Unended bool      // the file stops without ending this line
}

// Len returns the number of cells.
func (r *Row) Len() int { return len(r.Text) }

// Filled returns the number of cells without the empty ones at the end.
func (r *Row) Filled() int {
	n := len(r.Text)
	for n > 0 && !r.stored(n-1) && len(Trim(r.Text[n-1])) == 0 {
		n--
	}
	return n
}

func (r *Row) stored(i int) bool { return i < len(r.Numbers) && !math.IsNaN(r.Numbers[i]) }

// Cell parses cell i. Cells beyond the end are empty.
func (r *Row) Cell(i int) Cell {
	switch {
	case i >= len(r.Text):
		return Cell{Value: math.NaN()}
	case r.stored(i):
		return Cell{Value: r.Numbers[i], Kind: Plain}
	}
	return Parse(r.Text[i])
}

// CountNumbers returns the number of cells that are numbers or censored results.
func (r *Row) CountNumbers() (n int) {
	for j := range r.Len() {
		if r.Cell(j).IsNumber() {
			n++
		}
	}
	return n
}

// Bytes returns cell i as trimmed text. Cells beyond either end are empty.
func (r *Row) Bytes(i int) []byte {
	switch {
	case i < 0 || i >= len(r.Text):
		return nil
	case r.stored(i):
		return strconv.AppendFloat(nil, r.Numbers[i], 'f', -1, 64)
	}
	return Trim(r.Text[i])
}

// String is Bytes as a string.
func (r *Row) String(i int) string { return string(r.Bytes(i)) }

// Clone returns a copy that outlives the reader's buffer.
func (r *Row) Clone() *Row {
	clone := *r
	clone.Numbers = slices.Clone(r.Numbers)
	clone.Text = make([][]byte, len(r.Text))
	all := bytes.Join(r.Text, nil)
	for i, text := range r.Text {
		clone.Text[i], all = all[:len(text):len(text)], all[len(text):]
	}
	return &clone
}
