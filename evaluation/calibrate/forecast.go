package calibrate

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	// A finer step would fit the next minutes at the cost of the next hours.
	finestStep   = 30 * time.Minute
	coarsestStep = 2 * time.Hour
	minSeries    = 3 * 24 * time.Hour // of values, gaps aside
	dryEnough    = 0.05               // of the effect of rain
)

// Forecast returns the forecast for a series at rising times, with flows in l/s.
// Flows and wet may be nil. It returns nil where the values cover less than
// three days, or usually lie more than two hours apart.
func Forecast(calendar *features.Calendar, times []time.Time, concentrations, flows []float64, wet []bool, level float64) *sensor.Forecaster {
	if !(level > 0 && level < 1) {
		return nil
	}
	if wet == nil {
		wet = make([]bool, len(times))
	}
	concentration := record{calendar, times, concentrations, wet}.fit(level)
	if concentration == nil {
		return nil
	}
	forecast := &sensor.Forecaster{Level: level, Concentration: *concentration}
	if flows != nil {
		products := make([]float64, len(times))
		for i := range products {
			products[i] = concentrations[i] * flows[i]
		}
		forecast.Load = record{calendar, times, products, wet}.fit(level)
	}
	return forecast
}

// record is a dense series. Its values may be NaN.
type record struct {
	calendar *features.Calendar
	times    []time.Time
	values   []float64
	wet      []bool
}

func (r record) fit(level float64) *sensor.Series {
	step, rows := r.thin()
	if step > coarsestStep || time.Duration(len(rows))*step < minSeries {
		return nil
	}
	samples := make([]sample, len(rows))
	for k, i := range rows {
		samples[k] = sample{terms: course.TermsOf(r.calendar, datasets.Period{Start: r.times[i], End: r.times[i]}), value: r.values[i]}
	}
	profile := r.fitProfile(rows, samples)
	rho := r.soaking(profile.Rain, rows)
	deviations := make([]point, len(rows))
	for k, s := range samples {
		deviations[k] = point{r.times[rows[k]], s.value - profile.At(s.terms, rho[k])}
	}
	series := course.Series{Profile: *profile, Step: datasets.Duration(step), Deviation: fitDeviation(deviations, step)}
	return &sensor.Series{
		Profile: *stored(profile), Step: series.Step, Deviation: sensor.Deviation(series.Deviation), Spread: r.spread(series, rows, level),
	}
}

// thin returns the step of the filter, and the rows that it takes.
func (r record) thin() (step time.Duration, rows []int) {
	var known []time.Time
	for i, t := range r.times {
		if models.Finite(r.values[i]) {
			known = append(known, t)
			if len(rows) == 0 || t.Sub(r.times[rows[len(rows)-1]]) >= finestStep {
				rows = append(rows, i)
			}
		}
	}
	usual, _ := datasets.UsualInterval(known)
	return max(usual, finestStep), rows
}

// soaking returns ρ at those rows.
func (r record) soaking(rain *course.Rain, rows []int) []float64 {
	rho := make([]float64, 0, len(rows))
	var state course.Soaking
	for i := 0; len(rho) < len(rows); i++ {
		state = rain.After(state, r.times[i].Sub(r.times[max(i-1, 0)]), r.wet[i])
		if i == rows[len(rho)] {
			rho = append(rho, state.Rho)
		}
	}
	return rho
}

// fitProfile fits the shape on dry weather, and then the level and lag of rain by least squares.
func (r record) fitProfile(rows []int, samples []sample) *course.Profile {
	var dry []sample
	for k, rho := range r.soaking(&course.Rain{Lag: datasets.Duration(usualRainLag)}, rows) {
		if rho < dryEnough {
			dry = append(dry, samples[k])
		}
	}
	if len(dry) < len(samples)/4 || len(samples)-len(dry) < 2*minForProfile {
		return fitShape(samples)
	}
	profile, least := fitShape(dry), math.Inf(1)
	best := course.Rain{Lasts: datasets.Duration(r.meanWetSpell())}
	for _, minutes := range []time.Duration{69, 15, 25, 40, 110, 180} {
		rain := &course.Rain{Lag: datasets.Duration(minutes * time.Minute)}
		if level, squares := rainLevel(profile, samples, r.soaking(rain, rows)); squares < least {
			least, best.Level, best.Lag = squares, level, rain.Lag
		}
	}
	if best.Lag > 0 {
		profile.Rain = &best
	}
	return profile
}

// rainLevel regresses value − (1 − ρ)·μ on ρ.
func rainLevel(dry *course.Profile, samples []sample, rho []float64) (level, squares float64) {
	var xx, xy, yy float64
	for k, s := range samples {
		y := s.value - (1-rho[k])*dry.At(s.terms, 0)
		xx, xy, yy = xx+rho[k]*rho[k], xy+rho[k]*y, yy+y*y
	}
	return xy / xx, yy - xy*xy/xx
}

func (r record) meanWetSpell() time.Duration {
	var total, spells time.Duration
	for i, wet := range r.wet {
		switch {
		case wet && (i == 0 || !r.wet[i-1]):
			spells++
		case wet:
			total += min(r.times[i].Sub(r.times[i-1]), coarsestStep)
		}
	}
	return max(total/max(spells, 1), finestStep).Round(time.Minute)
}

// spread returns the conformal quantile of the standardised errors of forecasts
// 1 to 24 hours ahead. They are in sample, so it is never less than the normal one.
func (r record) spread(series course.Series, rows []int, level float64) float64 {
	var track course.Track
	var scores []float64
	for k, i := range rows {
		series.Observe(&track, r.calendar, r.times[i], r.values[i], r.wet[i])
		// The horizon takes turns, with a period that does not divide a day.
		until := r.times[i].Add(time.Hour + time.Duration(k*7%47)*finestStep)
		later, _ := slices.BinarySearchFunc(rows, until, func(row int, t time.Time) int { return r.times[row].Compare(t) })
		if later < len(rows) {
			mean, deviation := series.Predict(&track, r.calendar, r.times[rows[later]])
			if score := math.Abs(r.values[rows[later]]-mean) / deviation; models.Finite(score) {
				scores = append(scores, score)
			}
		}
	}
	normal := distuv.UnitNormal.Quantile((1 + level) / 2)
	if len(scores) == 0 {
		return normal
	}
	slices.Sort(scores)
	return max(normal, conformal(scores, level))
}
