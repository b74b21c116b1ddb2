package predict

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
)

var modelStart = regexp.MustCompile(`^\x{feff}?\s*\{`)

// LooksLikeModel reports whether a file starts as JSON does, which no table does.
func LooksLikeModel(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // reading from a pipe would take its start away
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 64)
	n, _ := io.ReadFull(file, start) // a shorter file will do
	return modelStart.Match(start[:n])
}

// Describe says what a model needs and how well it did.
func Describe(path string, model *sensor.Model) (string, error) {
	s, err := sensor.New(model)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	d := description{tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0), model, s}
	fmt.Fprintln(d.w, path)
	d.origin()
	d.accuracy()
	d.abilities()
	d.signals()
	d.tiers()
	_ = d.w.Flush() // a strings.Builder takes everything
	return regexp.MustCompile(` +\n`).ReplaceAllString(text.String(), "\n"), nil
}

type description struct {
	w      *tabwriter.Writer
	model  *sensor.Model
	sensor *sensor.Sensor
}

// row writes cells, without the control codes that a file could hold.
func (d description) row(cells ...string) {
	for i := range cells {
		cells[i] = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, cells[i])
	}
	fmt.Fprintln(d.w, "  "+strings.Join(cells, "\t"))
}

// number writes three significant digits, without an exponent.
func number(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func figure(value *float64, scale float64, unit string) string {
	if value == nil {
		return "-"
	}
	return strings.TrimSpace(number(*value*scale) + " " + unit)
}

func (d description) origin() {
	target, origin := d.model.Target, d.model.Origin
	d.row("estimates", target.Name+prefixed(" in ", target.Unit))
	var edges, files []string
	for _, edge := range target.Classes {
		edges = append(edges, strconv.FormatFloat(edge, 'g', -1, 64))
	}
	if len(edges) > 0 {
		d.row("class edges", strings.Join(edges, ", "))
	}
	d.row("model", fmt.Sprintf("%s on the inputs %q; format %d%s", origin.Method, origin.Inputs, d.model.Format, prefixed(", by softsensor ", origin.Version)))
	trained := fmt.Sprintf("%d samples, %s to %s", origin.Samples, origin.Period.Start.Format(time.DateOnly), origin.Period.End.Format(time.DateOnly))
	if origin.Simulated {
		trained += "; the data are SIMULATED"
	}
	d.row("trained on", trained)
	for _, file := range origin.Files {
		files = append(files, file.Name)
	}
	if len(files) > 0 {
		d.row("files", names.List(files))
	}
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func (d description) accuracy() {
	a, unit := d.model.Accuracy, d.model.Target.Unit
	d.row("verdict", cmp.Or(a.Verdict, "-")+prefixed(". ", a.Reason))
	d.row("validation", "RMSE "+figure(a.ValidationRMSE, 1, unit))
	test := fmt.Sprintf("RMSE %s, NMSE %s, %s inside the interval; %d samples",
		figure(a.TestRMSE, 1, unit), figure(a.TestNMSE, 1, ""), figure(a.TestCoverage, 100, "%"), a.TestSamples)
	if d.model.Origin.Refitted {
		test += ", before the refit on all"
	}
	d.row("test period", test)
}

func (d description) abilities() {
	m := d.model
	step := "one for each reading"
	if m.Plan.Step > 0 {
		step = m.Plan.Step.String()
	}
	d.row("step", step+", in the time zone "+cmp.Or(m.Plan.Timezone, "UTC"))
	lab := "no"
	if m.Tiers[0].Feedback.Noise > 0 {
		settings := Lab{}.settings(m)
		lab = fmt.Sprintf("from the column %q, known after %s", settings.Column, settings.Turnaround)
	}
	d.row("lab feedback", lab)
	switch {
	case m.Forecast == nil:
		d.row("forecast", "no")
	case m.Forecast.Load == nil:
		d.row("forecast", "of the concentration")
	default:
		d.row("forecast", "of concentration and load")
	}
}

func (d description) signals() {
	fmt.Fprintln(d.w)
	d.row("channel", "logger", "column", "unit", "every", "held for", "needed for")
	for i, signal := range d.model.Plan.Signals {
		column := signal.Column
		if signal.IsSpectrum() {
			column = fmt.Sprintf("%d wavelengths, %s", len(signal.Wavelengths), span(signal.Wavelengths))
		}
		d.row(signal.Name, strconv.Itoa(signal.Logger+1), column, signal.Unit, signal.Interval.String(), signal.MaxGap.String(), d.use(i))
	}
}

func (d description) use(signal int) string {
	var uses []string
	for tier := range d.model.Tiers {
		if slices.Contains(d.sensor.Needs(tier), signal) {
			uses = append(uses, []string{"the main model", "a fallback"}[min(tier, 1)])
			break
		}
	}
	if plan := d.model.Plan; plan.Weather != nil && plan.Index(plan.Weather.Signal) == signal {
		uses = append(uses, "load and rain")
	}
	return cmp.Or(strings.Join(uses, ", "), "-")
}

func (d description) tiers() {
	fmt.Fprintln(d.w)
	d.row("tier", "methods", "interval")
	for i, tier := range d.model.Tiers {
		var methods []string
		for _, member := range tier.Members {
			methods = append(methods, member.Method)
		}
		d.row(d.model.TierName(i), strings.Join(methods, " + "), d.interval(tier.Interval))
	}
	if profile := d.model.Profile; profile != nil {
		d.row(d.model.TierName(sensor.ProfileTier), "time of day, for at most 24h", d.interval(profile.Interval))
	}
}

func (d description) interval(in sensor.Interval) string {
	if math.IsNaN(in.HalfWidth(0)) {
		return "none"
	}
	width := figure(&in.Base, 1, d.model.Target.Unit)
	if in.Slope > 0 {
		width = fmt.Sprintf("(%s + %s %% of the estimate)", width, number(100*in.Slope))
	}
	return fmt.Sprintf("%s %% within ± %s", number(100*in.Level), width)
}
