package simulate

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// instrument is the columns from first up to end, which go wrong together.
type instrument struct {
	name       string
	first, end int
}

func (l *logger) instruments() []instrument {
	if name := l.probes[0].Spectrum; name != "" {
		return []instrument{{name, 0, len(l.probes)}}
	}
	var all []instrument
	for j, p := range l.probes {
		if p.spike != 0 {
			all = append(all, instrument{p.Name, j, j + 1})
		}
	}
	return all
}

// plantFaults spoils the readings, and returns the faults that show in them.
func (l *logger) plantFaults(c Campaign) []Event {
	if l.readings == nil {
		return nil
	}
	lasting := slices.Concat(l.plantFailures(c), l.planGaps(c))
	spikes := l.plantSpikes(c, lasting)
	for _, event := range lasting {
		if from, to := l.rowsIn(event.Period); event.Kind == Gap {
			l.readings.Times = slices.Delete(l.readings.Times, from, to)
			l.readings.Rows = slices.Delete(l.readings.Rows, from, to)
		}
	}
	return append(lasting, spikes...)
}

func (l *logger) rowsIn(period datasets.Period) (from, to int) {
	return len(l.readings.Before(period.Start).Times), len(l.readings.Before(period.End).Times)
}

func (l *logger) planGaps(c Campaign) []Event {
	var gaps []Event
	for _, period := range c.spread(c.stream("outages "+l.name), c.OutagesPerWeek, c.OutageLength, time.Minute) {
		if from, to := l.rowsIn(period); from < to {
			gaps = append(gaps, Event{Kind: Gap, Period: period, Logger: l.name})
		}
	}
	return gaps
}

func (l *logger) plantFailures(c Campaign) []Event {
	random, instruments := c.stream("failures "+l.name), l.instruments()
	var failures []Event
	for _, period := range c.spread(random, c.FailuresPerWeek, c.FailureLength, time.Minute) {
		failed, kind := instruments[random.IntN(len(instruments))], []Kind{Stuck, Zero}[random.IntN(2)]
		from, to := l.rowsIn(period)
		if from == to {
			continue
		}
		shown := make([]float64, len(l.probes))
		if kind == Stuck {
			copy(shown, l.readings.Rows[max(from-1, 0)])
		}
		for _, row := range l.readings.Rows[from:to] {
			copy(row[failed.first:failed.end], shown[failed.first:])
		}
		failures = append(failures, Event{Kind: kind, Period: period, Logger: l.name, Channel: failed.name})
	}
	return failures
}

// plantSpikes adds single high readings, as a rag or a bubble causes them, outside the lasting faults.
func (l *logger) plantSpikes(c Campaign, lasting []Event) []Event {
	random, instruments := c.stream("spikes "+l.name), l.instruments()
	var spikes []Event
	for _, period := range c.spread(random, 7*c.SpikesPerDay, 0, l.interval) {
		hit := instruments[random.IntN(len(instruments))]
		p := l.probes[hit.first]
		size := round(p.spike*(0.6+0.8*random.Float64()), p.decimals)
		if slices.ContainsFunc(lasting, func(e Event) bool { return e.Contains(period.Start) }) {
			continue
		}
		i, _ := l.rowsIn(period)
		for j := hit.first; j < hit.end; j++ {
			l.readings.Rows[i][j] = round(l.readings.Rows[i][j]+size, p.decimals)
		}
		spikes = append(spikes, Event{Kind: Spike, Period: period, Logger: l.name, Channel: hit.name, Size: size})
	}
	return spikes
}
