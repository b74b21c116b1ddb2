package reports

import (
	"fmt"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// clock writes and places times in the zone of a run. A table without times has
// its rows numbered as days; the clock turns those made-up dates back into rows.
type clock struct {
	zone     *time.Location
	firstRow time.Time // zero where times are real
}

func clockOf(run *results.Run) clock {
	zone, err := datasets.LoadZone(run.Timezone)
	if err != nil {
		zone = time.UTC // the report names the zone that it uses
	}
	c := clock{zone: zone}
	if run.Timeless() {
		c.firstRow = run.Data.Period.Start
	}
	return c
}

func (c clock) timeless() bool { return !c.firstRow.IsZero() }

// at returns the place of a time on the time axis.
func (c clock) at(t time.Time) float64 {
	if c.timeless() {
		return 1 + (charts.Time(t)-charts.Time(c.firstRow))/(24*time.Hour).Seconds()
	}
	return charts.Time(t)
}

func (c clock) spanOf(p datasets.Period) charts.Span {
	return charts.Span{From: c.at(p.Start), To: c.at(p.End)}
}

func (c clock) middleOf(p datasets.Period) float64 { return c.at(p.Start.Add(p.Duration() / 2)) }

func (c clock) momentPoint(m results.TimePoint) charts.Point { return charts.At(c.at(m.Time), m.Value) }

// timeAxis names the days that it spans, since its ticks leave the year out.
func (c clock) timeAxis(p datasets.Period) charts.Axis {
	if c.timeless() {
		return charts.Axis{Title: "Row of the table", Whole: true}
	}
	return charts.Axis{Zone: c.zone, Title: words.Joined(" ", c.days(p), "("+c.zone.String()+")")}
}

func (c clock) format(t time.Time, layout string) string {
	switch {
	case t.IsZero():
		return ""
	case c.timeless():
		return fmt.Sprintf("row%s%.0f", words.Tie, c.at(t))
	}
	return t.In(c.zone).Format(layout)
}

// period writes a period to the minute, and its day once.
func (c clock) period(p datasets.Period) string {
	const layout = words.DayLayout + " 15:04"
	start, end := c.format(p.Start, layout), c.format(p.End, layout)
	switch {
	case start == end:
		return start
	case c.format(p.Start, words.DayLayout) == c.format(p.End, words.DayLayout):
		return start + "–" + c.format(p.End, "15:04")
	}
	return words.Joined(" to ", start, end)
}

// days writes the first and the last day of a period, or its rows.
func (c clock) days(p datasets.Period) string {
	if c.timeless() {
		return c.period(p)
	}
	return words.Days(p, c.zone)
}
