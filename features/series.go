package features

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
	"github.com/softsensor/softsensor/internal/sums"
)

// series is what FitPlan keeps of one signal's training readings. Apart from
// stamps, it holds only those that are in range and not excluded.
type series struct {
	signal   *Signal
	stamps   []time.Time // of all readings with a value
	regular  bool
	times    []timeline.Instant
	values   []float64   // of a spectrum: its mean
	levels   []float64   // of each reading in turn
	repeats  []bool      // the reading equals the one before it
	outlines [][]float64 // of some spectra, spread over the period
}

func readSeries(signal *Signal, b *binding, training *datasets.Readings, exclude timeline.Periods) *series {
	s, c := &series{signal: signal}, newCleaner(signal, exclude)
	reading, previous := make([]float64, signal.width()), make([]float64, signal.width())
	stride := 1 + len(training.Rows)/maxShapeSpectra
	for i, row := range training.Rows {
		b.read(reading, row)
		if !slices.ContainsFunc(reading, isNumber) {
			continue
		}
		t := timeline.Nearest(training.Times[i])
		s.stamps = append(s.stamps, training.Times[i])
		if fault, _ := c.screen(t, reading); fault != "" {
			continue
		}
		detect.Levels(c.levels, reading)
		s.repeats = append(s.repeats, len(s.times) > 0 && slices.Equal(reading, previous))
		s.times, s.values, s.levels = append(s.times, t), append(s.values, sums.Mean(c.levels)), append(s.levels, c.levels...)
		if len(s.times)%stride == 0 {
			s.addOutline(reading)
		}
		reading, previous = previous, reading
	}
	return s
}

func (s *series) addOutline(reading []float64) {
	if len(reading) < minShapePoints {
		return
	}
	if u := make([]float64, min(len(reading), maxShapePoints)); outline(u, reading) {
		s.outlines = append(s.outlines, u)
	}
}

// fitInterval leaves the interval at zero where there are fewer than two readings.
func (s *series) fitInterval() {
	interval, regular := datasets.UsualInterval(s.stamps)
	if interval >= 10*time.Second {
		interval = interval.Round(time.Second)
	}
	s.signal.Interval, s.regular = datasets.Duration(min(interval, timeline.MaxDuration)), regular
}

func (s *series) interval() time.Duration { return s.signal.Interval.Std() }

// levelsAt returns the levels of reading i.
func (s *series) levelsAt(i int) []float64 {
	count := detect.LevelCount(s.signal.width())
	return s.levels[i*count:][:count]
}

// constant is also true for an empty series.
func (s *series) constant() bool { return len(s.repeats) < 2 || !slices.Contains(s.repeats[1:], false) }

const day = 24 * time.Hour

// days returns copies of the values of each 24 hours that has at least half as
// many readings as the usual one.
func (s *series) days() [][]float64 {
	var days [][]float64
	var sizes []float64
	for start := 0; start < len(s.times); {
		n, _ := slices.BinarySearch(s.times[start:], s.times[start].Add(day))
		days, sizes = append(days, slices.Clone(s.values[start:start+n])), append(sizes, float64(n))
		start += n
	}
	usual := quantile(sizes, 0.75)
	return filter(days, func(values []float64) bool { return float64(len(values)) >= usual/2 })
}

// dailyRange returns how far the signal moves in a usual day.
func (s *series) dailyRange() float64 {
	var ranges []float64
	for _, values := range s.days() {
		ranges = append(ranges, quantile(values, 0.95)-quantile(values, 0.05))
	}
	return quantile(ranges, 0.5)
}
