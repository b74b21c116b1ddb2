// Package job reads and checks a job file.
package job

import (
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
)

// Job is a job file with its defaults filled in.
type Job struct {
	Name      string            `toml:"name"      json:"name"` // of the campaign, in reports; default: the job file's folder
	Simulated bool              `toml:"simulated" json:"simulated"`
	Timezone  string            `toml:"timezone"  json:"timezone"`
	Step      datasets.Duration `toml:"step"      json:"step,omitempty"`
	Holidays  []Stamp           `toml:"holidays"  json:"holidays,omitempty"`

	Sensors   []Logger            `toml:"sensors"   json:"sensors"`
	Channels  map[string]Channel  `toml:"channels"  json:"channels,omitempty"`
	Cleaning  Cleaning            `toml:"cleaning"  json:"cleaning"`
	Spectra   Spectra             `toml:"spectra"   json:"spectra"`
	Lab       Lab                 `toml:"lab"       json:"lab"`
	Targets   []Target            `toml:"targets"   json:"targets"`
	Inputs    map[string][]string `toml:"inputs"    json:"inputs,omitempty"`
	Prices    map[string]float64  `toml:"prices"    json:"prices,omitempty"` // by probe
	Selection Selection           `toml:"selection" json:"selection"`
	Campaigns []Campaign          `toml:"campaigns" json:"campaigns,omitempty"`
	Train     Train               `toml:"train"     json:"train"`
	Methods   map[string]Grid     `toml:"methods"   json:"methods,omitempty"`

	path    string
	text    string
	lines   keyLines
	zone    *time.Location
	periods []datasets.Period // of the campaigns
}

// Logger is one entry of [[sensors]].
type Logger struct {
	Files []string `toml:"files" json:"files"`
	datasets.Format
}

// Channel renames a column and says what it is, or derives a channel from others.
type Channel struct {
	Column      string            `toml:"column"      json:"column,omitempty"`
	Sensor      int               `toml:"sensor"      json:"sensor,omitempty"` // which logger has the column, from 1
	Unit        string            `toml:"unit"        json:"unit,omitempty"`
	Range       []float64         `toml:"range"       json:"range,omitempty"`
	Probe       string            `toml:"probe"       json:"probe,omitempty"`
	Role        string            `toml:"role"        json:"role,omitempty"`
	MaxGap      datasets.Duration `toml:"max_gap"     json:"max_gap,omitempty"`
	Wavelengths []float64         `toml:"wavelengths" json:"wavelengths,omitempty"`
	Resample    float64           `toml:"resample"    json:"resample,omitempty"`
	Wavelength  float64           `toml:"wavelength"  json:"wavelength,omitempty"` // makes it one wavelength of the spectrum in Column
	Electrode   *Electrode        `toml:"electrode"   json:"electrode,omitempty"`  // makes it the compensated reading of the electrode in Column
}

// The roles of a channel, besides those that the features package knows.
const (
	RoleLab  = "lab"  // a lab column of a paired table, never an input
	RoleNone = "none" // turns the guess off
)

// Electrode describes an ion-selective electrode.
type Electrode struct {
	Charge      int     `toml:"charge"      json:"charge,omitempty"`
	Offset      float64 `toml:"offset"      json:"offset,omitempty"`
	Slope       float64 `toml:"slope"       json:"slope,omitempty"`
	Selectivity float64 `toml:"selectivity" json:"selectivity,omitempty"`
	Calibrate   string  `toml:"calibrate"   json:"calibrate,omitempty"` // a lab column
	Points      int     `toml:"points"      json:"points,omitempty"`    // 1 or 2
}

// Cleaning holds the settings of the filters and fault checks.
type Cleaning struct {
	Enabled   bool              `toml:"enabled"   json:"enabled"`
	Global    bool              `toml:"global"    json:"global"`
	Window    datasets.Duration `toml:"window"    json:"window,omitempty"`
	Threshold float64           `toml:"threshold" json:"threshold"`
	MaxGap    datasets.Duration `toml:"max_gap"   json:"max_gap,omitempty"`
	Skip      []string          `toml:"skip"      json:"skip,omitempty"`
	Exclude   []string          `toml:"exclude"   json:"exclude,omitempty"`
}

// Spectra lists the recipes to try, with their settings.
type Spectra struct {
	Recipes []spectra.Recipe `toml:"recipes" json:"recipes,omitempty"`
	spectra.Options
}

