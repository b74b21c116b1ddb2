package course

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/kalman"
	"github.com/softsensor/softsensor/models"
)

// Series describes a quantity as a daily profile plus a deviation that fades.
type Series struct {
	Profile   Profile
	Step      datasets.Duration // of the deviation
	Deviation kalman.Deviation
}

// Track is what the values so far say about a Series. The zero value has seen none.
type Track struct {
	Time     time.Time     `json:"time"`  // of the latest call of Observe
	Wet      bool          `json:"wet"`   // at that time
	Soaking  Soaking       `json:"rain"`  // at that time
	Taken    time.Time     `json:"taken"` // when the filter last took a value
	Belief   kalman.Belief `json:"belief"`
	Seen     time.Time     `json:"seen"`     // when the latest value came
	Residual float64       `json:"residual"` // that value's deviation
}

// Observe moves the track on to a later time t. The value is NaN where there is
// none. The filter keeps one value a step, since closer ones share their noise.
func (s Series) Observe(track *Track, calendar *features.Calendar, t time.Time, value float64, wet bool) {
	if track.Time.IsZero() {
		track.Taken, track.Belief = t.Add(-s.Step.Std()), s.Deviation.Stationary()
		track.Soaking = s.Profile.Rain.After(Soaking{}, s.Step.Std(), wet)
	} else {
		track.Soaking = s.Profile.Rain.After(track.Soaking, t.Sub(track.Time), wet)
	}
	track.Time, track.Wet = t, wet
	if !models.Finite(value) {
		return
	}
	track.Seen, track.Residual = t, value-s.Profile.AtTime(calendar, t, track.Soaking.Rho)
	if t.Sub(track.Taken) >= s.Step.Std() {
		track.Belief, track.Taken = s.latest(track)
	}
}

// latest returns the belief with the latest value taken in, and its time.
func (s Series) latest(track *Track) (kalman.Belief, time.Time) {
	if !track.Seen.After(track.Taken) {
		return track.Belief, track.Taken
	}
	return s.ahead(track.Belief, track.Seen.Sub(track.Taken)).Update(track.Residual, s.Deviation.Noise), track.Seen
}

func (s Series) ahead(b kalman.Belief, elapsed time.Duration) kalman.Belief {
	return s.Deviation.Ahead(b, float64(elapsed)/float64(s.Step))
}

// Predict returns the mean and standard deviation of the value at a time after the track's.
func (s Series) Predict(track *Track, calendar *features.Calendar, t time.Time) (mean, deviation float64) {
	belief, known := s.latest(track)
	belief = s.ahead(belief, t.Sub(known))
	rho := s.expectedRain(track, t.Sub(track.Time))
	return s.Profile.AtTime(calendar, t, rho) + belief.Mean, math.Sqrt(belief.Variance + s.Deviation.Noise*s.Deviation.Noise)
}

// expectedRain takes a wet spell to go on with probability e^(−t/Lasts), and a dry one for ever.
func (s Series) expectedRain(track *Track, ahead time.Duration) float64 {
	rain, state := s.Profile.Rain, track.Soaking
	if rain == nil || !track.Wet || rain.Lasts == 0 {
		return rain.After(state, ahead, track.Wet).Rho
	}
	const parts = 24
	part := ahead / parts
	for i := range parts {
		state = rain.towards(state, part, math.Exp(-(float64(i)+0.5)*float64(part)/float64(rain.Lasts)))
	}
	return state.Rho
}
