package reports_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/results"
)

// The runs of this file are made up. Their figures only need to differ from one another.

var campaignStart = time.Date(2024, 3, 11, 23, 0, 0, 0, time.UTC) // midnight in Berlin

func hoursIn(from, to float64) datasets.Period {
	at := func(hours float64) time.Time { return campaignStart.Add(time.Duration(hours * float64(time.Hour))) }
	return datasets.Period{Start: at(from), End: at(to)}
}

// maker draws the figures of a run.
type maker struct{ *rand.Rand }

func newMaker() maker { return maker{rand.New(rand.NewPCG(1, 2))} }

func (m maker) near(size float64) evaluation.Figure {
	return evaluation.Figure(size * math.Exp(0.15*m.NormFloat64()))
}

func (m maker) figures(n int, size float64) []evaluation.Figure {
	figures := make([]evaluation.Figure, n)
	for i := range figures {
		figures[i] = m.near(size)
	}
	return figures
}

func (m maker) spread(size float64) evaluation.Spread {
	return evaluation.SpreadOf(m.figures(20, size))
}

func dailyWave(hours float64) float64 { return 1 + 0.4*math.Sin(hours*2*math.Pi/24) }

func (m maker) timeline(n int, hours, size float64) []results.TimePoint {
	moments := make([]results.TimePoint, n)
	for i := range moments {
		at := hours * float64(i) / float64(n)
		moments[i] = results.TimePoint{Time: hoursIn(at, at).Start, Value: m.near(size * dailyWave(at))}
	}
	return moments
}

func (m maker) channel(name, unit string, size float64) results.Channel {
	return results.Channel{
		Name: name, Unit: unit, Probe: name, Values: m.spread(size), Availability: 0.973, Readings: 10080,
		Counts: []results.Count{{Kind: "spike", Count: 12}}, Timeline: m.timeline(300, 504, size),
		Gaps: []datasets.Period{hoursIn(100, 108)}, Faults: []results.Fault{{Kind: "stuck", Period: hoursIn(200, 215)}},
	}
}

func fullRun() *results.Run {
	m := newMaker()
	spectrum := results.Spectrum{Name: "spectrum", Unit: "1/m"}
	for nm := 200.0; nm <= 700; nm += 10 {
		spectrum.Wavelengths, spectrum.Values = append(spectrum.Wavelengths, nm), append(spectrum.Values, m.spread(4e6/nm/nm))
	}
	return &results.Run{
		Format: results.Format, Version: "v1.2.3", Name: "spring", Simulated: true, Timezone: "Europe/Berlin",
		Warnings: []results.Warning{{Kind: results.WarnReading, Message: "scada.csv has 3 broken rows."}},
		Targets:  []results.Target{m.target("COD", 170), m.target("NH4-N", 10)},
		Data: results.Data{
			Period: hoursIn(0, 504), Step: datasets.Duration(3 * time.Minute), Steps: 10080,
			Channels: []results.Channel{m.channel("flow", "l/s", 130), m.channel("pH", "", 7.4), m.channel("spectrum", "1/m", 32)},
			Spectra:  []results.Spectrum{spectrum},
			Rain:     []datasets.Period{hoursIn(50, 70), hoursIn(400, 412)}, Excluded: []datasets.Period{hoursIn(300, 306)},
		},
		Files:   []results.File{{Path: "data/scada.csv", Role: results.LoggerFile, SHA256: strings.Repeat("5e", 32), Rows: 10080, Format: datasets.Format{Separator: ";"}}},
		JobFile: "job.toml", JobText: "[[targets]]\nname = \"COD\"\n", Job: []byte(`{"timezone":"Europe/Berlin"}`),
	}
}

// minimalRun has one method, one input, no spectra and no extras.
func minimalRun() *results.Run {
	run := fullRun()
	run.Simulated, run.Warnings, run.Targets = false, nil, run.Targets[:1]
	flow := run.Data.Channels[0]
	flow.Counts, flow.Gaps, flow.Faults = nil, nil, nil
	run.Data = results.Data{Period: run.Data.Period, Step: run.Data.Step, Steps: run.Data.Steps, Channels: []results.Channel{flow}}
	t := &run.Targets[0]
	only := *t.Chosen()
	only.Inputs, only.Method, only.Kind, only.Tuning = "all", "mlr", results.KindRegressor, evaluation.Tuning{Lineup: evaluation.Lineup{{Method: "mlr"}}}
	only.Contrast, only.Importances, only.Weights = nil, nil, nil
	mean := t.Candidates[len(t.Candidates)-1]
	mean.Contrast = nil
	t.Candidates, t.Sets = []results.Candidate{only, mean}, []results.InputSet{{Name: "all", Inputs: []string{"flow"}, Probes: []string{"flow"}}}
	t.Model = results.Model{File: t.Model.File, Reason: "it is the only candidate", Probes: []string{"flow"}}
	t.Warnings, t.Selection, t.Next, t.Samples.LeftOut, t.Samples.Suspect = nil, nil, results.NextSteps{}, nil, nil
	t.Trust = results.Trust{Series: t.Trust.Series[:5], Level: 0.9, Coverage: 0.8, Width: 50}
	return run
}

func undefinedRun() *results.Run {
	run := fullRun()
	visit(run, func(f *evaluation.Figure) { *f = evaluation.Undefined() })
	return run
}

var hostileNames = []string{
	`<script>alert(1)</script>`, `"><img src=x onerror=alert(1)>`, `=1+1`, `../x`, `$x$`, `</svg>&amp;%s{{.}}`,
	strings.Repeat("Zulaufleitfähigkeit", 12), `化学需氧量`, `الأكسجين`,
}

// hostileRun has one of the hostile names, in turn, for every text that a user's files can reach.
func hostileRun() *results.Run {
	run := fullRun()
	run.Targets = run.Targets[:1]
	renamed := map[string]string{}
	visit(run, func(text *string) {
		if _, known := renamed[*text]; !known {
			renamed[*text] = fmt.Sprintf("%s %d", hostileNames[len(renamed)%len(hostileNames)], len(renamed))
		}
		*text = renamed[*text]
	})
	return run
}

// wideRun has 40 channels, and a reference probe in place of the lab.
func wideRun() *results.Run {
	run, m := fullRun(), newMaker()
	run.Targets, run.Data.Channels = run.Targets[:1], nil
	t := &run.Targets[0]
	var names []string
	for i := range 40 {
		names = append(names, fmt.Sprintf("channel %d", i+1))
		run.Data.Channels = append(run.Data.Channels, m.channel(names[i], "mg/l", math.Pow(10, float64(i%14-6))))
	}
	t.Model.Probes, t.Selection.Ranking = names, m.ranking(names, 20)
	t.Samples.Source, t.Samples.Composite, t.Trust.Series = results.ReferenceProbe, 0, m.predictions(1000, 170)
	return run
}

// visit calls f with every value of type T that can be reached from the pointer.
func visit[T any](pointer any, f func(*T)) {
	walk(reflect.ValueOf(pointer), func(v reflect.Value) {
		if v.Type() == reflect.TypeFor[T]() {
			f(v.Addr().Interface().(*T))
		}
	})
}

// walk calls f with every value that can be set, the inner ones first.
func walk(v reflect.Value, f func(reflect.Value)) {
	switch v.Kind() {
	case reflect.Pointer:
		walk(v.Elem(), f)
	case reflect.Slice:
		for i := range v.Len() {
			walk(v.Index(i), f)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() {
				walk(v.Field(i), f)
			}
		}
	}
	if v.CanSet() {
		f(v)
	}
}
