package features_test

import (
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

func shifted(r *datasets.Readings, by func(i int) time.Duration) *datasets.Readings {
	for i := range r.Times {
		r.Times[i] = r.Times[i].Add(by(i))
	}
	return r
}

func named(name string, r *datasets.Readings) *datasets.Readings {
	r.Channels = channels(name)
	return r
}

func TestGrid(t *testing.T) {
	constant := func(d time.Duration) func(int) time.Duration { return func(int) time.Duration { return d } }
	sparse := logged(channels("x", "rare"), time.Minute, 600, func(i int) []float64 {
		if i%60 != 0 {
			return []float64{1, nan}
		}
		return []float64{1, 2}
	})
	type loggers = []*datasets.Readings
	for name, c := range map[string]struct {
		loggers          loggers
		set, step, phase time.Duration
	}{
		"slowest logger":   {loggers{ramp(time.Minute, 99), named("y", ramp(5*time.Minute, 20))}, 0, 5 * time.Minute, 0},
		"its phase":        {loggers{shifted(ramp(5*time.Minute, 50), constant(77*time.Second))}, 0, 5 * time.Minute, 77 * time.Second},
		"jitter":           {loggers{shifted(ramp(time.Minute, 99), func(i int) time.Duration { return time.Duration(i%4/3) * 2 * time.Second })}, 0, time.Minute, 2 * time.Second},
		"least phase":      {loggers{shifted(ramp(time.Minute, 100), constant(time.Minute))}, 3 * time.Minute, 3 * time.Minute, 0},
		"sparse column":    {loggers{sparse}, 0, time.Minute, 0},
		"hourly":           {loggers{ramp(time.Hour, 50)}, 0, time.Hour, 0},
		"slow, restarted":  {loggers{shifted(ramp(time.Hour, 50), func(i int) time.Duration { return time.Duration(i/25) * 20 * time.Minute })}, 0, 0, 0},
		"slow, odd":        {loggers{ramp(78*time.Minute, 50)}, 0, 0, 0},
		"twice a day":      {loggers{ramp(12*time.Hour, 50)}, 0, 0, 0},
		"daily, with step": {loggers{ramp(day, 50)}, day, day, 0},
		"very fast":        {loggers{ramp(100*time.Millisecond, 50)}, 0, time.Second, 0},
		"one reading":      {loggers{ramp(time.Minute, 1)}, 0, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			s := settingsFor(c.loggers...)
			s.Step = c.set
			if plan := fit(t, s, c.loggers...); plan.Step.Std() != c.step || plan.Phase.Std() != c.phase {
				t.Errorf("step %s with phase %s, want %s and %s", plan.Step, plan.Phase, c.step, c.phase)
			}
		})
	}
}

func TestGridOfAnotherPlan(t *testing.T) {
	slow, fast := shifted(ramp(5*time.Minute, 20), func(int) time.Duration { return time.Minute }), ramp(time.Minute, 12)
	s := uncleaned(fast)
	s.Grid = fit(t, settingsFor(slow), slow)
	wantValues(t, run(t, s, fast).column(t, "x"), 0.5, 4, 9)
}

func TestLastReadingOfAJitteringLoggerGetsItsStep(t *testing.T) {
	r := shifted(ramp(time.Minute, 9), func(i int) time.Duration { return time.Duration(i%2) * 2 * time.Second })
	wantValues(t, run(t, uncleaned(r), r).column(t, "x"), 0, 1, 2, 3, 4, 5, 6, 7, 8)
}
