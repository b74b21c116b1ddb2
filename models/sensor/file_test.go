package sensor_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

func written(tb testing.TB, model *sensor.Model, loggers []*datasets.Readings) string {
	tb.Helper()
	var file strings.Builder
	if err := errors.Join(model.Seal(loggers), model.Write(&file)); err != nil {
		tb.Fatal(err)
	}
	return file.String()
}

var checksumField = regexp.MustCompile(`"checksum":"[^"]*"`)

// withChecksum follows the manual to give any JSON the checksum that it needs.
func withChecksum(file string) string {
	var compact bytes.Buffer
	if json.Compact(&compact, []byte(file)) != nil {
		return file
	}
	blank := checksumField.ReplaceAllString(compact.String(), `"checksum":""`)
	return strings.Replace(blank, `"checksum":""`, fmt.Sprintf(`"checksum":"sha256:%x"`, sha256.Sum256([]byte(blank))), 1)
}

func TestWhiteSpaceMayChange(t *testing.T) {
	model := withHistory(plainModel())
	model.Origin.Inputs = `a "name", with {signs}: \ and "checksum":""`
	file := written(t, model, eventfulLog())
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(file), "", "\t"); err != nil {
		t.Fatal(err)
	}
	want := replay(t, model, eventfulLog(), eventfulLab())
	for _, variant := range []string{file, indented.String(), "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n")} {
		loaded := must(sensor.Read(strings.NewReader(variant)))
		sameEstimates(t, replay(t, loaded, eventfulLog(), eventfulLab()), want)
		var again strings.Builder
		if err := loaded.Write(&again); err != nil || again.String() != file {
			t.Errorf("written again, the file differs (%v)", err)
		}
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	file := strings.TrimSpace(written(t, plainModel(), eventfulLog()))
	for n := range len(file) {
		if _, err := sensor.Read(strings.NewReader(file[:n])); !errors.Is(err, sensor.ErrCutOff) {
			t.Fatalf("cut after %d bytes: %v", n, err)
		}
	}
}

