package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"mime/multipart"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

func sameSteps(t *testing.T, got []step, want []sensor.Estimate, limit float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d steps, want %d", len(got), len(want))
	}
	for i, e := range want {
		s := got[i]
		a := fmt.Sprint(s.Time.Unix(), s.Estimate, s.Lower, s.Upper, s.Load, s.AboveLimit, s.Status, s.Reason, *s.Class, s.Wet)
		if b := fmt.Sprint(e.Time.Unix(), e.Value, e.Lower, e.Upper, e.Load, e.ProbabilityAbove(limit), e.Status, e.Reason, e.Class, e.Wet); a != b {
			t.Fatalf("step %d:\n got %s\nwant %s", i, a, b)
		}
	}
}

func TestABatchGivesTheLibrarysSteps(t *testing.T) {
	var rows []row
	loggers := servertest.Loggers(24)
	for _, logger := range loggers {
		for i, at := range logger.Times {
			r := row{Time: moment{at}, Values: map[string]number{"weather": 1}}
			for j, channel := range logger.Channels {
				r.Values[channel.Name] = number(logger.Rows[i][j])
			}
			rows = append(rows, r)
		}
	}
	body, err := json.Marshal(rows)
	check(t, err)
	c := newClient(t, "", servertest.Model())
	got := fetch[receipt](c, "POST /v1/readings?steps&final&limit=220", string(body))
	want := servertest.Replay(t, servertest.Model(), loggers)
	sameSteps(t, got.Targets[0].Steps, want, 220)
	if fmt.Sprint(got.Ignored) != "[weather]" || got.Saved {
		t.Errorf("ignored %v, saved %v", got.Ignored, got.Saved)
	}
	sameSteps(t, []step{fetch[estimate](c, "GET /v1/estimates/COD?at=readings&limit=9", "").step}, want[len(want)-1:], 9)
	c.expect("GET /v1/estimates/COD", "", 200, `"estimate":null`, `"status":"invalid"`, "at=readings")
	c.expect("POST /v1/readings", string(body), 409, "/v1/reset")
	c.expect("POST /v1/reset", "", 200)
	sameSteps(t, fetch[receipt](c, "POST /v1/readings?steps&final", string(body)).Targets[0].Steps, want, math.NaN())
}

// loggerFile writes readings as a logger would, with a clock in the zone.
func loggerFile(logger *datasets.Readings, zone *time.Location) string {
	var file strings.Builder
	file.WriteString("Time")
	for _, channel := range logger.Channels {
		file.WriteString(";" + channel.Name)
	}
	for i, at := range logger.Times {
		file.WriteString(at.In(zone).Format("\n2006-01-02 15:04"))
		for _, value := range logger.Rows[i] {
			file.WriteString(strings.Replace(fmt.Sprint(";", value), ".", ",", 1))
		}
	}
	return file.String() + "\n"
}

// form takes field names and files in turn.
func (c *client) form(parts ...string) string {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(parts); i += 2 {
		file, err := form.CreateFormFile(parts[i], fmt.Sprintf("log%d.csv", i/2+1))
		check(c.t, err)
		_, err = file.Write([]byte(parts[i+1]))
		check(c.t, err)
	}
	check(c.t, form.Close())
	c.header.Set("Content-Type", form.FormDataContentType())
	return body.String()
}

func TestFilesAreReadAsTheirLoggersWere(t *testing.T) {
	loggers := servertest.Loggers(24)
	probes, meter := loggerFile(loggers[0], time.UTC), loggerFile(loggers[1], time.FixedZone("", 3600))
	c := newClient(t, "", servertest.Model())
	got := fetch[receipt](c, "POST /v1/readings?steps", c.form("file", meter, "file", probes))
	sameSteps(t, got.Targets[0].Steps, servertest.Replay(t, servertest.Model(), loggers), math.NaN())

	c = newClient(t, "", servertest.Model())
	c.expect("POST /v1/readings", strings.ReplaceAll(probes, "\n", ""), 422, "--data-binary")
	got = fetch[receipt](c, "POST /v1/readings?steps", probes)
	sameSteps(t, got.Targets[0].Steps, servertest.Replay(t, servertest.Model(), loggers[:1]), math.NaN())
	c.expect("POST /v1/readings", meter, 200, "send old readings of all loggers in one request")
	c.expect("POST /v1/readings", c.form("file", "no table"), 422, `"log1.csv`)
	c.expect("POST /v1/readings", c.form("file", probes)[:200], 400, "cut off")
}

func TestFilesThatPredictLeavesOutAreLeftOut(t *testing.T) {
	loggers := servertest.Loggers(24)
	const sheet, foreign = "time,CSB,LF,BSB\n2024-03-04 02:02,200,4,90\n", "time,CSB\n2024-03-04 02:02,200\n"
	c := newClient(t, "", servertest.Model())
	c.expect("POST /v1/readings", c.form("file", foreign), 422, "log1.csv: left out")
	got := fetch[receipt](c, "POST /v1/readings?steps", c.form("file", sheet, "file", loggerFile(loggers[0], time.UTC), "file", "time,LF\n"))
	sameSteps(t, got.Targets[0].Steps, servertest.Replay(t, servertest.Model(), loggers[:1]), math.NaN())
	if said := fmt.Sprint(got.Warnings); !strings.Contains(said, "-F 1=@log1.csv") || !strings.Contains(said, "log3.csv: left out, because it has no rows") {
		t.Errorf("warnings %s", said)
	}
}

