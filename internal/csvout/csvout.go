// Package csvout writes CSV that reads back exactly and that no spreadsheet
// takes for a formula.
package csvout

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// Writer writes cells one by one, and allocates nothing for numbers and times.
// The first write error is kept: EndRow and Flush return it.
type Writer struct {
	out   *bufio.Writer
	row   []byte
	cells int
}

// New returns a Writer. Call Flush after the last row.
func New(w io.Writer) *Writer { return &Writer{out: bufio.NewWriterSize(w, 1<<16)} }

// Header writes a whole row of text.
func (w *Writer) Header(names ...string) error {
	w.Text(names...)
	return w.EndRow()
}

// Text adds cells of text. One that a spreadsheet would evaluate gets an
// apostrophe in front, which Unguard takes off again.
func (w *Writer) Text(cells ...string) {
	for _, cell := range cells {
		w.separate()
		if needsGuard(cell) {
			cell = "'" + cell
		}
		// Spreadsheets in many countries split at semicolons and tabs too.
		if strings.ContainsAny(cell, "\",;\t\r\n") || cell != strings.TrimSpace(cell) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		w.row = append(w.row, cell...)
	}
}

// Float adds numbers with the fewest digits that read back equal. NaN and the
// infinities are empty cells.
func (w *Writer) Float(values ...float64) {
	for _, v := range values {
		w.separate()
		switch size := math.Abs(v); {
		case math.IsNaN(v) || math.IsInf(v, 0):
		case size != 0 && (size < 1e-6 || size >= 1e21):
			w.row = strconv.AppendFloat(w.row, v, 'e', -1, 64)
		default:
			w.row = strconv.AppendFloat(w.row, v, 'f', -1, 64)
		}
	}
}

// Int adds a whole number.
func (w *Writer) Int(n int) {
	w.separate()
	w.row = strconv.AppendInt(w.row, int64(n), 10)
}

// Bool adds "true" or "false".
func (w *Writer) Bool(b bool) {
	w.separate()
	w.row = strconv.AppendBool(w.row, b)
}

// Time adds t in RFC 3339, with the offset of its own location and with a
// fraction only where it has one. The zero time is an empty cell.
func (w *Writer) Time(t time.Time) {
	w.separate()
	if t.IsZero() {
		return
	}
	if _, offset := t.Zone(); offset%60 != 0 {
		t = t.UTC() // RFC 3339 has no seconds in an offset
	}
	w.row = t.AppendFormat(w.row, time.RFC3339Nano)
}

// EndRow ends the row.
func (w *Writer) EndRow() error {
	_, err := w.out.Write(append(w.row, '\n'))
	w.row, w.cells = w.row[:0], 0
	return err
}

// Flush writes the rows that are still in the buffer.
func (w *Writer) Flush() error { return w.out.Flush() }

func (w *Writer) separate() {
	if w.cells > 0 {
		w.row = append(w.row, ',')
	}
	w.cells++
}

// needsGuard also holds for guarded text, so that Unguard is an exact inverse.
func needsGuard(cell string) bool {
	rest := strings.TrimLeft(cell, "' ")
	for _, start := range "=+-@\t\r\n＝＋－＠" {
		if strings.HasPrefix(rest, string(start)) {
			return true
		}
	}
	return false
}

// Unguard returns the text that Text was given for a cell.
func Unguard(cell string) string {
	if needsGuard(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
