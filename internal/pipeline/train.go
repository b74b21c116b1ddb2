// Package pipeline runs a training job: it wires the stages from a campaign's
// samples to the files of a run folder.
package pipeline

import (
	"context"
	"encoding/json"
	"io"
	"path/filepath"

	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/internal/version"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports"
	"github.com/softsensor/softsensor/reports/results"
)

// Listener hears how a job gets on. Its methods are called one at a time.
type Listener interface {
	// Note reports a guess or a warning.
	Note(message string)
	// Progress gives the share of the work that is done, and what is being worked on.
	Progress(share float64, activity string)
}

// Train runs the job and writes the run folder.
func Train(ctx context.Context, j *job.Job, out string, listener Listener) (*results.Run, error) {
	t, err := start(ctx, j, out, listener)
	if err != nil {
		return nil, err
	}
	t.progress.plan(t.studies, Shard{Index: 1, Count: 1}, true)
	outcomes := make([]*outcome, len(t.studies))
	for i, s := range t.studies {
		if outcomes[i], err = s.run(ctx); err != nil {
			return nil, err
		}
	}
	run, err := t.results(outcomes)
	if err != nil {
		return nil, err
	}
	t.progress.working("writing the report")
	if err := t.folder.Publish(ctx, t.files(run, outcomes)); err != nil {
		return nil, err
	}
	t.progress.finish()
	return run, t.cache.Prune()
}

// training is a job whose data has been read and checked.
type training struct {
	*campaign.Campaign
	survey   *campaign.Survey
	folder   *runfolder.Folder
	cache    *runfolder.Cache
	progress *progress
	studies  []*study
}

// outcome is what the study of one target yields.
type outcome struct {
	target      results.Target
	model       *sensor.Model
	predictions []results.Prediction
	unsteady    string               // why the model is not as steady as its test figures; a clause
	baselines   map[string][]float64 // their estimates of the test samples, by name
}

func start(ctx context.Context, j *job.Job, out string, listener Listener) (*training, error) {
	t := &training{progress: &progress{listener: listener}}
	var err error
	if err = runfolder.Check(out); err != nil {
		return nil, err
	}
	t.progress.working("reading the files")
	if t.Campaign, err = campaign.Open(ctx, j); err != nil {
		return nil, err
	}
	t.progress.tell(t.Notes, t.Warnings)
	t.progress.working("cleaning and aligning")
	if t.survey, err = t.Align(ctx); err != nil {
		return nil, err
	}
	for _, target := range t.survey.Targets {
		s, err := newStudy(ctx, t, target)
		if err != nil {
			return nil, err
		}
		t.studies = append(t.studies, s)
	}
	if t.folder, err = runfolder.Claim(out); err != nil {
		return nil, err
	}
	t.cache = t.folder.Cache()
	return t, nil
}

func (t *training) results(outcomes []*outcome) (*results.Run, error) {
	run := &results.Run{
		Format: results.Format, Version: version.String(), Name: t.Job.Name, Simulated: t.Job.Simulated, Timezone: t.Job.Timezone,
		Warnings: t.Warnings, Data: t.survey.Data, Files: t.Files, JobFile: filepath.Base(t.Job.Path()), JobText: t.Job.Text(),
	}
	if run.Simulated {
		simulated := results.Warning{Kind: results.WarnSimulated, Serious: true, Message: "The data are simulated. The figures show how the tool works, and say nothing about a real plant."}
		run.Warnings = append([]results.Warning{simulated}, run.Warnings...)
	}
	var names []string
	for _, o := range outcomes {
		names = append(names, o.target.Name)
	}
	for i, file := range runfolder.ModelFiles(names) {
		outcomes[i].target.Model.File = file
		run.Targets = append(run.Targets, outcomes[i].target)
	}
	resolved := *t.Job
	resolved.Step = t.Plan.Step
	var err error
	run.Job, err = json.Marshal(resolved)
	return run, err
}

// files lists results.json last, since it is what makes the folder a finished run.
func (t *training) files(run *results.Run, outcomes []*outcome) []runfolder.File {
	var files []runfolder.File
	var predictions [][]results.Prediction
	for _, o := range outcomes {
		files = append(files, runfolder.File{Name: o.target.Model.File, Write: o.model.Write})
		predictions = append(predictions, o.predictions)
	}
	files = append(files, runfolder.CampaignFiles(t.Campaign, predictions)...)
	return append(files,
		runfolder.File{Name: runfolder.Summary, Write: func(w io.Writer) error { return reports.WriteSummary(w, run) }},
		runfolder.File{Name: runfolder.Predictions, Write: func(w io.Writer) error { return reports.WritePredictions(w, run, predictions) }},
		runfolder.File{Name: runfolder.Report, Write: func(w io.Writer) error { return reports.WriteHTML(w, run) }},
		runfolder.File{Name: runfolder.Results, Write: run.Write},
	)
}
