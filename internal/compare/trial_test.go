package compare

import (
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/reports/results"
)

func TestOnlyValuesOffByAFactorLookMistyped(t *testing.T) {
	for value, want := range map[float64]bool{2000: true, 20: true, 300: false, 120: false} {
		suspect := results.Suspect{Value: evaluation.Figure(value), Estimate: 200}
		if looksMistyped(campaign.Sample{Value: value}, suspect) != want || looksMistyped(campaign.Sample{Value: 201}, suspect) {
			t.Errorf("%v against an estimate of 200 should give %v, and its sound replicate false", value, want)
		}
	}
}
