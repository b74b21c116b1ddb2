package reports_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports"
	"github.com/softsensor/softsensor/reports/results"
)

func htmlOf(t testing.TB, run *results.Run) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := reports.WriteHTML(&out, run); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// bodyOf returns the report without its style sheet, and with plain spaces.
func bodyOf(t testing.TB, run *results.Run) string {
	t.Helper()
	_, body, _ := strings.Cut(string(htmlOf(t, run)), "<body>")
	return strings.ReplaceAll(body, "\u00a0", " ")
}

var debris = regexp.MustCompile(`.{0,60}(NaN|[+-]Inf|%!|ZgotmplZ|class="failure").{0,120}`)

func checkNoDebris(t *testing.T, body string) {
	t.Helper()
	for _, word := range []string{"NaN", "+Inf", "-Inf", "%!", "ZgotmplZ", `class="failure"`} {
		if strings.Contains(body, word) {
			t.Fatalf("the report has %q", debris.FindString(body))
		}
	}
}

// optionalParts are in the full run's report, and not in the minimal one's.
var optionalParts = []string{
	"Simulated data.", "<h4>Spectra</h4>", "not scored, and why", "lab value to check", "Faults of the probes",
	"last longest in elimination", "Error against the number of probes", "wavelength bands last longest", "Error against price",
	"Importance by wavelength", "relies on", "Blocked against shuffled", "Tuning curves", "Optimism", "candidates in one table",
	"Autocorrelation", "Cumulative periodogram", "Wet weather", "When probes fail", "With lab feedback", "Forecasts in",
	"Would more samples help?", "When to take the next samples",
}

func TestReportHasOnlyThePartsThatItHasFiguresFor(t *testing.T) {
	full, minimal := bodyOf(t, fullRun()), bodyOf(t, minimalRun())
	checkNoDebris(t, full+minimal)
	for _, part := range optionalParts {
		if inFull, inMinimal := strings.Contains(full, part), strings.Contains(minimal, part); !inFull || inMinimal {
			t.Errorf("%q: in the full report %t, in the minimal one %t", part, inFull, inMinimal)
		}
	}
}

func TestOnlySeriousWarningsComeFirst(t *testing.T) {
	run := fullRun()
	run.Warnings = append(run.Warnings, results.Warning{Kind: results.WarnClockShift, Serious: true, Message: "The lab is an hour off."})
	first, rest, _ := strings.Cut(bodyOf(t, run), `<section id="data">`)
	for text, wantFirst := range map[string]bool{
		"Simulated data.": true, "an hour off": true, "leaves the training range": true, "3 broken rows": false, "every third sample": false,
	} {
		if strings.Contains(first, text) != wantFirst || strings.Contains(rest, text) == wantFirst {
			t.Errorf("%q should be on the first screen: %t, and in one place only", text, wantFirst)
		}
	}
}

