package tables

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
	"github.com/softsensor/softsensor/internal/units"
)

const (
	fewValues  = 24
	listedRows = 50
)

// tally is what a pass through a file has seen.
type tally struct {
	columns  []*columnTally // the fields, followed by the tags of a long table
	tags     map[string]int // a tag and its unit as written, to the index in columns
	dates    stamps.Dates
	styles   stamps.Styles
	lookout  stamps.Lookout // follows the rows of firstTag
	firstTag string

	rows, filtered, broken, notes int
	brokenRows                    []example // the first few, each with its cause as the text
	undated                       int       // rows that took the date of the row above
	firstNote, firstUndated       example
	first                         stamps.Stamp
	stamped                       int // rows that were kept
	rises, falls                  int // of the time of day, within a date
	timed, midnights, spans       int
	earliest, latest              time.Time
	skippedHour                   example
	legacyLine                    int
	foreign                       bool
}

// columnTally counts the cells of a column, in the rows that were kept.
type columnTally struct {
	field
	kinds       [cells.Kinds]int
	censored    int
	converted   int  // cells whose row states another unit
	hundreds    bool // it has a whole number from 10 to 999
	ungrouped   bool // it has one of 1000 or more, without a separator
	firstText   example
	firstUnsure example
	lastText    []byte
	textChanges int          // how often a text differed from the one before
	values      []valueTally // the different cells, while they are few
	many        bool
}

type valueTally struct {
	text   string
	number float64
	rows   int
}

func (c *columnTally) numbers() (n int) {
	for _, count := range c.kinds[cells.Plain:] {
		n += count
	}
	return n
}

func (c *columnTally) add(row *cells.Row, j int, cell cells.Cell) {
	c.kinds[cell.Kind]++
	if cell.Side != cells.Exact {
		c.censored++
	}
	switch {
	case cell.Kind == cells.Plain:
		size := math.Abs(cell.Value)
		c.hundreds, c.ungrouped = c.hundreds || size >= 10 && size < 1000, c.ungrouped || size >= 1000
	case cell.Kind == cells.Text && !bytes.Equal(row.Bytes(j), c.lastText):
		c.firstText.note(row.Line, row.Bytes(j))
		c.lastText = append(c.lastText[:0], row.Bytes(j)...)
		c.textChanges++
	case cell.Kind >= cells.UnsurePoint && c.firstUnsure.line == 0:
		c.firstUnsure.note(row.Line, row.Bytes(j))
	}
	if !c.many && (cell.Kind > cells.Missing || cell.Kind == cells.Missing && c.role != "") {
		c.addValue(row, j, cell)
	}
}

// withoutUnit reads "250 mg/l" or "<15 mg/l" where that is the column's unit, or the first that it has seen.
func (c *columnTally) withoutUnit(text []byte, unread cells.Cell) cells.Cell {
	cell, unit := cells.CutUnit(text)
	if !cell.IsNumber() {
		return unread
	}
	if scale, offset, err := units.Convert(unit, c.unit); scale != 1 || offset != 0 || err != nil || c.unit == "" && !headings.IsPlainUnit(unit) {
		return cells.Cell{Value: math.NaN(), Kind: cells.Text}
	}
	c.unit = cmp.Or(c.unit, unit)
	return cell
}

func (c *columnTally) addValue(row *cells.Row, j int, cell cells.Cell) {
	number, text := cell.Value, []byte(nil)
	if math.IsNaN(number) || cell.Side != cells.Exact {
		number, text = math.NaN(), row.Bytes(j)
	}
	at := slices.IndexFunc(c.values, func(v valueTally) bool { return v.number == number || text != nil && v.text == string(text) })
	switch {
	case at >= 0:
		c.values[at].rows++
	case len(c.values) < fewValues:
		c.values = append(c.values, valueTally{text: row.String(j), number: number, rows: 1})
	default:
		c.values, c.many = nil, true
	}
}

func (t *tally) addStamp(stamp, last stamps.Stamp) {
	if t.stamped++; t.stamped == 1 {
		t.first = stamp
	} else if stamp.Date == last.Date && stamp.Clock > last.Clock {
		t.rises++
	} else if stamp.Date == last.Date && stamp.Clock < last.Clock {
		t.falls++
	}
	if stamp.HasClock {
		t.timed++
	}
	t.styles.Add(stamp.Date)
	if stamp.Span > 0 {
		t.spans++
	}
	if stamp.Clock == 0 && (stamp.Span == 0 || !stamp.HasClock) {
		t.midnights++
	}
}

func (t *tally) addTime(at time.Time) {
	if t.earliest.IsZero() || at.Before(t.earliest) {
		t.earliest = at
	}
	if at.After(t.latest) {
		t.latest = at
	}
}
