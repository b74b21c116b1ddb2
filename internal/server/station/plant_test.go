package station

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

const step = servertest.Step

var (
	monday   = servertest.Monday
	nextYear = monday.AddDate(1, 0, 0)
	check    = servertest.Check
)

// plant is a station with a clock that the test sets.
type plant struct {
	*Station
	t     *testing.T
	now   time.Time
	steps []sensor.Estimate
}

func newPlant(t *testing.T, model *sensor.Model, now time.Time, changes ...func(*Settings)) *plant {
	t.Helper()
	p := &plant{t: t, now: now}
	settings := Settings{Models: []string{servertest.Write(t, model)}, Wait: time.Minute, Now: func() time.Time { return p.now }}
	for _, change := range changes {
		change(&settings)
	}
	var err error
	p.Station, err = Open(settings)
	check(t, err)
	t.Cleanup(func() { _ = p.Close() }) // some tests have taken its folder away
	return p
}

func keeping(settings *Settings) {
	settings.State = filepath.Join(filepath.Dir(settings.Models[0]), "state")
}

// crash starts again from what is in the folder, without saving first.
func (p *plant) crash() {
	p.t.Helper()
	check(p.t, p.folder.Close())
	restarted, err := Open(p.settings)
	check(p.t, err)
	p.Station = restarted
}

func one(name string, t time.Time, value float64) Series {
	s := Series{Name: name}
	s.Add(t, value)
	return s
}

// sound gives 200 mg/l.
func sound(t time.Time) []Series {
	return []Series{one("turbidity", t, 60), one("conductivity", t, 400), one("flow", t, 360)}
}

func (p *plant) add(closing Closing, series ...Series) TargetReceipt {
	p.t.Helper()
	receipt, err := p.Add(Batch{Series: series, Closing: closing, Steps: true, Answers: true})
	check(p.t, err)
	p.steps = append(p.steps, receipt.Targets[0].Steps...)
	return receipt.Targets[0]
}

// live sends sound readings at the end of each step, with others beside them.
func (p *plant) live(length time.Duration, others ...string) {
	p.t.Helper()
	for end := p.now.Add(length); p.now.Before(end); {
		p.now = p.now.Add(step)
		series := sound(p.now)
		for _, name := range others {
			series = append(series, one(name, p.now, 7))
		}
		p.add(MoreToCome, series...)
	}
}

func (p *plant) expect(clock Clock, status sensor.Status, value float64) Answer {
	p.t.Helper()
	a, err := p.Estimate("COD", clock)
	check(p.t, err)
	if a.Status != status || !(math.Abs(a.Value-value) < 1e-9 || math.IsNaN(value) && math.IsNaN(a.Value)) {
		p.t.Errorf("at %v: %s, %v (%s); want %s, %v", p.now.Sub(monday), a.Status, a.Value, a.Reason, status, value)
	}
	return a
}

func (p *plant) problems() string {
	p.t.Helper()
	overview, err := p.Overview()
	check(p.t, err)
	return strings.Join(overview.Problems(), "\n")
}

// refused checks a refusal, and that the state is the same to the byte afterwards.
func (p *plant) refused(kind Kind, words string, request func() error) {
	p.t.Helper()
	before, err := p.encode()
	check(p.t, err)
	err = request()
	if refusal, found := errors.AsType[*Refusal](err); !found || refusal.Kind != kind || !strings.Contains(err.Error(), words) {
		p.t.Errorf("error %v; want kind %d with %q", err, kind, words)
	}
	if after, _ := p.encode(); !slices.Equal(before, after) {
		p.t.Errorf("the request that was refused with %q changed the state", err)
	}
}

// singly returns each cell of the loggers as a series, in time order.
func singly(loggers []*datasets.Readings) (all []Series) {
	for _, logger := range loggers {
		for i, t := range logger.Times {
			for j, channel := range logger.Channels {
				all = append(all, one(channel.Name, t, logger.Rows[i][j]))
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Series) int { return a.Times[0].Compare(b.Times[0]) })
	return all
}

func composite(end time.Time, value float64) LabResult {
	return LabResult{LabResult: sensor.LabResult{Period: datasets.Period{Start: end.Add(-time.Hour), End: end}, Value: value}}
}

// sameEstimates compares every field by its shortest exact text, under which NaN equals NaN.
func sameEstimates(t *testing.T, got, want []sensor.Estimate) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d estimates, want %d", len(got), len(want))
	}
	for i := range got {
		if a, b := fmt.Sprintf("%+v", got[i]), fmt.Sprintf("%+v", want[i]); a != b {
			t.Fatalf("estimate %d:\n got %s\nwant %s", i, a, b)
		}
	}
}
