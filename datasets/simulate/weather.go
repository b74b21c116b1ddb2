package simulate

import (
	"math"
	"time"
)

const (
	pavedArea = 62e4 // m² that drain into the sewer, so that 1 mm of rain is as many litres

	// Runoff passes two equal linear reservoirs, so a step of rain arrives as 1 − e^(−t/T)·(1 + t/T).
	reservoirMinutes = 69

	// Rain also raises the groundwater that leaks into the sewer, for days.
	seepageShare   = 0.45
	seepageMinutes = 2 * 24 * 60
)

// rains plans long, light rains in winter and short storms in summer.
func (c Campaign) rains() []Event {
	if c.RainDepth == 0 {
		return nil
	}
	random := c.stream("rain")
	var rains []Event
	for _, period := range c.spread(random, c.RainsPerWeek, 0, time.Minute) {
		hours := between(13, 2, summerness(period.Start)) * logNormal(random, 0.35)
		period.End = period.Start.Add(time.Duration(math.Ceil(60*hours)) * time.Minute)
		rains = append(rains, Event{Kind: Rain, Period: period, Size: c.RainDepth * logNormal(random, 0.45)})
	}
	return rains
}

// peaks plans the discharges of a food factory: soluble COD in alkaline rinse water.
func (c Campaign) peaks() []Event {
	const kilograms = 55
	random := c.stream("peaks")
	var peaks []Event
	for _, period := range c.spread(random, c.PeaksPerWeek, 90*time.Minute, time.Minute) {
		peaks = append(peaks, Event{Kind: Peak, Period: period, Size: kilograms * logNormal(random, 0.3)})
	}
	return peaks
}

// pulses releases the Size of each event over its period, in the shape of sin².
type pulses struct {
	pending []Event // by start
}

// perMinute returns the rate at a time, which must not be earlier than the last one asked for.
func (p *pulses) perMinute(now time.Time) float64 {
	for len(p.pending) > 0 && !now.Before(p.pending[0].End) {
		p.pending = p.pending[1:]
	}
	var rate float64
	for _, event := range p.pending {
		if now.Before(event.Start) {
			break
		}
		if minutes := event.Duration().Minutes(); event.Contains(now) {
			rate += event.Size / minutes * (1 - math.Cos(2*math.Pi*now.Sub(event.Start).Minutes()/minutes))
		}
	}
	return rate
}

// catchment turns rain into flows, all in l/s.
type catchment struct {
	rain                    pulses
	street, runoff, seepage float64
}

func (c *catchment) step(now time.Time) {
	rain := c.rain.perMinute(now) * pavedArea / 60
	c.street += (rain - c.street) / reservoirMinutes
	c.runoff += (c.street - c.runoff) / reservoirMinutes
	c.seepage += (seepageShare*rain - c.seepage) / seepageMinutes
	if rain == 0 && c.street+c.runoff < 1e-6 {
		c.street, c.runoff = 0, 0 // dry weather is exactly dry
	}
}