func TestModelWorseThanBaselineSaysSo(t *testing.T) {
	run := minimalRun()
	run.Targets[0].Verdict.Verdict, run.Targets[0].Verdict.Gain = evaluation.NoBetter, -0.35
	body := bodyOf(t, run)
	for _, want := range []string{"<b>35 %</b> more error", `class="card poor"`, "No better than a baseline", "Do not put this model into service"} {
		if !strings.Contains(body, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestMissedLimitIsMarked(t *testing.T) {
	run := minimalRun()
	if strings.Contains(bodyOf(t, run), "% !") {
		t.Error("a limit that holds is marked")
	}
	run.Targets[0].Verdict.Validation.Relative = 0.204
	if !strings.Contains(bodyOf(t, run), `class="n poor">20.4 % !<`) {
		t.Error("an error of 20.4 % is not marked as a miss")
	}
}

func TestSetsWithTheSameResultsAreDrawnOnce(t *testing.T) {
	run := minimalRun()
	target := &run.Targets[0]
	twin := target.Candidates[0]
	twin.Inputs, twin.Chosen = "selected", false
	target.Candidates = append(target.Candidates, twin)
	if !strings.Contains(bodyOf(t, run), "Input set “all” = “selected”") {
		t.Error("the two sets do not share their rows")
	}
	target.Candidates[2].Test.RMSE++
	if !strings.Contains(bodyOf(t, run), "Input set “selected”") {
		t.Error("a set with other results has no rows of its own")
	}
}

func TestNextSamplesSayWhatIsNew(t *testing.T) {
	for value, want := range map[evaluation.Figure]string{
		350: "flow = 350 l/s, sampled up to 240", 20: "flow = 20.0 l/s, sampled down to 60.0", 100: "seldom sampled: flow = 100 l/s",
	} {
		run := fullRun()
		run.Targets = run.Targets[:1]
		run.Targets[0].Next.Samples[0].Conditions[0].Value = value
		if !strings.Contains(bodyOf(t, run), "<td>Thu 14 Mar 2024 07:30, in rain</td><td>"+want+"</td>") {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestTimesAreInTheZoneOfTheRun(t *testing.T) {
	for zone, want := range map[string]string{
		"Europe/Berlin": "16 Mar 2024 04:00–06:00", "": "16 Mar 2024 03:00–05:00", "-04:00": "15 Mar 2024 23:00 to 16 Mar 2024 01:00",
	} {
		run := fullRun()
		run.Timezone = zone
		if !strings.Contains(bodyOf(t, run), want) {
			t.Errorf("in zone %q, the sample that was left out is not at %q", zone, want)
		}
	}
}

func TestTableWithoutTimesShowsRowsAndNoDates(t *testing.T) {
	run := fullRun()
	run.Files[0].Format.TimeLayout = "none"
	body := bodyOf(t, run)
	if strings.Contains(body, " Mar") || strings.Contains(body, "2024") {
		t.Error("the report shows made-up dates")
	}
	if want := "row 1 to row 16, mean"; !strings.Contains(body, want) {
		t.Errorf("the training period is not %q", want)
	}
}

func TestManyTargetsGetATableOfVerdicts(t *testing.T) {
	const want = `<td>TSS</td><td class="good">Fit for control</td>`
	run := fullRun()
	run.Targets[0].Name = "TSS"
	if strings.Contains(bodyOf(t, run), want) {
		t.Error("two cards need no table")
	}
	run.Targets = append(run.Targets, run.Targets[1])
	if !strings.Contains(bodyOf(t, run), want) {
		t.Error("three targets have no table")
	}
}

func TestUndefinedFiguresAreDashes(t *testing.T) {
	body := bodyOf(t, undefinedRun())
	checkNoDebris(t, body)
	if !strings.Contains(body, "<dt>Test error (RMSE)</dt><dd><b>–</b> </dd>") {
		t.Error("the test error is not a dash")
	}
	if strings.Contains(body, `class="chart"`) {
		t.Error("a chart is drawn without values")
	}
}

func TestStoredResultsGiveTheSameBytes(t *testing.T) {
	var stored bytes.Buffer
	if err := fullRun().Write(&stored); err != nil {
		t.Fatal(err)
	}
	read, err := results.Read(&stored)
	if err != nil {
		t.Fatal(err)
	}
	run := fullRun()
	if !bytes.Equal(htmlOf(t, run), htmlOf(t, read)) {
		t.Error("the report differs after the results were stored and read")
	}
	if !reflect.DeepEqual(run, fullRun()) {
		t.Error("writing the report changed the results")
	}
}

func TestAnyResultsGiveAWholeReport(t *testing.T) {
	checkNoDebris(t, bodyOf(t, &results.Run{}))
	checkNoDebris(t, bodyOf(t, &results.Run{Timezone: "Nowhere", Targets: []results.Target{{}, {Candidates: []results.Candidate{{Chosen: true}}}}}))
	odd := []float64{0, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -1e140, 5e-324, 1e-140}
	for seed := range uint64(60) {
		random, run := rand.New(rand.NewPCG(seed, 0)), fullRun()
		share := []float64{0.01, 0.05, 0.3}[seed%3]
		walk(reflect.ValueOf(run).Elem().FieldByName([]string{"Targets", "Targets", "Targets", "Data"}[seed%4]), func(v reflect.Value) {
			switch {
			case random.Float64() > share:
			case v.Type() == reflect.TypeFor[evaluation.Figure]():
				v.SetFloat(odd[random.IntN(len(odd))])
			case v.Kind() == reflect.Slice && v.Len() > 0:
				v.SetLen(random.IntN(v.Len()))
			default:
				v.SetZero()
			}
		})
		checkNoDebris(t, bodyOf(t, run))
	}
}

func TestYearOfReadingsStaysSmall(t *testing.T) {
	run, m := wideRun(), newMaker()
	run.Data.Period = hoursIn(0, 8760)
	for i := range run.Data.Channels {
		run.Data.Channels[i].Timeline = m.timeline(8760, 8760, 100)
	}
	run.Targets[0].Trust.Series = m.predictions(50_000, 170)
	if size := len(htmlOf(t, run)); size > 2<<20 {
		t.Errorf("40 channels over a year take %d bytes, want 2 MB at most", size)
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	reader, writer := io.Pipe()
	full := errors.New("the disk is full")
	_ = reader.CloseWithError(full)
	if err := reports.WriteHTML(writer, minimalRun()); !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
}

func BenchmarkWriteHTML(b *testing.B) {
	run := fullRun()
	for b.Loop() {
		b.SetBytes(int64(len(htmlOf(b, run))))
	}
}
