package simulate_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
)

func loggers(r *simulate.Result) map[string]*datasets.Readings {
	return map[string]*datasets.Readings{simulate.SpectraFile: r.Spectra, simulate.SCADAFile: r.SCADA, simulate.ElectrodesFile: r.Electrodes}
}

func TestFaultlessProbesReadTheTruth(t *testing.T) {
	r := run(t, faultless())
	for _, c := range []struct {
		logger         *datasets.Readings
		channel, truth string
		resolution     float64
	}{
		{r.SCADA, "flow", "flow", 0.1}, {r.SCADA, "pH", "pH", 0.01}, {r.SCADA, "conductivity", "conductivity", 1},
		{r.SCADA, "temperature", "temperature", 0.1}, {r.SCADA, "turbidity", "turbidity", 0.1},
		{r.Electrodes, "ammonium", "NH4-N", 0.01}, {r.Electrodes, "potassium", "potassium", 0.01},
	} {
		var worst float64
		for i, value := range column(c.logger, c.channel) {
			worst = max(worst, math.Abs(value-at(r.Truth, c.truth, c.logger.Times[i])))
		}
		within(t, "the worst error of "+c.channel, worst, 0, 0.501*c.resolution)
	}
}

func TestEventsAreExactlyWhatWasPlanted(t *testing.T) {
	c := faultless()
	c.Noise = 1
	clean := loggers(run(t, c))
	c.SpikesPerDay, c.OutagesPerWeek, c.FailuresPerWeek = 5, 2, 3
	spoilt := run(t, c)
	for _, kind := range []simulate.Kind{simulate.Spike, simulate.Gap, simulate.Stuck, simulate.Zero} {
		if len(spoilt.EventsOf(kind)) == 0 {
			t.Errorf("no %s was planted", kind)
		}
	}
	for name, got := range loggers(spoilt) {
		want := clean[name]
		for _, event := range slices.Concat(spoilt.EventsOf(simulate.Stuck), spoilt.EventsOf(simulate.Zero), spoilt.EventsOf(simulate.Spike), spoilt.EventsOf(simulate.Gap)) {
			if event.Logger == name {
				replay(want, event)
			}
		}
		same := func(a, b []float64) bool { return floats.EqualApprox(a, b, 1e-9) }
		if !slices.EqualFunc(got.Times, want.Times, time.Time.Equal) || !slices.EqualFunc(got.Rows, want.Rows, same) {
			t.Errorf("%s is not the clean log with its events", name)
		}
	}
}

func replay(r *datasets.Readings, event simulate.Event) {
	from, to := len(r.Before(event.Start).Rows), len(r.Before(event.End).Rows)
	if event.Kind == simulate.Gap {
		r.Times, r.Rows = slices.Delete(r.Times, from, to), slices.Delete(r.Rows, from, to)
	}
	for j, channel := range r.Channels {
		if event.Channel == "" || channel.Name != event.Channel && channel.Spectrum != event.Channel {
			continue
		}
		if event.Kind == simulate.Spike {
			r.Rows[from][j] += event.Size
		}
		for _, row := range r.Rows[from:to] {
			row[j] = 0
			if event.Kind == simulate.Stuck {
				row[j] = r.Rows[from-1][j]
			}
		}
	}
}

func TestWearGrowsUntilMaintenanceEndsIt(t *testing.T) {
	c := faultless()
	c.Millivolts, c.WavelengthStep = true, 54 // so that 254 nm is on the grid
	clean := loggers(run(t, c))
	c.Drift, c.Fouling = 1, 1
	worn := run(t, c)
	jumps := worn.EventsOf(simulate.Jump)
	if len(jumps) != 3 {
		t.Fatalf("got %d jumps, want one for each logger", len(jumps))
	}
	for _, jump := range jumps {
		name := jump.Channel
		if name == datasets.DefaultSpectrum {
			name = "254"
		}
		excess := func(t time.Time) float64 {
			return at(loggers(worn)[jump.Logger], name, t) - at(clean[jump.Logger], name, t)
		}
		within(t, "the jump of "+name, jump.Size, -15, -5)
		within(t, "its excess before", excess(jump.Start.Add(-10*time.Minute)), -0.9*jump.Size, -1.1*jump.Size)
		within(t, "its excess after", excess(jump.Start), -0.1, 0.1)
	}
}

func TestPotassiumFeignsAmmonium(t *testing.T) {
	c := faultless()
	c.Selectivity, c.TruthInterval = 0.2, c.ElectrodeInterval
	r := run(t, c)
	excess := column(r.Electrodes, "ammonium")
	floats.Sub(excess, column(r.Truth, "NH4-N"))
	_, slope := stat.LinearRegression(column(r.Truth, "potassium"), excess, nil, false)
	within(t, "the excess for each mg/l of potassium", slope, 0.199, 0.201)
}

func TestAYearDriftsAndFails(t *testing.T) {
	r := run(t, simulate.Year())
	end := r.Truth.Times[len(r.Truth.Times)-1]
	month := datasets.Period{Start: end.Add(-30 * day), End: end}
	ratio := stat.Mean(during(r.Electrodes, "ammonium", month), nil) / stat.Mean(during(r.Truth, "NH4-N", month), nil)
	within(t, "the electrode over the truth in the last month", ratio, 1.3, 1.7)
	within(t, "the number of dead probes", float64(len(r.EventsOf(simulate.Stuck))+len(r.EventsOf(simulate.Zero))), 26, 26)
}
