package calibrate

import (
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/internal/linalg"
)

// shape holds m, δ, and the cosine and sine of each wave, of the profile
// m·(1 + δ·day off)·(1 + Σ waves).
type shape [2 + 2*course.Harmonics]float64

// priors are the sizes that δ and the waves have in sewers, as standard deviations. m is free.
var priors = shape{0, 0.15, 0.25, 0.25, 0.15, 0.15, 0.08, 0.08}

const shapeRounds = 5

// fitShape returns the likeliest profile under the priors, by Gauss-Newton steps.
func fitShape(samples []sample) *course.Profile {
	mean, variance := meanAndVariance(samples)
	current, noise := shape{mean}, variance
	squares := current.squares(samples)
	for range shapeRounds {
		next, solved := current.step(samples, noise)
		nextSquares := next.squares(samples)
		if !solved || !(nextSquares+next.penalty(noise) < squares+current.penalty(noise)) {
			break
		}
		current, squares = next, nextSquares
		if spare := len(samples) - len(current); spare >= len(current) {
			noise = min(max(squares/float64(spare), 1e-9*variance), variance)
		}
	}
	profile := &course.Profile{WorkingDay: current[0], DayOff: current[0] * (1 + current[1])}
	for i := range course.Harmonics {
		profile.Cos[i], profile.Sin[i] = current[2+2*i], current[3+2*i]
	}
	return profile
}

// factors returns the profile's factors for the kind of day and for the time of day.
func (s *shape) factors(terms *course.DayTerms) (week, day float64) {
	day = 1
	for i := range course.Harmonics {
		day += s[2+2*i]*terms.Cos[i] + s[3+2*i]*terms.Sin[i]
	}
	return 1 + s[1]*terms.DayOff, day
}

func (s *shape) squares(samples []sample) float64 {
	sum := 0.0
	for i := range samples {
		week, day := s.factors(&samples[i].terms)
		residual := samples[i].value - s[0]*week*day
		sum += residual * residual
	}
	return sum
}

func (s *shape) penalty(noise float64) float64 {
	sum := 0.0
	for j := 1; j < len(s); j++ {
		sum += noise * s[j] * s[j] / (priors[j] * priors[j])
	}
	return sum
}

// step solves (JᵀJ + Λ)·change = Jᵀr − Λ·s, with Λ = noise/prior². Everything is
// in units of m, so that the target's unit does not matter.
func (s *shape) step(samples []sample, noise float64) (shape, bool) {
	m := s[0]
	if m == 0 || noise == 0 {
		return *s, false
	}
	var change shape
	slopes := linalg.New(len(s), len(samples))
	for i := range samples {
		terms := &samples[i].terms
		week, day := s.factors(terms)
		slope := shape{week * day, terms.DayOff * day}
		for k := range course.Harmonics {
			slope[2+2*k], slope[3+2*k] = week*terms.Cos[k], week*terms.Sin[k]
		}
		residual := samples[i].value/m - week*day
		for j, v := range slope {
			slopes.Row(j)[i] = v
			change[j] += v * residual
		}
	}
	normal := linalg.New(len(s), len(s))
	linalg.AddGram(normal, 1, slopes)
	for j := 1; j < len(s); j++ {
		weight := noise / (m * m * priors[j] * priors[j])
		normal.Row(j)[j] += weight
		change[j] -= weight * s[j]
	}
	var system linalg.Cholesky
	if !system.Factorize(normal, 0, 0) {
		return *s, false
	}
	system.Solve(change[:])
	next := shape{m * (1 + change[0])}
	for j := 1; j < len(s); j++ {
		next[j] = s[j] + change[j]
	}
	return next, true
}
