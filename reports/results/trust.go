package results

import (
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models/sensor"
)

// Trust is how the chosen model did in the test period, replayed through the runtime.
type Trust struct {
	Series  []Prediction `json:"series"`            // in time order; thinned so that the peaks stay
	Scatter []Prediction `json:"scatter,omitempty"` // thinned evenly; none where Series has every sample

	Level    float64           `json:"level"`             // of the interval
	Coverage evaluation.Figure `json:"coverage"`          // the share of the measured values inside it
	Width    evaluation.Figure `json:"width"`             // its mean width
	ByLevel  []Stratum         `json:"by_level"`          // by thirds of the estimate, from low to high
	Weather  []Stratum         `json:"weather,omitempty"` // "dry" and "wet", as far as they occur; none without a flow
	Statuses []Count           `json:"statuses"`          // steps by status

	Residuals *evaluation.ResidualChecks `json:"residuals,omitempty"`
	Feedback  *Feedback                  `json:"feedback,omitempty"`
	Forecast  []Horizon                  `json:"forecast,omitempty"`
	// ForecastOfEstimates says that forecasts were scored against the sensor's own
	// later estimates, because the composites are too long to show the hours.
	ForecastOfEstimates bool `json:"forecast_of_estimates,omitempty"`
}

// Prediction is a test sample with the mean estimate over its period.
type Prediction struct {
	datasets.Period
	Measured evaluation.Figure `json:"measured"`
	Estimate evaluation.Figure `json:"estimate"`
	Lower    evaluation.Figure `json:"lower"`
	Upper    evaluation.Figure `json:"upper"`
	Status   sensor.Status     `json:"status"` // the one that most of the period had
	Wet      bool              `json:"wet,omitempty"`
}

// Stratum is the error in a part of the test period.
type Stratum struct {
	Name string `json:"name"`
	evaluation.Errors
	Coverage evaluation.Figure `json:"coverage"`
	Width    evaluation.Figure `json:"width"`
}

// Feedback is the test error when each lab result corrects the bias once it is known.
type Feedback struct {
	Turnaround datasets.Duration `json:"turnaround"`
	Without    evaluation.Errors `json:"without"`
	With       evaluation.Errors `json:"with"`
}

// Horizon is the error of forecasts that far ahead, against the measured values.
type Horizon struct {
	Ahead    datasets.Duration `json:"ahead"`
	N        int               `json:"n"`
	RMSE     evaluation.Figure `json:"rmse"`
	NoChange evaluation.Figure `json:"no_change_rmse"` // of keeping the estimate at the time of the forecast
	Skill    evaluation.Figure `json:"skill"`          // 1 − RMSE / NoChange
	Coverage evaluation.Figure `json:"coverage"`
}

// NextSteps is what would improve the model.
type NextSteps struct {
	Learning []evaluation.LearningPoint `json:"learning_curve,omitempty"`
	Advice   string                     `json:"advice,omitempty"` // whole sentences: whether more samples would help
	Samples  []NextSample               `json:"samples,omitempty"`
}

// NextSample is a moment of the campaign that is unlike the samples so far. The
// next samples should be taken under conditions like these.
type NextSample struct {
	Time       time.Time         `json:"time"`
	Leverage   evaluation.Figure `json:"leverage"`
	Wet        bool              `json:"wet"`
	Conditions []Condition       `json:"conditions"` // the most unusual first
}

// Condition is a channel's value beside the range that the samples so far cover.
type Condition struct {
	Channel string            `json:"channel"`
	Unit    string            `json:"unit,omitempty"`
	Value   evaluation.Figure `json:"value"`
	Lowest  evaluation.Figure `json:"lowest"`
	Highest evaluation.Figure `json:"highest"`
}
