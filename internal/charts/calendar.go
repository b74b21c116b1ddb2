package charts

import (
	"slices"
	"strings"
	"time"

	"gonum.org/v1/plot"
)

const mostTimeTicks = 9

// timeTicks returns round times of the zone's clock and calendar.
func timeTicks(from, to float64, zone *time.Location) []plot.Tick {
	const day, month = 24 * 60, 31 * 24 * 60
	start, minutes := time.Unix(int64(from), 0).In(zone), (to-from)/60/mostTimeTicks
	y, m, d := start.Date()
	between := func(layout string, nth func(i int) time.Time) (ticks []plot.Tick) {
		for i := 0; i < 2*day && float64(nth(i).Unix()) <= to; i++ {
			t := nth(i)
			value, label := float64(t.Unix()), t.Format(layout)
			switch label {
			case "00:00":
				label = t.Format("2 Jan")
			case "Jan":
				label = t.Format("2006")
			}
			// The hour that spring skips would give the next one twice.
			if value >= from && (ticks == nil || value > ticks[len(ticks)-1].Value) {
				ticks = append(ticks, plot.Tick{Value: value, Label: label})
			}
		}
		return ticks
	}
	for _, step := range []int{1, 5, 15, 30, 60, 120, 180, 360, 720} {
		if minutes <= float64(step) {
			return between("15:04", func(i int) time.Time { return time.Date(y, m, d, 0, i*step, 0, 0, zone) })
		}
	}
	for _, step := range []int{1, 2, 4, 7, 14} {
		if minutes <= float64(step*day) {
			return between("2 Jan", func(i int) time.Time { return time.Date(y, m, d+1+i*step, 0, 0, 0, 0, zone) })
		}
	}
	for _, step := range []int{1, 2, 3, 6} {
		if minutes <= float64(step*month) {
			return between("Jan", func(i int) time.Time { return time.Date(y, time.Month(1+i*step), 1, 0, 0, 0, 0, zone) })
		}
	}
	step := int(minutes/(12*month)) + 1
	return between("2006", func(i int) time.Time { return time.Date(y+i*step, 1, 1, 0, 0, 0, 0, zone) })
}

// firstLandmark returns the position of the first date among hours, or of the first year among months.
func firstLandmark(ticks []plot.Tick) int {
	return max(0, slices.IndexFunc(ticks, func(tick plot.Tick) bool {
		return !strings.Contains(tick.Label, ":") && strings.ContainsAny(tick.Label, "0123456789")
	}))
}
