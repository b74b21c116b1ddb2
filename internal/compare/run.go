package compare

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// run is an opened run folder.
type run struct {
	*results.Run
	name     string // unique in the comparison
	folder   string
	campaign *runfolder.Campaign
	calendar *features.Calendar
	periods  periods
	targets  []*target
	loggers  []*datasets.Readings // those that have been read
	common   map[string]string    // the comparison's name for each of its channels
}

// target is one target of one run.
type target struct {
	*results.Target
	run       *run
	stored    runfolder.Target
	model     *sensor.Model
	samples   []campaign.Sample
	own       []float64  // by sample: the estimate of its own model in the test period, and NaN before it
	toCommon  conversion // to the comparison's unit
	described comparison.CampaignTarget
}

func openAll(ctx context.Context, folders []string) ([]*run, error) {
	var runs []*run
	var seen []os.FileInfo
	for _, folder := range folders {
		info, err := os.Stat(folder)
		switch {
		case errors.Is(err, os.ErrNotExist):
			return nil, fmt.Errorf("there is no folder %s; name the folders that train wrote with --out", folder)
		case err != nil:
			return nil, err
		case !info.IsDir():
			return nil, fmt.Errorf("%s is a file; name the folders that train wrote with --out", folder)
		}
		if i := slices.IndexFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }); i >= 0 {
			return nil, fmt.Errorf("%s and %s are the same folder; name each run once", folders[i], folder)
		}
		r, err := open(ctx, folder)
		if err != nil {
			return nil, err
		}
		runs, seen = append(runs, r), append(seen, info)
	}
	nameRuns(runs)
	return runs, nil
}

func open(ctx context.Context, folder string) (*run, error) {
	r := &run{folder: folder, common: map[string]string{}}
	var err error
	if r.Run, err = runfolder.ReadResults(folder); err != nil {
		return nil, err
	}
	if r.campaign, err = runfolder.ReadCampaign(folder, r.Run); err != nil {
		return nil, err
	}
	if r.calendar, err = r.campaign.Plan.Calendar(); err != nil {
		return nil, err
	}
	if r.periods, err = periodsOf(r.Run, r.calendar.Zone()); err != nil {
		return nil, runfolder.Damaged(filepath.Join(folder, runfolder.Results), err)
	}
	r.loggers = make([]*datasets.Readings, len(r.campaign.Loggers))
	for i := range r.Targets {
		t := &target{Target: &r.Targets[i], run: r, stored: r.campaign.Targets[i]}
		if t.samples, t.own, err = r.campaign.Samples(ctx, i); err != nil {
			return nil, err
		}
		if err := t.loadModel(); err != nil {
			return nil, err
		}
		r.targets = append(r.targets, t)
	}
	return r, nil
}

func (t *target) loadModel() error {
	if !filepath.IsLocal(t.Model.File) {
		return runfolder.Damaged(filepath.Join(t.run.folder, runfolder.Results), errors.New("it names a model outside the folder"))
	}
	path := filepath.Join(t.run.folder, t.Model.File)
	file, err := os.Open(path)
	if err != nil {
		return runfolder.Damaged(path, err)
	}
	defer file.Close()
	if t.model, err = sensor.Read(file); err != nil {
		return runfolder.Damaged(path, err)
	}
	sameFiles := slices.EqualFunc(t.model.Origin.Files, t.run.Files, func(a sensor.SourceFile, b results.File) bool { return a.SHA256 == b.SHA256 })
	if origin := t.model.Origin; !sameFiles || t.model.Target.Name != t.Name || origin.Inputs+"/"+origin.Method != t.Chosen().Name() {
		return runfolder.Damaged(path, errors.New("it is from another run than "+runfolder.Results))
	}
	return nil
}

// nameRuns tells campaigns of one name apart by their folders, or else by their places on the command line.
func nameRuns(runs []*run) {
	for _, r := range runs {
		if r.name = r.Name; r.name == "" {
			r.name = r.folderName()
		}
	}
	rename := func(name func(i int, r *run) string) bool {
		count := map[string]int{}
		for _, r := range runs {
			count[r.name]++
		}
		for i, r := range runs {
			if count[r.name] > 1 {
				r.name = name(i, r)
			}
		}
		return len(count) < len(runs)
	}
	rename(func(_ int, r *run) string {
		if r.name == r.folderName() {
			return r.name
		}
		return fmt.Sprintf("%s (%s)", r.name, r.folderName())
	})
	for again := true; again; {
		again = rename(func(i int, r *run) string { return fmt.Sprintf("%s #%d", r.name, i+1) })
	}
}

func (r *run) folderName() string {
	if path, err := filepath.Abs(r.folder); err == nil {
		return filepath.Base(path)
	}
	return filepath.Base(r.folder)
}

// readingsFor returns the loggers that a plan reads, and nil for the others.
func (r *run) readingsFor(ctx context.Context, plan *features.Plan) ([]*datasets.Readings, error) {
	loggers := make([]*datasets.Readings, len(r.loggers))
	for _, signal := range plan.Signals {
		if r.loggers[signal.Logger] == nil {
			readings, err := r.campaign.Readings(ctx, signal.Logger)
			if err != nil {
				return nil, err
			}
			r.declareUnits(signal.Logger, readings.Channels)
			r.loggers[signal.Logger] = readings
		}
		loggers[signal.Logger] = r.loggers[signal.Logger]
	}
	return loggers, nil
}

// declareUnits gives a column without a unit the one that the job states for it.
func (r *run) declareUnits(logger int, channels []datasets.Channel) {
	for _, signal := range r.campaign.Plan.Signals {
		for j, channel := range channels {
			if signal.Logger == logger && channel.Unit == "" && loggers.ColumnOf(channel) == signal.Column {
				channels[j].Unit = signal.Unit
			}
		}
	}
}

// hasReadings is false for a signal of which cleaning left nothing.
func (r *run) hasReadings(signal *features.Signal) bool {
	return !slices.ContainsFunc(r.Data.Channels, func(c results.Channel) bool { return c.Name == signal.Name && c.Values.N == 0 })
}
