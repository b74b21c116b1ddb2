package web

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	maxSeries      = 1024
	maxWavelengths = 1 << 14
	maxNameLength  = 256
)

// row is the readings of one moment, as a client writes them.
type row struct {
	Time    moment              `json:"time"`
	Values  map[string]number   `json:"values"`
	Spectra map[string]spectrum `json:"spectra"`
	Units   map[string]string   `json:"units"`
}

type spectrum struct {
	Wavelengths []float64 `json:"wavelengths"`
	Values      []number  `json:"values"`
}

// gatherer turns rows into series.
type gatherer struct {
	models    []*sensor.Model
	series    []station.Series
	byName    map[string][]int
	unstamped bool
}

func readRows(body []byte, models []*sensor.Model) ([]station.Series, error) {
	g := gatherer{models: models, byName: map[string][]int{}}
	count, err := eachItem(body, "row", g.add)
	if count > 1 && g.unstamped {
		return nil, fail(http.StatusBadRequest, "in a batch, every row needs its time; only a single row may leave it to the server")
	}
	return g.series, err
}

func (g *gatherer) add(r *row) error {
	if len(r.Values)+len(r.Spectra) == 0 {
		return fail(http.StatusBadRequest, `it has no readings; write it as {"time": "2024-03-04T09:15:00Z", "values": {"flow": 360}}`)
	}
	for name := range r.Units {
		if _, scalar := r.Values[name]; !scalar && r.Spectra[name].Values == nil {
			return fail(http.StatusBadRequest, "it has a unit for %.100q, but no such reading; spell both alike", name)
		}
	}
	g.unstamped = g.unstamped || r.Time.IsZero()
	for _, name := range slices.Sorted(maps.Keys(r.Values)) {
		if err := g.append(station.Series{Name: name, Unit: r.Units[name]}, r.Time.Time, r.Values[name]); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Spectra)) {
		wavelengths, err := g.wavelengths(name, r.Spectra[name])
		if err != nil {
			return fail(http.StatusUnprocessableEntity, "spectrum %.100q: %v", name, err)
		}
		if err := g.append(station.Series{Name: name, Unit: r.Units[name], Wavelengths: wavelengths}, r.Time.Time, r.Spectra[name].Values...); err != nil {
			return err
		}
	}
	return nil
}

// wavelengths returns those of a spectrum: its own, or else the models'.
func (g *gatherer) wavelengths(name string, s spectrum) ([]float64, error) {
	wavelengths := s.Wavelengths
	for _, model := range g.models {
		if i := model.Plan.Index(name); i >= 0 && s.Wavelengths == nil {
			own := model.Plan.Signals[i].Wavelengths
			if wavelengths != nil && !slices.Equal(wavelengths, own) {
				return nil, errors.New("the models use different wavelengths of it, so give its wavelengths")
			}
			wavelengths = own
		}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(wavelengths)))
	switch {
	case len(wavelengths) == 0:
		return nil, errors.New("it has no wavelengths, and no model has a spectrum of that name; /v1/models lists the channels")
	case len(s.Values) != len(wavelengths):
		return nil, fmt.Errorf("it has %d values for %d wavelengths, from %g to %g nm; give a wavelength for each value", len(s.Values), len(wavelengths), sorted[0], slices.Max(sorted))
	case len(sorted) != len(wavelengths) || sorted[0] <= 0 || len(sorted) > maxWavelengths:
		return nil, fmt.Errorf("its wavelengths must be positive, differ, and number at most %d", maxWavelengths)
	}
	return wavelengths, nil
}

func (g *gatherer) append(kind station.Series, t time.Time, values ...number) error {
	positions := g.byName[kind.Name]
	n := slices.IndexFunc(positions, func(i int) bool {
		return g.series[i].Unit == kind.Unit && slices.Equal(g.series[i].Wavelengths, kind.Wavelengths)
	})
	switch {
	case len(kind.Name) > maxNameLength || len(kind.Unit) > maxNameLength:
		return fail(http.StatusBadRequest, "the name or unit of %.40q is longer than %d bytes", kind.Name, maxNameLength)
	case n < 0 && len(g.series) == maxSeries:
		return fail(http.StatusRequestEntityTooLarge, "the batch has more than %d channels; wavelengths belong under spectra", maxSeries)
	case n < 0:
		n, positions = len(positions), append(positions, len(g.series))
		g.series, g.byName[kind.Name] = append(g.series, kind), positions
	}
	plain := make([]float64, len(values))
	for i, value := range values {
		plain[i] = float64(value)
	}
	g.series[positions[n]].Add(t, plain...)
	return nil
}