func TestFilesAreRefusedWithTheReason(t *testing.T) {
	file := written(t, plainModel(), eventfulLog())
	unchecked, _, _ := strings.Cut(file, `"check_readings": [`)
	edit := func(from, to string) string {
		if !strings.Contains(file, from) {
			t.Fatalf("the file has no %s", from)
		}
		return strings.Replace(file, from, to, 1)
	}
	for name, c := range map[string]struct {
		file string
		want error
		says string
	}{
		"a table":            {"time,COD\n", sensor.ErrNotModel, ""},
		"other JSON":         {`{"format": 1, "candidates": []}`, sensor.ErrNotModel, ""},
		"zeros at the end":   {file[:900] + strings.Repeat("\x00", 500), sensor.ErrCutOff, ""},
		"a number changed":   {edit(`"base":45`, `"base":46`), sensor.ErrAltered, "checksum"},
		"a space in a name":  {edit(`"COD"`, `"COD "`), sensor.ErrAltered, "checksum"},
		"no checksum":        {edit(`"checksum"`, `"sum"`), sensor.ErrAltered, "checksum"},
		"broken JSON":        {edit(`"base":45`, `"base":4 5`), sensor.ErrAltered, "byte"},
		"twice":              {file + file, sensor.ErrAltered, "follows"},
		"newer":              {`{"format": 2, "checksum": {}}`, sensor.ErrNewer, "format 2"},
		"a new limit":        {withChecksum(edit(`"max":4000`, `"max":4000,"rate":9`)), sensor.ErrNewer, `"rate"`},
		"a new term":         {withChecksum(edit(`"intercept":-20`, `"intercept":-20,"cap":900`)), sensor.ErrNewer, `"cap"`},
		"other arithmetic":   {withChecksum(edit(`"intercept":-20`, `"intercept":-20.01`)), sensor.ErrInvalid, "check 1: estimate 1"},
		"another fallback":   {withChecksum(edit(`[0.4]`, `[0.401]`)), sensor.ErrInvalid, "estimate 2"},
		"an unknown method":  {withChecksum(edit(`"mlr"`, `"oracle"`)), sensor.ErrInvalid, "oracle"},
		"a missing input":    {withChecksum(edit(`["conductivity"]`, `["pH"]`)), sensor.ErrInvalid, `tier 1: member 1 (mlr): input "pH"`},
		"a negative width":   {withChecksum(edit(`"base":45`, `"base":-1`)), sensor.ErrInvalid, "interval"},
		"an unstable filter": {withChecksum(edit(`"phi":0.5`, `"phi":1`)), sensor.ErrInvalid, "forecast"},
		"no checks":          {withChecksum(unchecked + `"checksum": ""}`), sensor.ErrInvalid, "check readings"},
		"countless tiers":    {withChecksum(edit(`"tiers": [`, `"tiers": [`+strings.Repeat("{},", 1<<19))), sensor.ErrInvalid, "parts"},
	} {
		if _, err := sensor.Read(strings.NewReader(c.file)); !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := sensor.Read(strings.NewReader(withChecksum(edit(`"intercept":-20`, `"intercept":-20.000000001`)))); err != nil {
		t.Errorf("a difference in the last digits: %v", err)
	}
}

func TestOnlyASealedModelIsWritten(t *testing.T) {
	model := plainModel()
	var file bytes.Buffer
	if err := model.Write(&file); err == nil {
		t.Error("a model without checks was written")
	}
	if err := model.Seal([]*datasets.Readings{eventfulLog()[0].Before(monday.Add(-day))}); err == nil {
		t.Error("sealed without readings")
	}
	written(t, model, eventfulLog())
	model.Profile.WorkingDay++
	if err := model.Write(&file); err == nil || file.Len() > 0 {
		t.Error("a model that was changed after sealing was written")
	}
}

// exercise runs a model that was accepted, which must keep the promises of an estimate.
func exercise(t *testing.T, s *sensor.Sensor) {
	start, _ := sensor.FirstCheck(s.Model())
	for i := range 5 {
		now := start.Add(time.Duration(i) * min(s.Model().Plan.Step.Std(), day))
		for _, column := range s.Model().Plan.Columns() {
			_ = s.Push(now, column.Name, float64(50+i)) // derived columns are refused
		}
		e := s.Estimate(now)
		if finite := math.Abs(e.Value) <= math.MaxFloat64; finite == (e.Status == sensor.Invalid) {
			t.Errorf("got %+v", e)
		}
		e.ProbabilityAbove(100)
		_, _ = s.AddLab(sensor.LabResult{Period: instant(now), Value: 100})
		_, _ = s.Forecast(time.Hour)
	}
	s.Estimate(start.Add(400 * day))
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, withHistory(plainModel()), eventfulLog()))
	c := shortCampaign(f)
	for _, method := range methods.All() {
		f.Add(written(f, c.model(c.tier(method.Name, "spectrum", "flow")), c.loggers))
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, variant := range []string{file, withChecksum(file)} {
			if model, err := sensor.Read(strings.NewReader(variant)); err == nil {
				exercise(t, must(sensor.New(model)))
			}
		}
	})
}

var (
	jsonValue = regexp.MustCompile(`-?\d[\d.e+-]*|"\d+[hms][0-9hms]*"|\[[^][{}]*\]|\{[^][{}]*\}`)
	oddValues = []string{`0`, `-1`, `1e308`, `1e-308`, `2147483647`, `null`, `[]`, `{}`, `[null]`, `"1ns"`, `"0s"`, `"-1h"`, `"2000000h"`}
)

// Random bytes seldom reach the checks behind the decoder, so each value also takes each odd one in turn.
func TestOddValuesBehindTheChecksum(t *testing.T) {
	file := written(t, withHistory(plainModel()), eventfulLog())
	parts, _, _ := strings.Cut(file, `"check_readings": [`)
	accepted := 0
	for _, at := range jsonValue.FindAllStringIndex(parts, -1) {
		for _, odd := range oddValues {
			if model, err := sensor.Read(strings.NewReader(withChecksum(file[:at[0]] + odd + file[at[1]:]))); err == nil {
				accepted++
				exercise(t, must(sensor.New(model)))
			}
		}
	}
	if accepted == 0 {
		t.Error("no variant got as far as the runtime")
	}
}
