package features_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/align"
)

// average takes the frames over the windows, weighted by a column if one is named.
func (o outcome) average(t *testing.T, weight string, tolerance time.Duration, windows ...datasets.Period) []align.Mean {
	options := o.plan.Averaging()
	options.Tolerance = tolerance
	averager, j := align.NewAverager(windows, len(o.plan.Columns()), options), -1
	if weight != "" {
		j = columnIndex(t, o.plan, weight)
	}
	for _, f := range o.frames {
		if j < 0 {
			averager.Add(f.Time, f.Values, 1)
		} else {
			averager.Add(f.Time, f.Values, f.Values[j])
		}
	}
	return averager.Finish()
}

var twoHours = datasets.Period{Start: monday, End: minute(120)}

func TestCompositesByTimeAndByFlow(t *testing.T) {
	for _, interval := range []int{1, 5, 15} {
		r := logged(channels("c", "flow"), time.Duration(interval)*time.Minute, 120/interval, func(i int) []float64 {
			hour := float64(i * interval / 60)
			return []float64{100 + 200*hour, 1 + 2*hour}
		})
		o := run(t, settingsFor(r), r)
		byTime, byFlow := o.average(t, "", 0, twoHours)[0], o.average(t, "flow", 0, twoHours)[0]
		wantValues(t, []float64{byTime.Values[0], byFlow.Values[0], byTime.Coverage[0]}, 200, 250, 1)
	}
}

func TestCompositeWeighsTimeAndNotReadings(t *testing.T) {
	r := set(scalar(time.Minute, 64, func(int) float64 { return 100 }), 60, 64, to(200))
	shifted(r, func(i int) time.Duration { return time.Duration(14*max(0, i-60)) * time.Minute })
	wantValues(t, run(t, settingsFor(r), r).average(t, "", 0, twoHours)[0].Values, 150)
}

// On a ramp of one a minute, the error of a composite is its shift in minutes.
func TestCompositeIsNotShifted(t *testing.T) {
	for _, c := range []struct{ interval, other, step int }{{1, 1, 1}, {15, 15, 15}, {1, 10, 10}, {2, 3, 3}, {1, 1, 30}, {5, 1, 15}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			minutes := func(interval int) *datasets.Readings {
				return scalar(time.Duration(interval)*time.Minute, 600/interval, func(i int) float64 { return float64(i * interval) })
			}
			a, b := minutes(c.interval), named("y", minutes(c.other))
			s := settingsFor(a, b)
			s.Step = time.Duration(c.step) * time.Minute
			o := run(t, s, a, b)
			for start := 120; start < 150; start++ {
				mean := o.average(t, "", 0, datasets.Period{Start: minute(start), End: minute(start + 120)})[0]
				for j, value := range mean.Values {
					wantNear(t, fmt.Sprint("column ", j, " from minute ", start), value, float64(start+60), float64(c.step)/4)
					wantNear(t, "the coverage", mean.Coverage[j], 1, 1e-9)
				}
			}
		})
	}
}

func TestCompositeOfASlowLoggerWithItsOwnStamps(t *testing.T) {
	r := scalar(78*time.Minute, 60, func(i int) float64 { return float64(78 * i) })
	mean := run(t, uncleaned(r), r).average(t, "", 0, datasets.Period{Start: minute(1000), End: minute(2440)})[0]
	wantNear(t, "the mean", mean.Values[0], 1720, 2)
	wantNear(t, "the coverage", mean.Coverage[0], 1, 1e-9)
}

func TestLagOfEstimates(t *testing.T) {
	a, b := ramp(time.Minute, 100), named("y", ramp(5*time.Minute, 20))
	plan := fit(t, derived(a, b), a, b)
	for want, columns := range map[time.Duration][]int{2 * time.Minute: {0}, 0: {1}, time.Minute: nil} {
		if got := plan.AveragingOf(columns).Lags; len(got) != 1 || got[0] != want {
			t.Errorf("columns %v have the lags %v, want %s", columns, got, want)
		}
	}
}