// Lab is the lab sheet. It has no files where the targets are channels.
type Lab struct {
	Files []string `toml:"files" json:"files,omitempty"`
	datasets.Format
	datasets.Sampling
	Weight      string            `toml:"weight"       json:"weight,omitempty"`
	Tolerance   datasets.Duration `toml:"tolerance"    json:"tolerance,omitempty"`
	MinCoverage float64           `toml:"min_coverage" json:"min_coverage"`
	Censored    string            `toml:"censored"     json:"censored"`
	Turnaround  datasets.Duration `toml:"turnaround"   json:"turnaround"`
}

// The rules for a lab result such as "<15".
const (
	CensoredDrop  = "drop"
	CensoredHalf  = "half"
	CensoredLimit = "limit"
)

// Target is a quantity to estimate.
type Target struct {
	Name    string    `toml:"name"    json:"name"`
	Column  string    `toml:"column"  json:"column,omitempty"`
	Classes []float64 `toml:"classes" json:"classes,omitempty"`
	Choose  string    `toml:"choose"  json:"choose,omitempty"`
	Reading string    `toml:"reading" json:"reading,omitempty"` // the channel with a probe's own reading of it
}

// Selection holds the settings of backward elimination.
type Selection struct {
	By     string   `toml:"by"     json:"by,omitempty"`
	Method string   `toml:"method" json:"method"`
	Keep   []string `toml:"keep"   json:"keep,omitempty"`
	Bands  int      `toml:"bands"  json:"bands"`
}

// What backward elimination drops at each step.
const (
	ByChannel = "channel"
	ByProbe   = "probe"
	ByBand    = "band"
)

// Train holds the settings of the comparison.
type Train struct {
	Methods  []string          `toml:"methods"  json:"methods"`
	Runs     int               `toml:"runs"     json:"runs"`
	Test     Stamp             `toml:"test"     json:"test"` // a share, or a time
	Split    string            `toml:"split"    json:"split"`
	Block    datasets.Duration `toml:"block"    json:"block,omitempty"`
	Features string            `toml:"features" json:"features"`
	Select   bool              `toml:"select"   json:"select"`
	Extras   bool              `toml:"extras"   json:"extras"`
	Refit    bool              `toml:"refit"    json:"refit"`
	Balance  bool              `toml:"balance"  json:"balance"` // classifiers weigh each class by its rarity
	Level    float64           `toml:"level"    json:"level"`
	Thin     int               `toml:"thin"     json:"thin"` // the most rows for tuning and Monte Carlo runs; 0: all
	Seed     uint64            `toml:"seed"     json:"seed"`
}

// Values of the keys under [train], and the names of the input sets that the pipeline adds.
const (
	SplitBlocked  = "blocked"
	SplitRandom   = "random"
	SplitCampaign = "campaign"
	FeaturesAuto  = "auto"
	FeaturesPlain = "plain"
	AllInputs     = "all"
	Selected      = results.SelectedSet
)

// Grid fixes settings of a method, or lists the values to search.
type Grid map[methods.Setting]Numbers

// DefaultMethods are the methods that a job compares unless it lists its own.
func DefaultMethods() []string {
	return []string{"mlr", "pls", "mlp", "svr", "forest", "lda", "svm", "forest-class", evaluation.Blend}
}

func defaults() *Job {
	return &Job{
		Timezone:  "UTC",
		Cleaning:  Cleaning{Enabled: true, Threshold: 3},
		Lab:       Lab{MinCoverage: 0.75, Censored: CensoredDrop, Turnaround: datasets.Duration(24 * time.Hour)},
		Selection: Selection{Method: "mlr", Bands: 12},
		Train: Train{
			Methods: DefaultMethods(), Runs: 50, Test: Stamp{"0.3"}, Split: SplitBlocked, Features: FeaturesAuto,
			Select: true, Extras: true, Refit: true, Level: 0.9, Thin: 2000, Seed: 1,
		},
	}
}

// Path returns the job file's path.
func (j *Job) Path() string { return j.path }

// Text returns the job file as it was written.
func (j *Job) Text() string { return j.text }

// Zone returns the job's time zone.
func (j *Job) Zone() *time.Location { return j.zone }

// InputSets returns the names under [inputs] in the order of the file.
func (j *Job) InputSets() []string { return inFileOrder(j.lines, "inputs", j.Inputs) }

// ChannelNames returns the names under [channels] in the order of the file.
func (j *Job) ChannelNames() []string { return inFileOrder(j.lines, "channels", j.Channels) }
