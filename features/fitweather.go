package features

import (
	"slices"

	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/internal/units"
)

// A day is dry if its peak is within this factor of the lower quartile of the daily peaks.
const dryDayFactor = 1.25

func (f *fitter) fitWeather() {
	flows := f.withRole(RoleFlow)
	if len(flows) == 0 {
		return
	}
	flow := flows[max(0, slices.IndexFunc(flows, func(s *series) bool { return !s.signal.Reference }))]
	if units.Quantity(flow.signal.Unit) != units.Flow {
		f.note(flow.signal, NoteUnit, "has no known unit of flow, so there are no loads; set its unit, such as l/s or m3/h.")
	}
	f.plan.Weather = &Weather{Signal: flow.signal.Name}
	if dryMean, dryMax := flow.dryWeather(); dryMean >= 1/maxValue {
		f.plan.Weather.DryMean, f.plan.Weather.DryMax = min(dryMean, dryMax), dryMax
	}
}

// dryWeather returns the mean and the maximum of a flow on dry days, of which
// there must be about one in four.
func (s *series) dryWeather() (dryMean, dryMax float64) {
	peak := func(values []float64) float64 { return quantile(values, 0.99) }
	days := filter(s.days(), func(values []float64) bool { return peak(values) > 0 })
	var peaks []float64
	for _, values := range days {
		peaks = append(peaks, peak(values))
	}
	limit := dryDayFactor * quantile(peaks, 0.25)
	var sum, count float64
	for _, values := range days {
		if peak(values) <= limit {
			sum, count = sum+sums.Sum(values), count+float64(len(values))
		}
	}
	dryMax = quantile(filter(peaks, func(p float64) bool { return p <= limit }), 0.9)
	return sum / max(1, count), dryMax
}
