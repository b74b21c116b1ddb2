package simulate

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// bottle collects one sample.
type bottle struct {
	datasets.Period
	volume, cod, ammonium float64
}

// sampler fills its bottles in turn.
type sampler struct {
	bottles      []bottle
	current      int
	flowWeighted bool
}

// sampleSlot returns the whole hours that one sample blocks the sampler for.
func (c Campaign) sampleSlot() time.Duration {
	return max(time.Hour, (c.Composite + time.Hour - 1).Truncate(time.Hour))
}

func newSampler(c Campaign) *sampler {
	s := &sampler{flowWeighted: c.FlowWeighted}
	periods := c.spread(c.stream("samples"), c.SamplesPerWeek, c.Composite, time.Hour)
	// No sheet could say which of autumn's two hours it means.
	for _, period := range slices.DeleteFunc(periods, func(p datasets.Period) bool {
		return isRepeated(p.Start) || isRepeated(p.End) || isRepeated(p.End.Add(c.Turnaround))
	}) {
		s.bottles = append(s.bottles, bottle{Period: period})
	}
	return s
}

// isRepeated reports whether the wall clock shows the time of t twice.
func isRepeated(t time.Time) bool {
	return t.Add(time.Hour).Hour() == t.Hour() || t.Add(-time.Hour).Hour() == t.Hour()
}

func (s *sampler) step(now time.Time, w *water) {
	if s.current == len(s.bottles) || now.Before(s.bottles[s.current].Start) {
		return
	}
	b, volume := &s.bottles[s.current], 1.0
	if s.flowWeighted {
		volume = w.flow
	}
	b.volume += volume
	b.cod += volume * w.cod()
	b.ammonium += volume * w.ammonium
	if !now.Add(time.Minute).Before(b.End) {
		s.current++
	}
}

func (s *sampler) analyse(c Campaign) *datasets.Lab {
	if len(s.bottles) == 0 {
		return nil
	}
	random := c.stream("lab")
	lab := &datasets.Lab{Columns: []datasets.Channel{cod.Channel, ammonium.Channel}}
	for i, b := range s.bottles {
		sample := datasets.Sample{
			Period: b.Period,
			Place:  datasets.Place{File: LabFile, Line: i + 3}, // below the title and the header
			Results: []datasets.Result{
				{Value: round(b.cod/b.volume*logNormal(random, c.LabError), 1)},
				{Value: round(b.ammonium/b.volume*logNormal(random, c.LabError), 2)},
			},
		}
		if c.Turnaround > 0 {
			sample.Reported = b.End.Add(c.Turnaround)
		}
		lab.Samples = append(lab.Samples, sample)
	}
	return lab
}
