package stamps

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

const (
	longestRegularStep = 14 * day // swapping day and month turns days into months, which must not count as regular
	regularShare       = 0.6
	typoRatio          = 20 // one date in so many that contradicts the others is a slip, not another order
)

// Dates collects the dates whose order is open. The zero value is empty.
type Dates struct {
	rows  map[Date]int
	first map[Date]Example
	added int
}

// Example is the first place at which a date was seen.
type Example struct {
	File  string
	Line  int
	Text  string
	date  Date
	index int
}

// Add counts a date that was written as text on a line of a file.
func (d *Dates) Add(date Date, file string, line int, text []byte) {
	if date.form == settled {
		return
	}
	if d.rows[date] == 0 {
		d.note(Example{File: file, Line: line, Text: string(text), date: date})
	}
	d.rows[date]++
}

func (d *Dates) note(example Example) {
	if d.rows == nil {
		d.rows, d.first = map[Date]int{}, map[Date]Example{}
	}
	example.index = d.added
	d.first[example.date] = example
	d.added++
}

// Merge adds the dates of another file.
func (d *Dates) Merge(other Dates) {
	for _, example := range other.examples() {
		if d.rows[example.date] == 0 {
			d.note(example)
		}
		d.rows[example.date] += other.rows[example.date]
	}
}

func (d *Dates) examples() []Example {
	return slices.SortedFunc(maps.Values(d.first), func(a, b Example) int { return a.index - b.index })
}

// Verdict is the order of a set of dates.
type Verdict struct {
	Order   Order   // the best guess; empty where no date is open
	Reason  string  // why, where the dates fit another order too
	Doubt   string  // why the guess must not be used; it continues a sentence about the example
	Example Example // a date that shows the reason or the doubt
}

// Decide returns the only order in which the dates exist or, failing that, the one in which they are regular.
func (d *Dates) Decide() Verdict {
	if len(d.rows) == 0 {
		return Verdict{}
	}
	fits := d.fitting()
	best := fits[0]
	examples := d.examples()
	if rival := d.contradiction(best); rival != "" {
		at := slices.IndexFunc(examples, func(e Example) bool { return e.date.exists(rival) && !e.date.exists(best) })
		return Verdict{Order: best, Example: examples[at], Doubt: fmt.Sprintf("fits only the order %q, and other dates only %q", rival, best)}
	}
	at := slices.IndexFunc(examples, func(e Example) bool { return e.date.differs(fits) })
	if at < 0 {
		return Verdict{Order: best}
	}
	verdict := Verdict{Order: best, Example: examples[at]}
	regular := slices.DeleteFunc(slices.Clone(fits), func(order Order) bool { return !d.regular(order) })
	yearLast := slices.DeleteFunc(fits, func(order Order) bool { return order == YMD })
	at = slices.IndexFunc(examples, func(e Example) bool { return e.date.differs(yearLast) })
	switch {
	case len(regular) == 1:
		verdict.Order, verdict.Reason = regular[0], "only that makes a regular series"
	case best == DMY && d.all(func(date Date) bool { return date.mark == '.' }):
		verdict.Reason = "that is the custom for dates with dots"
	case at < 0:
		verdict.Reason = "a year of two digits usually comes last"
	default:
		verdict.Example = examples[at]
		dayFirst, _ := verdict.Example.date.Midnight(DMY)
		monthFirst, _ := verdict.Example.date.Midnight(MDY)
		verdict.Doubt = fmt.Sprintf("could be %s or %s", dayFirst.Format("2 January"), monthFirst.Format("2 January"))
	}
	return verdict
}

// fitting returns the orders in which the most rows have a date that exists.
func (d *Dates) fitting() []Order {
	orders := []Order{DMY, MDY}
	if d.all(func(date Date) bool { return date.form == anyOrder }) {
		orders = append(orders, YMD)
	}
	valid, most := map[Order]int{}, 0
	for _, order := range orders {
		valid[order] = d.count(func(date Date) bool { return date.exists(order) })
		most = max(most, valid[order])
	}
	return slices.DeleteFunc(orders, func(order Order) bool { return valid[order] < most })
}

// contradiction returns the order that more than a few rows need instead of best.
func (d *Dates) contradiction(best Order) Order {
	rival := map[Order]Order{DMY: MDY, MDY: DMY}[best]
	if rival == "" {
		return ""
	}
	against := d.count(func(date Date) bool { return date.exists(rival) && !date.exists(best) })
	if against*typoRatio > d.count(func(date Date) bool { return date.exists(best) && !date.exists(rival) }) {
		return rival
	}
	return ""
}

// differs reports whether the orders make different days of the date.
func (d Date) differs(orders []Order) bool {
	first, ok := d.Midnight(orders[0])
	return slices.ContainsFunc(orders[1:], func(order Order) bool {
		t, exists := d.Midnight(order)
		return ok && exists && !t.Equal(first)
	})
}

// regular reports whether most days follow each other at one short step.
func (d *Dates) regular(order Order) bool {
	var days []time.Time
	for date := range d.rows {
		if t, ok := date.Midnight(order); ok {
			days = append(days, t)
		}
	}
	slices.SortFunc(days, time.Time.Compare)
	days = slices.Compact(days)
	if len(days) == 2 {
		return days[1].Sub(days[0]) == day
	}
	steps := map[time.Duration]int{0: 0}
	for i := 1; i < len(days); i++ {
		if step := days[i].Sub(days[i-1]); step <= longestRegularStep {
			steps[step]++
		}
	}
	return len(days) > 2 && float64(slices.Max(slices.Collect(maps.Values(steps)))) >= regularShare*float64(len(days)-1)
}

func (d *Dates) count(holds func(Date) bool) (rows int) {
	for date, n := range d.rows {
		if holds(date) {
			rows += n
		}
	}
	return rows
}

func (d *Dates) all(holds func(Date) bool) bool {
	return d.count(func(date Date) bool { return !holds(date) }) == 0
}

func (d Date) exists(order Order) bool {
	_, ok := d.Midnight(order)
	return ok
}
