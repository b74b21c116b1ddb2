package features

import "github.com/softsensor/softsensor/features/internal/detect"

const (
	minRangeReadings = 20
	rangeTail        = 0.001 // of the training readings at each end, which set no range

	// A level this many times the usual range's is no peak, but another unit, an error
	// code or a broken probe. A signal that nears zero, as a rain gauge does, has far higher peaks.
	wildFactor         = 20
	wildFactorNearZero = 1000
)

// fitRanges learns the usual and the possible levels, once the other checks are set.
// The usual range is the training range, widened by its own width on each side.
// For a signal that stays clear of zero, it ends at half the lowest level.
func (s *series) fitRanges(clearOfZero bool) {
	values := filter(s.soundValues(), func(v float64) bool { return v > 0 || !clearOfZero })
	bottom, top := quantile(values, rangeTail), quantile(values, 1-rangeTail)
	if len(values) < minRangeReadings || bottom == top {
		return
	}
	c := &s.signal.Checks
	c.UsualMin, c.UsualMax = max(-maxValue, 2*bottom-top), min(maxValue, 2*top-bottom)
	wild := wildFactorNearZero * max(-c.UsualMin, c.UsualMax)
	if clearOfZero {
		c.UsualMin, wild = max(c.UsualMin, bottom/2), wildFactor*c.UsualMax
	}
	if s.signal.Max == nil {
		c.MaxMagnitude = min(maxValue, wild)
	}
}

// soundValues returns the values that pass the signal's checks. With hindsight,
// it also leaves out the readings of a stuck probe from before that showed.
func (s *series) soundValues() []float64 {
	checks := &s.signal.Checks
	spikes := detect.NewSpikeFilter(checks.Window.Std(), checks.Noise, 0)
	var r run
	var sound []int
	for i, t := range s.times {
		levels := s.levelsAt(i)
		switch fault := r.follow(s.signal, t, levels); {
		case fault == FaultStuck || fault == FaultSaturated:
			for len(sound) > 0 && s.times[sound[len(sound)-1]] >= r.since(s.signal) {
				sound = sound[:len(sound)-1]
			}
		case fault != "":
		case checks.Window == 0 || !spikes.Add(t, levels, nil) || !spikes.IsSpike(checks.Threshold):
			sound = append(sound, i)
		}
	}
	values := make([]float64, len(sound))
	for n, i := range sound {
		values[n] = s.values[i]
	}
	return values
}
