package station

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

func TestACrashChangesNoEstimate(t *testing.T) {
	result := composite(monday.Add(2*time.Hour), 230)
	result.Known = monday.Add(5 * time.Hour)
	p := newPlant(t, servertest.Model(), nextYear, keeping)
	for i, batch := range slices.Collect(slices.Chunk(singly(servertest.Loggers(8)), 5)) {
		p.add(MoreToCome, batch...)
		if i == 30 {
			_, _, err := p.AddLab([]LabResult{result})
			check(t, err)
		}
		if i%6 == 0 {
			p.crash()
		}
	}
	p.add(Final)
	sameEstimates(t, p.steps, servertest.Replay(t, servertest.Model(), servertest.Loggers(8), result.LabResult))
}

func TestAJournalThatOutlivesItsCheckpointIsNotAppliedTwice(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(time.Hour)
	path := filepath.Join(p.settings.State, "journal")
	journal, err := os.ReadFile(path)
	check(t, err)
	check(t, p.Reset())
	check(t, os.WriteFile(path, journal, 0o600))
	p.crash()
	p.expect(Now, sensor.Invalid, nan)
}

func TestWithoutItsDiskItEstimatesButTakesNoLabResult(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(2 * time.Hour)
	blocker := filepath.Join(p.settings.State, "checkpoint")
	check(t, errors.Join(os.Remove(blocker), os.Mkdir(blocker, 0o700)))
	p.refused(Unsaved, "cannot be saved", func() error {
		_, _, err := p.AddLab([]LabResult{composite(p.now.Add(-step), 215)})
		return err
	})
	p.refused(Unsaved, "nothing was reset", p.Reset)
	p.now = p.now.Add(step)
	if receipt, err := p.Add(Batch{Series: sound(p.now)}); err != nil || receipt.Saved || !strings.Contains(p.problems(), "cannot be saved") {
		t.Errorf("saved %v, error %v, problems %q", receipt.Saved, err, p.problems())
	}
	p.expect(Now, sensor.OK, 200)

	check(t, os.Remove(blocker))
	p.Maintain()
	if problems := p.problems(); problems != "" {
		t.Error(problems)
	}
	p.crash()
	if a := p.expect(Now, sensor.OK, 200); a.Age != 0 {
		t.Errorf("the readings from the time without a disk are gone: the age is %v", a.Age)
	}
}

func TestATargetThatRestsKeepsItsState(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	want := p.corrected()

	other, models := servertest.Model(), p.settings.Models
	other.Target.Name = "TSS"
	p.settings.Models = []string{servertest.Write(t, other)}
	p.crash()
	p.settings.Models = models
	check(t, os.Remove(models[0])) // its model rests with it
	p.crash()
	p.expect(Now, sensor.OK, want)
}
