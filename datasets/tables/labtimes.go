package tables

import (
	"cmp"
	"regexp"
	"strconv"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/stamps"
	"github.com/softsensor/softsensor/internal/units"
)

// rowTimes is what a row of a lab sheet says about times.
type rowTimes struct {
	at            time.Time
	stamp         stamps.Stamp
	end, reported *stamps.Stamp
	endIsClock    bool // the end has no date of its own
	length        *time.Duration
	err           error
}

func readTimes(p *pass) rowTimes {
	l := p.layout
	times := rowTimes{at: p.time, stamp: p.stamp}
	read := func(f timeField) *stamps.Stamp {
		if !f.exists() || p.row.Cell(f.columns[len(f.columns)-1]).Kind <= cells.Missing {
			return nil
		}
		stamp, ok := f.parse(p.row)
		if ok {
			p.noteDate(f, stamp)
			_, ok = stamp.Wall(p.order)
		}
		if !ok {
			times.err = fault("", 0, "%q in column %q is not a time; correct or empty the cell", shorten(string(f.text(p.row))), l.timeName(f))
		}
		return &stamp
	}
	if times.reported = read(l.reported); times.err != nil && p.table.options.sampling.ReportedColumn == "" {
		times.reported, times.err = nil, nil // a column that was only guessed may say "pending"
	}
	times.end = read(l.end)
	times.endIsClock = l.end.exists() && l.stamp.exists() && l.end.columns[0] == l.stamp.columns[0]
	if end := p.stamp; end.Span > 0 && !l.end.exists() {
		end.Clock += end.Span
		times.end = &end
	}
	if l.duration != none && p.row.Cell(l.duration).Kind > cells.Missing {
		length, err := parseDuration(p.row, l.duration, l.fields[l.duration])
		times.length, times.err = &length, cmp.Or(times.err, err)
	}
	return times
}

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d))?$`)
	numberAndUnit   = regexp.MustCompile(`^([\d.,]+) ?(\pL+)\.?$`)
	unitInName      = regexp.MustCompile(`[ _](\pL+)$`)
)

// parseDuration reads "2h", "90 min", "02:00", or a number in the unit of its column.
func parseDuration(row *cells.Row, j int, f field) (time.Duration, error) {
	text, cell, unit := row.String(j), row.Cell(j), f.unit
	if m := hoursAndMinutes.FindStringSubmatch(text); m != nil {
		return time.ParseDuration(m[1] + "h" + m[2] + "m" + cmp.Or(m[3], "0") + "s")
	}
	if m := numberAndUnit.FindStringSubmatch(text); m != nil {
		cell, unit = cells.Parse([]byte(m[1])), m[2]
	} else if m := unitInName.FindStringSubmatch(f.name); m != nil && unit == "" {
		unit = m[1]
	}
	scale, _, _ := units.Convert(unit, "s")
	if seconds := cell.Value * scale; cell.Value == 0 || units.Quantity(unit) == units.Time && seconds >= 0 && seconds <= longestSample.Seconds() {
		return time.Duration(seconds * 1e9).Round(time.Second), nil
	}
	var length datasets.Duration
	if err := length.UnmarshalText([]byte(text)); err != nil || length < 0 {
		return 0, fault("", 0, `%q in column %q is no duration; write it as "2h" or "02:00", or name the unit as in %s`, shorten(text), f.name, strconv.Quote(f.name+" [h]"))
	}
	return length.Std(), nil
}