func TestEachModelOfAJobGetsItsOwnProbeOfTwoThatAreNamedAlike(t *testing.T) {
	twin := func(target, name string, logger int) *sensor.Model {
		model := servertest.Model()
		model.Sources = []sensor.Source{{Channels: []string{"LF", "pH"}}, {Channels: []string{"LF", "K"}}}
		model.Target.Name, model.Plan.Signals, model.Plan.Weather = target, []features.Signal{servertest.Signal(name, "LF", "")}, nil
		model.Plan.Signals[0].Logger, model.Tiers = logger, []sensor.Tier{servertest.Tier(0, []string{name}, 1)}
		return model
	}
	c := newClient(t, "", twin("COD", "LF", 0), twin("TSS", "LF2", 1))
	expect := func(got receipt, cod, tss number) {
		t.Helper()
		if a, b := got.Targets[0], got.Targets[1]; a.Latest.Estimate != cod || b.Latest.Estimate != tss || a.Repeated+b.Repeated > 0 {
			t.Errorf("%+v", got)
		}
	}
	expect(fetch[receipt](c, "POST /v1/readings", `{"time": "2024-03-04T09:55:00Z", "values": {"LF": 100, "LF2": 300}}`), 100, 300)
	expect(fetch[receipt](c, "POST /v1/readings", c.form("file", "time,LF,pH\n2024-03-04 10:00,110,7\n", "file", "time,LF,K\n2024-03-04 10:00,310,9\n")), 110, 310)
}

func TestAUnitThatTheModelCannotConvert(t *testing.T) {
	model := servertest.Model()
	model.Plan.Signals = append(model.Plan.Signals, servertest.Signal("pH", "pH", ""), servertest.Signal("level", "level", ""))
	c := newClient(t, "", model)
	c.expect("POST /v1/readings", `{"values": {"pH": -35, "flow": 300}, "units": {"pH": "mV"}}`, 422, "mV is a unit of voltage")
	c.expect("POST /v1/readings", "time,Trübung,LF,pH [mV]\n2024-03-04 10:00,60,400,-35\n", 422, "mV is a unit of voltage")
	c.expect("POST /v1/readings", `{"values": {"pH": 7.5}, "units": {"pH": "pH"}}`, 200, `"warnings":[]`)
	c.expect("POST /v1/readings", `{"values": {"level": 80}, "units": {"level": "cm"}}`, 200, "level had no unit in training")
}

func TestLoggersWithLikeColumnsStayApart(t *testing.T) {
	model := servertest.Model()
	model.Sources = []sensor.Source{{Channels: []string{"Wert"}}, {Channels: []string{"Wert"}}}
	model.Plan.Signals, model.Plan.Weather = model.Plan.Signals[:2], nil
	model.Plan.Signals[0].Column, model.Plan.Signals[1].Column, model.Plan.Signals[1].Logger = "Wert", "Wert", 1
	c := newClient(t, "", model)
	file := func(value string) string {
		return "time,Wert\n2024-03-04 10:00," + value + "\n2024-03-04 10:05," + value + "\n"
	}
	c.expect("POST /v1/readings", c.form("file", file("60")), 422, "loggers 1 and 2 alike")
	c.expect("POST /v1/readings", c.form("2", file("400"), "1", file("60")), 200, `"estimate":200,`)
}

func opticalModel(t *testing.T) *sensor.Model {
	model := servertest.Model()
	signal := servertest.Signal("spectrum", "spectrum", "")
	signal.Wavelengths = []float64{250, 260, 270}
	model.Target.Name, model.Plan.Signals, model.Plan.Weather = "TOC", []features.Signal{signal}, nil
	model.Tiers = []sensor.Tier{servertest.Tier(0, make([]string, 3), 1, 10, 100)}
	transform, err := spectra.Fit(spectra.Raw, spectra.Options{}, signal.Wavelengths, [][]float64{{1, 2, 3}})
	check(t, err)
	inputs := &model.Tiers[0].Members[0].Inputs
	inputs.Scalars, inputs.Spectra = nil, []sensor.SpectrumInput{{Name: "spectrum", Transform: transform}}
	return model
}

func TestSpectraReachTheModelsThatUseThem(t *testing.T) {
	c := newClient(t, "", servertest.Model(), opticalModel(t))
	post := func(spectrum string, status int, words ...string) {
		t.Helper()
		c.now = c.now.Add(servertest.Step)
		c.expect("POST /v1/readings", `{"values": {"turbidity": 60, "LF": 400}, "spectra": {"spectrum": `+spectrum+`}}`, status, words...)
	}
	post(`{"values": [1, 2, 3]}`, 200, `"estimate":200,`, `"estimate":321,`)
	post(`{"wavelengths": [280, 260, 240], "values": [8, 4, 0]}`, 200, `"estimate":642,`)
	post(`{"values": [1, null, 3]}`, 200, `"estimate":642,`) // held, and not read as 0
	post(`{"values": [1, 2]}`, 422, "2 values for 3 wavelengths")
	post(`{"wavelengths": [250, 250, 270], "values": [1, 2, 3]}`, 422, "differ")
	post(`{"wavelengths": [200, 210, 220], "values": [1, 2, 3]}`, 422, "for TOC")
	c.expect("GET /v1/models/COD", "", 200, `"accepted":6,`)
	c.expect("GET /v1/estimates?limit=1", "", 400, "one limit cannot serve COD, TOC")
	c.expect("POST /v1/lab", `{"time": "2025-03-04T00:05:00Z", "value": 1}`, 422, "needs a target")
}
