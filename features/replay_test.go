package features_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
)

// plant returns four eventful days from three loggers, with every kind of column.
func plant(tb testing.TB) ([]*datasets.Readings, features.Settings) {
	tb.Helper()
	c := simulate.Spring()
	c.Length, c.WavelengthStep, c.RainsPerWeek, c.SpikesPerDay, c.SamplesPerWeek = 4*day, 50, 4, 5, 0
	c.OutagesPerWeek, c.FailuresPerWeek, c.FailureLength = 2, 4, 4*time.Hour
	result, err := simulate.Run(c)
	must(tb, err)
	loggers := []*datasets.Readings{result.SCADA, result.Electrodes, result.Spectra}
	s := settingsFor(loggers...)
	s.Derived, s.Timezone = true, simulate.Zone
	s.Bands = []features.Band{{Name: "SAC254", Spectrum: "spectrum", Wavelength: 254}}
	s.Electrodes = []features.Electrode{{Name: "NH4", Signal: "ammonium", Calibration: electrode.Calibration{Selectivity: 0.1}}}
	s.Exclude = []datasets.Period{{Start: c.Start.Add(30 * time.Hour), End: c.Start.Add(31 * time.Hour)}}
	return loggers, s
}

// onAndOffGrid runs a test with the plant's own step, and with readings that keep their stamps.
func onAndOffGrid(t *testing.T, test func(*testing.T, *features.Plan, []*datasets.Readings)) {
	for name, grid := range map[string]*features.Plan{"grid": nil, "stamps": {}} {
		t.Run(name, func(t *testing.T) {
			loggers, s := plant(t)
			s.Grid = grid
			test(t, fit(t, s, loggers...), loggers)
		})
	}
}

func TestCuttingShortChangesNoEarlierFrame(t *testing.T) {
	onAndOffGrid(t, func(t *testing.T, plan *features.Plan, loggers []*datasets.Readings) {
		whole, random := replay(t, plan, loggers...).frames, rand.New(rand.NewPCG(5, 6))
		for range 10 {
			cut := whole[1].Time.Add(time.Duration(random.Int64N(int64(3 * day))))
			short := replay(t, plan, loggers[0].Before(cut), loggers[1].Before(cut), loggers[2].Before(cut)).frames
			wantSameFrames(t, short, whole[:len(short)])
		}
	})
}

func TestKeepChangesNoValue(t *testing.T) {
	onAndOffGrid(t, func(t *testing.T, plan *features.Plan, loggers []*datasets.Readings) {
		whole := replay(t, plan, loggers...)
		for _, names := range [][]string{{"SAC254"}, {"NH4"}, {"pH", "flow"}} {
			kept := replay(t, plan.Keep(names), loggers...)
			columnIndex(t, kept.plan, names[0]+":mean_2h")
			for j, column := range kept.plan.Columns() {
				all := whole.column(t, column.Name)
				for _, f := range kept.frames {
					i, found := slices.BinarySearchFunc(whole.frames, f.Time, func(f features.Frame, t time.Time) int { return f.Time.Compare(t) })
					if !found || !same(f.Values[j], all[i]) {
						t.Fatalf("%s at %v is %g, and %g in the whole plan", column.Name, f.Time, f.Values[j], all[i])
					}
				}
			}
		}
	})
}

// brokenSource gives x = 1 at the listed minutes, and then its error.
type brokenSource struct {
	minutes []int
	at      int
	err     error
}

func (s *brokenSource) Channels() []datasets.Channel { return channels("x") }
func (s *brokenSource) Next() bool                   { s.at++; return s.at <= len(s.minutes) }
func (s *brokenSource) Time() time.Time              { return minute(s.minutes[s.at-1]) }
func (s *brokenSource) Row() []float64               { return []float64{1} }
func (s *brokenSource) Err() error                   { return s.err }

func TestReplayStops(t *testing.T) {
	from := func(ctx context.Context, source *brokenSource, result error) error {
		return features.ReplayFrom(ctx, rampStream(t, 0), []features.Source{source}, func(*features.Frame) error { return result })
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	wantError(t, from(cancelled, &brokenSource{minutes: []int{0, 1}}, nil), "canceled")
	wantError(t, from(t.Context(), &brokenSource{minutes: []int{0, 1}}, errors.New("disk full")), "disk full")
	wantError(t, from(t.Context(), &brokenSource{minutes: []int{0, 1}, err: errors.New("cut off")}, nil), "cut off")
	wantError(t, from(t.Context(), &brokenSource{minutes: []int{0, 9, 1}}, nil), "sort the rows by time")
}

func TestStepAllocatesNothing(t *testing.T) {
	onAndOffGrid(t, func(t *testing.T, plan *features.Plan, loggers []*datasets.Readings) {
		stream, feeds := newStream(t, plan), make([]*features.Feed, len(loggers))
		stream.OnEvent(func(features.Event) {})
		for n, r := range loggers {
			var err error
			feeds[n], err = stream.Bind(r.Channels)
			must(t, err)
		}
		now, pushed, frames := loggers[0].Times[0], make([]int, len(loggers)), 0
		twoDays := func() {
			for range 2 * 1440 {
				now = now.Add(time.Minute)
				for n, r := range loggers {
					for ; pushed[n] < len(r.Times) && !r.Times[pushed[n]].After(now); pushed[n]++ {
						must(t, feeds[n].Push(r.Times[pushed[n]], r.Rows[pushed[n]]))
					}
				}
				if _, ok := stream.Next(now); ok {
					frames++
				}
			}
		}
		const ofTheRuntime = 3 // Go allocates now and then on its own behalf, and the count is the whole process's
		if allocations := testing.AllocsPerRun(1, twoDays); allocations > ofTheRuntime || frames < 500 {
			t.Errorf("%g allocations in %d frames", allocations, frames)
		}
	})
}

// BenchmarkYear takes spectra of 221 wavelengths at 2 min.
func BenchmarkYear(b *testing.B) {
	c := simulate.Spring()
	c.SpectraInterval, c.WavelengthStep = 2*time.Minute, 2.5
	result, err := simulate.Run(c)
	must(b, err)
	month := result.Spectra
	year := []*datasets.Readings{logged(month.Channels, 2*time.Minute, 365*720, func(i int) []float64 { return month.Rows[i%len(month.Rows)] })}
	s := settingsFor(year...)
	plan := fit(b, s, year...)
	b.Run("fit", func(b *testing.B) {
		for b.Loop() {
			fit(b, s, year...)
		}
	})
	b.Run("replay", func(b *testing.B) {
		for b.Loop() {
			must(b, features.Replay(b.Context(), newStream(b, plan), year, func(*features.Frame) error { return nil }))
		}
	})
}
