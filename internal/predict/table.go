package predict

import (
	"fmt"
	"io"
	"math"

	"github.com/softsensor/softsensor/internal/csvout"
	"github.com/softsensor/softsensor/models/sensor"
)

// table writes estimates as CSV.
type table struct {
	*csvout.Writer
	tiers    map[int]string
	limit    *float64
	feedback bool
	classes  int // whose probabilities have columns
}

func newTable(out io.Writer, model *sensor.Model, limit *float64, feedback bool) *table {
	t := &table{Writer: csvout.New(out), tiers: map[int]string{}, limit: limit, feedback: feedback}
	for tier := sensor.NoTier; tier < len(model.Tiers); tier++ {
		t.tiers[tier] = model.TierName(tier)
	}
	if members := model.Tiers[0].Members; len(members) == 1 {
		t.classes = len(members[0].ClassValues)
	}
	return t
}

func (t *table) header() error {
	t.Text("time", "estimate", "lower", "upper", "status", "reason", "class", "load_kg_d", "wet", "tier")
	if t.limit != nil {
		t.Text("p_above_limit")
	}
	if t.feedback {
		t.Text("bias", "drifting")
	}
	for class := range t.classes {
		t.Text(fmt.Sprintf("p_class_%d", class))
	}
	return t.EndRow()
}

func (t *table) write(e sensor.Estimate) error {
	t.Time(e.Time)
	t.Float(e.Value, e.Lower, e.Upper)
	t.Text(string(e.Status), e.Reason)
	if e.Status == sensor.Invalid {
		t.Text("")
	} else {
		t.Int(e.Class)
	}
	t.Float(e.Load)
	t.Bool(e.Wet)
	t.Text(t.tiers[e.Tier])
	if t.limit != nil {
		t.Float(e.ProbabilityAbove(*t.limit))
	}
	if t.feedback {
		t.Float(e.Bias)
		t.Bool(e.Drifting)
	}
	probabilities := e.Probabilities()
	for class := range t.classes {
		if class < len(probabilities) {
			t.Float(probabilities[class])
		} else {
			t.Float(math.NaN())
		}
	}
	return t.EndRow()
}
