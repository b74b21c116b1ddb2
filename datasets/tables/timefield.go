package tables

import (
	"bytes"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/stamps"
)

// timeField is the columns that together give one time.
type timeField struct {
	columns   []int // one; a date and a time of day; or any number that a pattern reads together
	layout    stamps.Layout
	inParts   bool          // the columns after the date hold the hour, and perhaps the minute and the second
	timed     bool          // it has times of day
	offset    time.Duration // that its heading states
	hasOffset bool
	zone      []int // a column with the offset of each row, if any
	half      []int // a column of AM and PM, if any
}

var noTime = timeField{}

func (f timeField) exists() bool { return len(f.columns) > 0 }

func (f timeField) same(other timeField) bool { return slices.Equal(f.columns, other.columns) }

func (f timeField) text(row *cells.Row) []byte {
	if len(f.columns) == 1 {
		return row.Bytes(f.columns[0])
	}
	parts := make([][]byte, len(f.columns))
	for i, j := range f.columns {
		parts[i] = row.Bytes(j)
	}
	return cells.Trim(bytes.Join(parts, []byte(" ")))
}

func (f timeField) parse(row *cells.Row) (stamps.Stamp, bool) {
	stamp, ok := f.layout.Parse(row.Bytes(f.columns[0]))
	if ok && (len(f.columns) == 2 || f.inParts) {
		var clock stamps.Stamp
		clock, ok = f.clock(row)
		stamp = stamp.At(clock)
	} else if len(f.columns) > 1 {
		stamp, ok = f.layout.Parse(f.text(row))
	}
	if len(f.half) > 0 && ok {
		stamp, ok = inHalfDay(stamp, row.Bytes(f.half[0]))
	}
	if len(f.zone) > 0 && ok && !stamp.HasOffset {
		stamp.Offset, ok = stamps.ParseOffset(row.String(f.zone[0]))
		stamp.HasOffset = true
	}
	if f.hasOffset && !stamp.HasOffset {
		stamp.Offset, stamp.HasOffset = f.offset, true
	}
	return stamp, ok
}

// clock reads the time of day that stands apart from its date.
func (f timeField) clock(row *cells.Row) (stamps.Stamp, bool) {
	if f.inParts {
		return clockOfParts(row, f.columns[1:])
	}
	return parseClock(row, f.columns[1])
}

// parseClock also reads the fraction of a day that a spreadsheet stores.
func parseClock(row *cells.Row, j int) (stamps.Stamp, bool) {
	if cell := row.Cell(j); cell.IsNumber() {
		clock := time.Duration(cell.Value * float64(24*time.Hour)).Round(time.Second)
		return stamps.Stamp{Clock: clock, HasClock: true}, cell.Value >= 0 && cell.Value <= 1
	}
	return stamps.ParseClock(row.Bytes(j))
}

func isAM(text []byte) bool { return bytes.EqualFold(text, []byte("am")) }

func isPM(text []byte) bool { return bytes.EqualFold(text, []byte("pm")) }

// inHalfDay applies a cell of AM or PM. A time from 13:00 on is already that of a 24-hour clock.
func inHalfDay(stamp stamps.Stamp, half []byte) (stamps.Stamp, bool) {
	const noon = 12 * time.Hour
	if stamp.Clock >= noon+time.Hour {
		return stamp, !isAM(half)
	}
	if stamp.Clock %= noon; isPM(half) {
		stamp.Clock += noon
	}
	return stamp, isAM(half) || isPM(half)
}
