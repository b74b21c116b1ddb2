package sensor_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/recorded"
	"github.com/softsensor/softsensor/models/sensor"
)

// keptAt is the time of the kept snapshot's latest step.
var keptAt = monday.Add(day + 45*time.Minute)

// A kept snapshot is never made again: a new version gets a folder of its own.
func TestTheKeptSnapshotIsRestored(t *testing.T) {
	const folder = "testdata/snapshot1"
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) && recorded.Recording() {
		keepSnapshot(t, folder)
	}
	snapshot := must(os.ReadFile(filepath.Join(folder, "snapshot.json")))
	s := must(sensor.New(must(sensor.Load(filepath.Join(folder, "model.json")))))
	if err := s.Restore(snapshot); err != nil {
		t.Fatal(err)
	}
	got, want := strings.Fields(goOn(s)), strings.Fields(string(must(os.ReadFile(filepath.Join(folder, "estimates.txt")))))
	if len(got) != len(want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	for i := range want {
		var a, b float64
		_, err := fmt.Sscan(got[i]+" "+want[i], &a, &b)
		if got[i] != want[i] && (err != nil || !(math.Abs(a-b) <= 1e-6*math.Abs(b))) {
			t.Fatalf("value %d is %s, want %s", i+1, got[i], want[i])
		}
	}

	other := must(sensor.New(plainModel()))
	if carried := must(other.CarryOver(snapshot)); len(carried.Signals) != 3 || other.Estimate(keptAt).Status != sensor.OK {
		t.Errorf("another model took up %+v, and gives %+v", carried, other.Estimate(keptAt))
	}
}

// goOn returns estimates and forecasts that rest on every part of the kept snapshot.
func goOn(s *sensor.Sensor) string {
	var text strings.Builder
	note := func(e sensor.Estimate) {
		outlook := must(s.Forecast(time.Hour))
		fmt.Fprintf(&text, "%s %v %.9g %.9g %.9g %.9g\n", e.Status, e.Wet, e.Value, e.Bias, outlook.Value, outlook.Load)
	}
	note(s.Estimate(keptAt))
	p := &plant{s, keptAt}
	note(p.run(step, sound))
	note(p.run(40*time.Minute, sound))
	fmt.Fprintln(&text, must(s.AddLab(sensor.LabResult{Period: instant(monday.Add(6 * time.Hour)), Value: 255})))
	fmt.Fprintln(&text, must(s.AddLab(sensor.LabResult{Period: instant(monday.Add(20 * time.Hour)), Value: 135})))
	note(p.run(step, sound))
	note(p.run(time.Hour, noTurbidity))
	return text.String()
}

// keepSnapshot stores a sensor in rain, with a queued reading, and with lab results that are used, doubted and waiting.
func keepSnapshot(t *testing.T, folder string) {
	model := withHistory(plainModel())
	p := newPlant(model)
	for i, row := range eventfulLog()[0].Rows[:288] {
		p.run(step, readings{row[0], row[1], row[2] + float64(i%2)})
	}
	p.run(keptAt.Sub(p.now), readings{40, 300, 900})
	for _, result := range []sensor.LabResult{
		{Period: instant(monday.Add(6 * time.Hour)), Value: 275},
		{Period: instant(monday.Add(12 * time.Hour)), Value: 2000},
		{Period: instant(keptAt), Value: 150, Known: keptAt.Add(30 * time.Minute)},
	} {
		must(p.AddLab(result))
	}
	err := errors.Join(p.Push(keptAt.Add(time.Minute), "conductivity", 350), os.Mkdir(folder, 0o777))
	for _, file := range [][2]string{
		{"model.json", written(t, model, eventfulLog())}, {"snapshot.json", string(must(p.Snapshot()))}, {"estimates.txt", goOn(p.Sensor)},
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o666))
	}
	if err != nil {
		t.Fatal(err)
	}
}
