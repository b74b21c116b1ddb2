package sensor_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/sensor"
)

// drive pushes the log a little ahead of the steps, as a service does. Before
// each row it takes the sensor that swap returns.
func drive(t *testing.T, s *sensor.Sensor, log *datasets.Readings, swap func(row int, s *sensor.Sensor) *sensor.Sensor) (estimates []sensor.Estimate, outlooks []string) {
	t.Helper()
	for _, result := range eventfulLab() {
		must(s.AddLab(result))
	}
	for i, stamp := range log.Times {
		s = swap(i, s)
		estimates = append(estimates, s.Estimate(stamp.Add(-step)))
		for j, channel := range log.Channels {
			if err := s.Push(stamp, channel.Name, log.Rows[i][j]); err != nil {
				t.Fatal(err)
			}
		}
		outlook, err := s.Forecast(2 * time.Hour)
		outlooks = append(outlooks, fmt.Sprint(outlook, err, s.LabCounts(), s.Counts()))
	}
	return estimates, outlooks
}

func keep(_ int, s *sensor.Sensor) *sensor.Sensor { return s }

func TestARestartChangesNothing(t *testing.T) {
	model, log := withHistory(plainModel()), eventfulLog()[0]
	want, wantOutlooks := drive(t, must(sensor.New(model)), log, keep)
	got, outlooks := drive(t, must(sensor.New(model)), log, func(row int, s *sensor.Sensor) *sensor.Sensor {
		if row > 3 && row%9 != 0 {
			return s
		}
		restarted := must(sensor.New(withHistory(plainModel())))
		if err := restarted.Restore(must(s.Snapshot())); err != nil {
			t.Fatal(err)
		}
		sameEstimates(t, []sensor.Estimate{restarted.Estimate(time.Time{})}, []sensor.Estimate{s.Estimate(time.Time{})})
		return restarted
	})
	sameEstimates(t, got, want)
	if !slices.Equal(outlooks, wantOutlooks) || got[len(got)-1].Bias == 0 {
		t.Error("the forecasts or counts differ, or no lab result was used")
	}
}

func TestPushingAndReplayingAgree(t *testing.T) {
	model, log := withHistory(plainModel()), eventfulLog()
	pushed, _ := drive(t, must(sensor.New(model)), log[0], keep)
	replayed := replay(t, model, log, eventfulLab())
	for _, e := range pushed[2:] {
		i := int(e.Time.Sub(replayed[0].Time) / step)
		sameEstimates(t, []sensor.Estimate{e}, replayed[i:i+1])
	}
}

// retrained differs in its coefficients and in its plan, and lab results hardly move it.
func retrained() *sensor.Model {
	model := withHistory(plainModel())
	model.Plan.Signals[0].Checks.Threshold = 4
	model.Tiers[1] = linearTier(5, []string{"conductivity"}, 0.41)
	model.Tiers[0].Feedback.Noise, model.Tiers[1].Feedback.Noise = 1e9, 1e9
	return model
}

func TestANewModelTakesOverWithoutAGap(t *testing.T) {
	log := eventfulLog()[0]
	want, _ := drive(t, must(sensor.New(retrained())), log, keep)
	// In dry weather, in rain, with a stuck probe, with a dead one, while it recovers, and after a silence.
	for _, at := range []int{100, 230, 430, 615, 633, 802} {
		got, _ := drive(t, must(sensor.New(withHistory(plainModel()))), log, func(row int, s *sensor.Sensor) *sensor.Sensor {
			if row != at {
				return s
			}
			next := must(sensor.New(retrained()))
			if carried := must(next.CarryOver(must(s.Snapshot()))); carried.All || len(carried.Signals) != 3 || next.LabCounts() != s.LabCounts() {
				t.Errorf("carried %+v, and %+v of %+v", carried, next.LabCounts(), s.LabCounts())
			}
			return next
		})
		for i := at; i < at+50; i++ {
			near(t, fmt.Sprintf("row %d after a change at %d", i, at), got[i].Value, want[i].Value, 0.01)
			if got[i].Status != want[i].Status || got[i].Wet != want[i].Wet || got[i].Reason != want[i].Reason {
				t.Fatalf("change at %d:\n got %+v\nwant %+v", at, got[i], want[i])
			}
		}
	}
}

func TestCarryOverConvertsUnitsAndTakesReplayedReadings(t *testing.T) {
	old := must(sensor.New(plainModel()))
	var last sensor.Estimate
	err := sensor.ReplayReadings(context.Background(), old, eventfulLog(), nil, func(e sensor.Estimate) error {
		last = e
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	model := plainModel()
	model.Plan.Signals[1].Unit = "mS/cm"
	model.Tiers = []sensor.Tier{linearTier(-20, []string{"turbidity", "conductivity"}, 3, 100)}
	next := must(sensor.New(model))
	must(next.CarryOver(must(old.Snapshot())))
	expect(t, next.Estimate(last.Time), sensor.OK, 0, last.Value, "")
}

func TestABadSnapshotChangesNothing(t *testing.T) {
	p := newPlant(plainModel())
	p.daily(210)
	good := must(p.Snapshot())
	other := plainModel()
	other.Target.Name = "NH4-N"
	for says, snapshot := range map[string][]byte{
		"damaged":   good[:len(good)/2],
		"checksum":  bytes.Replace(good, []byte(`"used":1`), []byte(`"used":2`), 1),
		"version 2": bytes.Replace(good, []byte(`"version":1`), []byte(`"version":2`), 1),
		"NH4-N":     must(newPlant(other).Snapshot()),
	} {
		if _, err := p.CarryOver(snapshot); err == nil || !strings.Contains(err.Error(), says) || p.Restore(snapshot) == nil {
			t.Errorf("%s: %v", says, err)
		}
	}
	if err := p.Restore(must(newPlant(retrained()).Snapshot())); !errors.Is(err, sensor.ErrOtherModel) {
		t.Errorf("another model: %v", err)
	}
	if !bytes.Equal(must(p.Snapshot()), good) {
		t.Error("the sensor has changed")
	}
	if !must(p.CarryOver(good)).All {
		t.Error("the same model did not carry all over")
	}
}

func TestAFeedOutlivesARestore(t *testing.T) {
	s := must(sensor.New(plainModel()))
	feed := must(s.Bind([]datasets.Channel{{Name: "LF", Unit: "mS/cm"}, {Name: "other"}, {Name: "turbidity"}}))
	if err := errors.Join(s.Restore(must(s.Snapshot())), feed.Push(monday, []float64{0.4, 1, 60})); err != nil {
		t.Fatal(err)
	}
	expect(t, s.Estimate(monday), sensor.OK, 0, 200, "")
}
