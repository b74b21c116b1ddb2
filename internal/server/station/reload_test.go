package station

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

func (p *plant) replace(model *sensor.Model) {
	p.t.Helper()
	servertest.Replace(p.t, p.settings.Models[0], model)
	p.Maintain()
	p.Maintain()
}

// retrained gives 10 mg/l more, and needs two hours of history.
func retrained() *sensor.Model {
	model := servertest.Model()
	model.Plan.Derived, model.Plan.Signals[0].History = true, []datasets.Duration{datasets.Duration(2 * time.Hour)}
	model.Tiers[0] = servertest.Tier(-10, []string{"turbidity:mean_2h", "conductivity"}, 3, 0.1)
	return model
}

func TestANewModelTakesOverWithoutAGap(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(8 * time.Hour)
	p.replace(retrained())
	if a := p.expect(Now, sensor.OK, 210); a.Age != 0 {
		t.Errorf("the readings of the open step are gone: the age is %v", a.Age)
	}
	p.crash()
	p.live(time.Hour)
	p.expect(Now, sensor.OK, 210)
	if len(p.steps) != 9*12-1 {
		t.Errorf("%d steps were closed in nine hours", len(p.steps))
	}
}

func TestAModelThatChangesBetweenRunsStartsWarm(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(8 * time.Hour)
	check(t, p.checkpoint())
	p.live(time.Hour)
	servertest.Replace(t, p.settings.Models[0], retrained())
	p.crash()
	p.expect(Now, sensor.OK, 210)
}

// spoilers returns ways to make a model's file unfit, by what the health should then say.
func spoilers(t *testing.T, path string) map[string]func() {
	good, err := os.ReadFile(path)
	check(t, err)
	changed := func(change func(*sensor.Model)) func() {
		return func() {
			model := retrained()
			change(model)
			servertest.Replace(t, path, model)
		}
	}
	return map[string]func(){
		"cut off":            func() { check(t, os.WriteFile(path, good[:len(good)/2], 0o600)) },
		"open " + path:       func() { check(t, os.Remove(path)) },
		"clients expect COD": changed(func(m *sensor.Model) { m.Target.Name = "TSS" }),
		"COD [g/l]":          changed(func(m *sensor.Model) { m.Target.Unit = "g/l" }),
		"takes flow in l/s":  changed(func(m *sensor.Model) { m.Plan.Signals[2].Unit = "l/s" }),
	}
}

func TestABadFileLeavesTheOldModelServing(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday)
	for words, spoil := range spoilers(t, p.settings.Models[0]) {
		spoil()
		p.Maintain()
		p.Maintain()
		p.live(step)
		if p.expect(Now, sensor.OK, 200); !strings.Contains(p.problems(), words) {
			t.Errorf("problems %q; want %q", p.problems(), words)
		}
		if p.replace(servertest.Model()); p.problems() != "" {
			t.Errorf("with the old file back: %s", p.problems())
		}
	}
	if got := p.slots[0].reloads; got != (Reloads{Refused: 5}) {
		t.Errorf("%+v", got)
	}
}

// corrected runs two hours, gives a lab result, and returns the estimate that follows.
func (p *plant) corrected() float64 {
	p.t.Helper()
	p.live(2 * time.Hour)
	_, _, err := p.AddLab([]LabResult{composite(p.now.Add(-step), 215)})
	check(p.t, err)
	a, err := p.Estimate("COD", Now)
	if check(p.t, err); a.Bias == 0 {
		p.t.Fatal("the lab result moved nothing")
	}
	return a.Value
}

func TestABadFileDoesNotStopARestart(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	want := p.corrected()
	for words, spoil := range spoilers(t, p.settings.Models[0]) {
		spoil()
		p.crash()
		p.crash()
		p.live(step)
		if p.expect(Now, sensor.OK, want); !strings.Contains(p.problems(), words) {
			t.Errorf("problems %q; want %q", p.problems(), words)
		}
		if p.replace(servertest.Model()); p.problems() != "" {
			t.Errorf("with the old file back: %s", p.problems())
		}
	}
}

// withPH gives 210 mg/l from a pH of 7, and does without the turbidity.
func withPH() *sensor.Model {
	model := servertest.Model()
	model.Plan.Signals = append([]features.Signal{servertest.Signal("pH", "pH", "")}, model.Plan.Signals[1:]...)
	model.Tiers[0] = servertest.Tier(0, []string{"pH"}, 30)
	return model
}

func TestARestartDoesNotEndTheWaitOfANewModel(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	want := p.corrected()
	p.replace(withPH())
	p.crash()
	p.live(time.Hour)
	p.Maintain()
	if p.expect(Now, sensor.OK, want); !strings.Contains(p.problems(), "waits for readings") {
		t.Errorf("problems %q", p.problems())
	}
	p.live(step, "pH")
	p.Maintain()
	p.expect(Now, sensor.OK, 210)
	if copies, _ := filepath.Glob(filepath.Join(p.settings.State, "model-*")); len(copies) != 1 {
		t.Errorf("the folder keeps %v", copies)
	}
}

func TestADamagedCopyIsMadeAnewFromTheFile(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	want := p.corrected()
	check(t, os.WriteFile(p.folder.ModelPath(p.Models()[0].Checksum), []byte("{"), 0o600))
	p.crash()
	check(t, os.Remove(p.settings.Models[0]))
	p.crash()
	p.expect(Now, sensor.OK, want)
}

func TestAMisspeltModelStopsTheStartAndLeavesNoFolder(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	check(t, p.Close())
	fresh := filepath.Join(t.TempDir(), "state")
	for _, state := range []string{p.settings.State, fresh} {
		if _, err := Open(Settings{Models: []string{p.settings.Models[0] + "n"}, State: state}); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("error %v", err)
		}
	}
	if _, err := os.Stat(fresh); err == nil {
		t.Error("the folder was made")
	}
}

func TestAModelWithANewChannelWaitsForItAndMovesNoOther(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(time.Hour, "pH")
	p.replace(withPH())
	if p.expect(Now, sensor.OK, 200); !strings.Contains(p.problems(), "waits for readings") {
		t.Errorf("problems %q", p.problems())
	}
	p.live(step, "pH")
	p.Maintain()
	p.expect(Now, sensor.OK, 210)
	p.crash()
	if got, want := p.channels.names(), []string{"turbidity", "conductivity", "flow", "pH"}; !slices.Equal(got, want) {
		t.Errorf("channels %v, want %v", got, want)
	}
}

func TestAStatedUnitOutlastsTheModels(t *testing.T) {
	litres := servertest.Model()
	litres.Plan.Signals[2].Unit = "l/s"
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.settings.Models = []string{servertest.Write(t, litres)}
	check(t, p.Close())
	if _, err := Open(p.settings); err == nil || !strings.Contains(err.Error(), `--channels "flow [`) {
		t.Errorf("a restart with another file and unit: %v", err)
	}

	p = newPlant(t, servertest.Model(), monday, func(s *Settings) { s.Channels = []Channel{{Name: "Q", Unit: "m3/h"}} })
	p.replace(litres)
	p.live(time.Hour)
	if a := p.expect(Now, sensor.OK, 200); a.Model.Plan.Signals[2].Unit != "l/s" || math.Abs(a.Flow-100) > 1e-9 {
		t.Errorf("360 m3/h became %v l/s", a.Flow)
	}
}
