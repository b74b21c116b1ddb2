package features

import (
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/electrode"
)

// Settings is what the user decides about a plan. FitPlan learns the rest.
type Settings struct {
	Step       time.Duration // 0: the usual interval of the slowest logger
	Timezone   string        // of the plant's clock; default UTC
	Holidays   []string      // dates such as "2024-12-25"
	Signals    []SignalSettings
	Cleaning   Cleaning
	Exclude    []datasets.Period // left out, whether or not cleaning is disabled
	Bands      []Band
	Electrodes []Electrode
	Derived    bool  // add clock, history and dilution columns
	Grid       *Plan // use the steps of this plan, whatever Step says
}

// SignalSettings describes one scalar channel or one whole spectrum.
type SignalSettings struct {
	Name        string
	Column      string // the logger's name for the channel or spectrum; default Name
	Logger      int    // position among the loggers
	Probe       string // the instrument; default Name
	Role        Role
	Unit        string        // readings are converted to it; default: the logger's unit
	Range       []float64     // lowest and highest valid value; either may be infinite
	Wavelengths []float64     // first and last wavelength to use, in nm
	Resample    float64       // spacing in nm of an even grid to move the spectrum to
	MaxGap      time.Duration // how long a reading may be held; overrides Cleaning.MaxGap
	Reference   bool          // a probe that is the target: never replaced, never held
}

// Role marks a signal that other columns are derived with.
type Role string

// The roles. Where several signals have one, the first is used.
const (
	RoleFlow        Role = "flow"
	RoleTemperature Role = "temperature"
	RolePotassium   Role = "potassium"
)

// Cleaning sets the local filter and the fault checks. The zero value is the default.
type Cleaning struct {
	Disabled  bool          // no filter or fault check; ranges still apply
	Window    time.Duration // of the local filter; 0: four intervals, within 6 to 30 min
	Threshold float64       // φ, in MADs; 0 means 3
	MaxGap    time.Duration // how long a reading may be held; 0: by the signal's interval
	Skip      []string      // checks to leave out: spike, stuck, zero, saturated, jump
}

// Band makes a channel of one wavelength of a spectrum, such as SAC254.
type Band struct {
	Name       string  `json:"name"`
	Spectrum   string  `json:"spectrum"`   // a signal's name
	Wavelength float64 `json:"wavelength"` // in nm; interpolated between its neighbours
}

// Electrode makes a channel of an ion-selective electrode's compensated reading.
type Electrode struct {
	Name        string                `json:"name"`
	Signal      string                `json:"signal"`
	Calibration electrode.Calibration `json:"calibration"`
	Temperature string                `json:"temperature,omitempty"` // a signal's name; FitPlan fills it in by role
	Potassium   string                `json:"potassium,omitempty"`   // likewise
}
