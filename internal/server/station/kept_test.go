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

	"github.com/softsensor/softsensor/internal/recorded"
	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/internal/server/store"
	"github.com/softsensor/softsensor/models/sensor"
)

// A kept folder is never made again: a new version gets one of its own.
func TestTheKeptStateFolderOpens(t *testing.T) {
	const kept = "testdata/state1"
	if _, err := os.Stat(kept); errors.Is(err, fs.ErrNotExist) && recorded.Recording() {
		keepState(t, kept)
	}
	p := &plant{t: t, now: monday.Add(2*time.Hour + 3*step)}
	settings := Settings{Models: []string{filepath.Join(t.TempDir(), "COD.json")}, Wait: time.Minute, Now: func() time.Time { return p.now }}
	keeping(&settings)
	check(t, os.CopyFS(settings.State, os.DirFS(kept)))
	var err error
	p.Station, err = Open(settings) // without the model's file, so from its copy
	check(t, err)
	defer p.Close()

	// The result is 15 above the estimate, and the middle of its sample 80 minutes after the first step.
	const variance = 25 + 16*80.0/(24*60)
	const gain = variance / (variance + 100)
	if a := p.expect(Now, sensor.OK, 3*70+0.1*400-20+15*gain); math.Abs(a.Flow-150) > 1e-9 {
		t.Errorf("the flow is %v l/s", a.Flow)
	}
	if got, want := p.channels.names(), []string{"flow", "turbidity", "conductivity"}; !slices.Equal(got, want) {
		t.Errorf("channels %v, want %v", got, want)
	}
	outcomes, _, err := p.AddLab([]LabResult{composite(monday.Add(2*time.Hour-step), 190)})
	if check(t, err); outcomes[0] != sensor.LabCorrected {
		t.Errorf("outcome %s", outcomes[0])
	}
	p.live(step)
	p.expect(Now, sensor.OK, 200-10*gain)
}

// keepState stores what a kill leaves: a checkpoint with a lab result and queued readings, and a journal.
func keepState(t *testing.T, folder string) {
	p := newPlant(t, servertest.Model(), monday, keeping, func(s *Settings) { s.Channels = []Channel{{Name: "flow"}} })
	p.corrected()
	p.now = p.now.Add(3 * step)
	litres := one("flow", p.now, 150)
	litres.Unit = "l/s"
	p.add(EndOfFile, sound(p.now.Add(-2*step))...)
	p.add(Final, one("turbidity", p.now.Add(-step), nan))
	p.add(MoreToCome, one("turbidity", p.now, 70), one("conductivity", p.now, 400), litres)
	check(t, os.CopyFS(folder, os.DirFS(p.settings.State)))
}

func TestANewerStateFolderIsRefusedAndLeftAlone(t *testing.T) {
	const newer = `{"version":2,"targets":{}}`
	settings := Settings{Models: []string{servertest.Write(t, servertest.Model())}, State: t.TempDir()}
	folder, _, err := store.Open(settings.State)
	check(t, err)
	check(t, errors.Join(folder.Checkpoint([]byte(newer), nil), folder.Close()))
	for range 2 { // the first refusal frees the lock
		if _, err := Open(settings); err == nil || !strings.Contains(err.Error(), "version 2") {
			t.Errorf("error %v", err)
		}
	}
}
