package station

import "github.com/softsensor/softsensor/models/sensor"

// preview is a copy of a runner's sensor that goes on through steps that are
// still open. A reading for one of them voids it, and the next look makes a new copy.
type preview struct {
	sensor *sensor.Sensor
	valid  bool
	closed instant
	has    instant // the queued readings up to this
}

// at returns a sensor that has closed every step up to until, and no open step after it.
func (r *runner) at(until instant) (*sensor.Sensor, error) {
	if !r.hasStep(until) {
		return r.sensor, nil
	}
	if !r.ahead.valid || r.ahead.closed > until {
		if err := r.copySensor(); err != nil {
			return nil, err
		}
	}
	return r.ahead.sensor, r.advancePreview(until)
}

func (r *runner) copySensor() error {
	r.ahead.valid = false
	snapshot, err := r.sensor.Snapshot()
	if err == nil && r.ahead.sensor == nil {
		r.ahead.sensor, err = sensor.New(r.model)
	}
	if err == nil {
		err = r.ahead.sensor.Restore(snapshot)
	}
	r.ahead.valid, r.ahead.closed, r.ahead.has = err == nil, r.closed, never
	return err
}

func (r *runner) advancePreview(until instant) error {
	p := &r.ahead
	if until <= p.closed {
		return nil
	}
	err := r.run(p.sensor, r.queue[r.upTo(p.has):r.upTo(r.floor(until))], until, func(e sensor.Estimate) { p.closed = instantOf(e.Time) })
	p.has, p.valid = p.closed, err == nil
	return err
}

// keepPreviewUp gives the preview the readings that are about to leave the queue, where that is cheaper than a new copy.
func (r *runner) keepPreviewUp(until instant) {
	r.ahead.valid = r.ahead.valid && r.upTo(until) < largeBatch && r.advancePreview(until) == nil
}
