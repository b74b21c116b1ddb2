package sensor_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/models/sensor"
)

func TestAForecastFadesToTheProfile(t *testing.T) {
	p := newPlant(plainModel())
	p.run(5*time.Hour+20*time.Minute, sound)
	for hours, share := range map[int]float64{1: 0.5, 2: 0.25, 24: 0} {
		ahead := time.Duration(hours) * time.Hour
		o := must(p.Forecast(ahead))
		near(t, "value", o.Value, 150+50*share, 1e-4)
		near(t, "load", o.Load, (15000+5000*share)*0.0864, 1e-3)
		deviation := 30 * math.Sqrt((1-share*share)/0.75)
		near(t, "half width", o.Upper-o.Value, math.Hypot(1.645*deviation, 20), 1e-4)
		near(t, "half width of the load", o.LoadUpper-o.Load, (o.Upper-o.Value)*8.64, 1e-3)
		if !o.Time.Equal(p.now.Add(ahead)) {
			t.Errorf("time = %v", o.Time)
		}
	}
}

func TestAForecastExpectsRainToEnd(t *testing.T) {
	p := newPlant(plainModel())
	p.run(time.Hour, sound)
	p.run(12*time.Hour, readings{20, 100, 1500}) // 50 mg/l, the level of rain
	near(t, "in an hour", must(p.Forecast(time.Hour)).Value, 50, 5)
	near(t, "in a day", must(p.Forecast(day)).Value, 150, 5)
}

func TestWhenThereIsNoForecast(t *testing.T) {
	p := newPlant(plainModel())
	if _, err := p.Forecast(time.Hour); !errors.Is(err, sensor.ErrNoEstimate) {
		t.Errorf("before the first step: %v", err)
	}
	p.run(time.Hour, readings{60, 400, nan})
	if o := must(p.Forecast(time.Hour)); !math.IsNaN(o.Load) {
		t.Errorf("a load of %v without a flow", o.Load)
	}
	for _, ahead := range []time.Duration{0, -time.Hour, 25 * time.Hour} {
		if _, err := p.Forecast(ahead); err == nil {
			t.Errorf("a forecast for %v", ahead)
		}
	}
	p.run(25*time.Hour, onlyFlow)
	if _, err := p.Forecast(time.Hour); !errors.Is(err, sensor.ErrNoEstimate) {
		t.Errorf("after a day without probes: %v", err)
	}
	model := plainModel()
	model.Forecast = nil
	if _, err := newPlant(model).Forecast(time.Hour); !errors.Is(err, sensor.ErrNoForecast) {
		t.Errorf("without one in the model: %v", err)
	}
}

func TestForecastsDuringAReplayChangeNoEstimate(t *testing.T) {
	s := must(sensor.New(plainModel()))
	var got []sensor.Estimate
	err := sensor.ReplayReadings(context.Background(), s, eventfulLog(), eventfulLab(), func(e sensor.Estimate) error {
		got = append(got, e)
		o, err := s.Forecast(3 * time.Hour)
		if o.Time.Sub(e.Time) != 3*time.Hour || !(o.Lower < o.Value && o.Value < o.Upper) {
			t.Fatalf("at %v: %+v, %v", e.Time, o, err)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	sameEstimates(t, got, replay(t, plainModel(), eventfulLog(), eventfulLab()))
}
