package datasets

import (
	"fmt"
	"slices"
	"time"
)

// Lab is a lab sheet: its numeric columns, and its samples in time order.
type Lab struct {
	Columns []Channel
	Samples []Sample
}

// Index returns the position of the named column, or -1.
func (l *Lab) Index(name string) int {
	return slices.IndexFunc(l.Columns, func(c Channel) bool { return c.Name == name })
}

// Sample is one row of a lab sheet: a composite over its period, or a grab
// sample where the period is an instant. Replicates are samples with equal periods.
type Sample struct {
	Period
	Results  []Result  // one for each of the sheet's columns
	Reported time.Time // when the results became known; zero where the sheet does not say
	Place    Place
}

// Result is one cell of a lab sheet. Value is NaN for an empty cell. For a
// censored cell it is the limit, or NaN where none is given, as in "<LOQ".
type Result struct {
	Value  float64
	Censor Censor
}

// Censor says on which side of a limit a result lies.
type Censor string

// The kinds of lab result.
const (
	Measured   Censor = ""
	BelowLimit Censor = "below"
	AboveLimit Censor = "above"
)

// Place is a line of a file. Line is 0 where the whole file is meant.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line,omitempty"`
}

// String returns the place as "lab.csv:14".
func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}
