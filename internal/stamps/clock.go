package stamps

import "time"

// Instants returns the moments at which a zone's clocks show wall, which is given
// as if in UTC. They differ in the hour that autumn repeats; ok is false in the one that spring skips.
func Instants(wall time.Time, zone *time.Location) (early, late time.Time, ok bool) {
	_, before := wall.Add(-day).In(zone).Zone()
	_, after := wall.Add(day).In(zone).Zone()
	early = wall.Add(-time.Duration(before) * time.Second).In(zone)
	late = wall.Add(-time.Duration(after) * time.Second).In(zone)
	if before == after {
		return early, late, true
	}
	_, atEarly := early.Zone()
	_, atLate := late.Zone()
	switch {
	case atEarly == before && atLate == after:
		return early, late, true
	case atEarly == before:
		return early, early, true
	case atLate == after:
		return late, late, true
	}
	return early, early, false
}

// Series places the wall-clock times of consecutive rows in a zone. In the hour that
// autumn repeats, the rows after the clock's step back belong to the second pass.
type Series struct {
	last     time.Time // wall time of the row before
	step     time.Duration
	inRepeat bool
	turned   bool
	Unsure   int // rows in a repeated hour that the series went through only once
	Repeated int // all rows in a repeated hour
	pending  int
}

// Rule says what the order of rows means.
type Rule struct {
	NewestFirst bool
	Replicates  bool // equal stamps are meant to be equal
}

// Next returns the moment of the next row, and false for a time that the zone skips.
func (s *Series) Next(wall time.Time, zone *time.Location, rule Rule) (time.Time, bool) {
	early, late, ok := Instants(wall, zone)
	step := wall.Sub(s.last)
	if rule.NewestFirst {
		step = -step
	}
	shift := late.Sub(early)
	if shift == 0 || step.Abs() > day {
		s.Finish()
	}
	if shift > 0 {
		// An hourly log shows the step back as one stamp twice.
		hourly := step == 0 && s.step >= shift && !rule.Replicates
		s.turned = s.turned || s.inRepeat && (step < 0 || hourly)
		s.inRepeat = true
		s.pending++
		s.Repeated++
	}
	s.last, s.step = wall, step
	if s.turned != rule.NewestFirst {
		return late, ok
	}
	return early, ok
}

// Finish ends the series' way through a repeated hour, and brings Unsure up to date.
func (s *Series) Finish() {
	if !s.turned {
		s.Unsure += s.pending
	}
	s.inRepeat, s.turned, s.pending = false, false, 0
}
