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
	opening  Opening
	hours    map[int64]repeatedHour // by the moment of the step back
}

type repeatedHour struct {
	rows  int
	twice bool
}

// Rule says what the order of rows means.
type Rule struct {
	NewestFirst bool
	Replicates  bool // equal stamps are meant to be equal
}

// Opening is where the first row of a file that starts within a repeated hour stands, in the order of its rows.
type Opening uint8

// The openings. With the first, a file goes on from the one before it.
const (
	Continuing Opening = iota
	BeforeStep
	AfterStep
)

// Open says that the next row is the first of a file.
func (s *Series) Open(opening Opening) { s.opening = opening }

// Next returns the moment of the next row, and false for a time that the zone skips.
func (s *Series) Next(wall time.Time, zone *time.Location, rule Rule) (time.Time, bool) {
	early, late, ok := Instants(wall, zone)
	step, shift := wall.Sub(s.last), late.Sub(early)
	if rule.NewestFirst {
		step = -step
	}
	if shift == 0 || step.Abs() > day || s.opening != Continuing {
		s.inRepeat, s.turned = false, shift > 0 && s.opening == AfterStep
		step, s.opening = max(step.Abs(), shift), Continuing
	}
	if shift > 0 {
		// An hourly log shows the step back as one stamp twice.
		hourly := step == 0 && s.step >= shift && !rule.Replicates
		s.turned = s.turned || s.inRepeat && (step < 0 || hourly)
		s.inRepeat = true
		s.count(late)
	}
	s.last, s.step = wall, step
	if s.turned != rule.NewestFirst {
		return late, ok
	}
	return early, ok
}

func (s *Series) count(late time.Time) {
	if s.hours == nil {
		s.hours = map[int64]repeatedHour{}
	}
	change, _ := late.ZoneBounds()
	hour := s.hours[change.Unix()]
	s.hours[change.Unix()] = repeatedHour{hour.rows + 1, hour.twice || s.turned}
}

// Repeated returns the number of rows in repeated hours, and of those in one that the series went through only once.
func (s *Series) Repeated() (rows, unsure int) {
	for _, hour := range s.hours {
		if rows += hour.rows; !hour.twice {
			unsure += hour.rows
		}
	}
	return rows, unsure
}

// Lookout finds the Opening of a file from its own rows: the step back either
// comes before they leave the repeated hour, or has been. The zero value is ready to use.
type Lookout struct {
	Opening Opening
	series  Series
	done    bool
}

// Next takes the wall-clock time of the next row.
func (l *Lookout) Next(wall time.Time, zone *time.Location, rule Rule) {
	if l.done {
		return
	}
	within := l.series.inRepeat
	l.series.Next(wall, zone, rule)
	switch l.done = l.series.turned || !l.series.inRepeat; {
	case l.series.turned:
		l.Opening = BeforeStep
	case l.done && within:
		l.Opening = AfterStep
	}
}
