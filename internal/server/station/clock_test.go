package station

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

var nan = math.NaN()

func TestAnEstimateGoesStale(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday)
	p.expect(Now, sensor.Invalid, nan)
	p.live(time.Hour)
	stopped := p.now
	for _, c := range []struct {
		silence time.Duration
		status  sensor.Status
		value   float64
		stale   bool
	}{
		{0, sensor.OK, 200, false},
		{20 * time.Minute, sensor.OK, 200, false},
		{21 * time.Minute, sensor.Degraded, 150, true},
		{25 * time.Hour, sensor.Invalid, nan, true},
		{400 * 24 * time.Hour, sensor.Invalid, nan, true},
	} {
		p.now = stopped.Add(c.silence)
		if a := p.expect(Now, c.status, c.value); a.Age != c.silence || a.Stale != c.stale {
			t.Errorf("after %v: age %v, stale %v", c.silence, a.Age, a.Stale)
		}
	}
	p.expect(Readings, sensor.OK, 200)
	p.refused(Untimely, "at=readings", func() error {
		_, _, err := p.Forecast("COD", Now, 1)
		return err
	})
}

func TestStaleAfterCountsReadingsOfTheOpenStep(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, func(s *Settings) { s.StaleAfter = 2 * time.Minute })
	p.live(time.Hour)
	p.now = p.now.Add(2*time.Minute + time.Second)
	p.add(MoreToCome, one("flow", p.now, 360)) // the main model does not use it
	if a := p.expect(Now, sensor.Invalid, nan); !a.Stale || !math.IsNaN(a.ProbabilityAbove(100)) {
		t.Errorf("%+v", a)
	}
	p.add(MoreToCome, sound(p.now)...)
	p.expect(Now, sensor.OK, 200)
}

func TestBufferedReadingsMendAnOutage(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday)
	p.live(time.Hour)
	var buffered []Series
	for range 36 {
		p.now = p.now.Add(step)
		buffered = append(buffered, sound(p.now)...)
	}
	p.expect(Now, sensor.Degraded, 150)
	if got := p.add(MoreToCome, buffered...).Tally; got != (Tally{Accepted: len(buffered)}) {
		t.Errorf("%+v", got)
	}
	p.expect(Now, sensor.OK, 200)
}

func TestTheFirstReadingsShowAtOnce(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday.Add(time.Second))
	p.add(MoreToCome, sound(time.Time{})...)
	p.expect(Now, sensor.OK, 200)
	p.add(MoreToCome, one("turbidity", time.Time{}, 80)) // by a clock that has not moved
	if a := p.expect(Now, sensor.OK, 230); !a.Provisional {
		t.Error("an open step is not marked")
	}
}

func TestAStrayStampWedgesNothing(t *testing.T) {
	cells := singly(servertest.Loggers(4))
	for name, stray := range map[string]struct {
		position int
		at       time.Time
	}{
		"a slip of months":        {100, monday.AddDate(0, 6, 0)},
		"a slip of hours":         {100, monday.Add(6 * time.Hour)},
		"a live reading at first": {0, nextYear},
	} {
		t.Run(name, func(t *testing.T) {
			p := newPlant(t, servertest.Model(), nextYear)
			for i, cell := range slices.Clone(cells) {
				if i == stray.position {
					p.add(MoreToCome, sound(stray.at)...)
				}
				p.add(MoreToCome, cell)
			}
			sameEstimates(t, p.steps, servertest.Replay(t, servertest.Model(), servertest.Loggers(4)))
			p.expect(Readings, sensor.OK, p.steps[len(p.steps)-1].Value)
			if waiting := len(p.slots[0].serving.waiting); waiting != 3 {
				t.Errorf("%d readings wait; want the three stray ones", waiting)
			}
		})
	}
}

func TestAClockThatIsSetBackGivesNoEstimateUntilAReset(t *testing.T) {
	p := newPlant(t, servertest.Model(), nextYear, keeping)
	p.live(time.Hour)
	p.now = monday
	if a := p.expect(Now, sensor.Invalid, nan); !strings.Contains(a.Reason, "clock is behind") {
		t.Error(a.Reason)
	}
	check(t, p.Reset())
	p.crash()
	p.live(time.Hour)
	p.expect(Now, sensor.OK, 200)
}
