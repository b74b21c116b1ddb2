package evaluation

import (
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/linear"
)

// Weight is what one column counts for in a PLS model.
type Weight struct {
	Input       string  `json:"input"`                // a scalar column, or a spectrum
	Wavelength  float64 `json:"wavelength,omitempty"` // in nm
	VIP         Figure  `json:"vip"`                  // above 1 matters more than most
	Coefficient Figure  `json:"coefficient"`          // for one unit of the input, after its recipe
}

// PLSWeights fits a PLS trial to those rows, and returns its VIP scores and coefficients.
func (b *Bench) PLSWeights(ctx context.Context, set Set, trial Trial, rows []int) ([]Weight, error) {
	trial.Recipe.Scores = false
	d, err := b.design(ctx, set, trial.Recipe, rows)
	if err != nil {
		return nil, err
	}
	decomposition, err := linear.PLS{Components: int(trial.Settings.Components)}.Decompose(ctx, d.x, d.y)
	if err != nil {
		return nil, err
	}
	var weights []Weight
	for _, name := range d.inputs.Scalars {
		weights = append(weights, Weight{Input: name})
	}
	if clock := d.inputs.TimeOfDay; clock != nil {
		for k := range clock.Weights {
			weights = append(weights, Weight{Input: fmt.Sprintf("clock:score%d", k+1)})
		}
	}
	for _, spectrum := range d.inputs.Spectra {
		for position, nm := range features.Wavelengths(b.Table.Columns, spectrum.Name) {
			if len(spectrum.Keep) == 0 || slices.Contains(spectrum.Keep, position) {
				weights = append(weights, Weight{Input: spectrum.Name, Wavelength: nm})
			}
		}
	}
	components := decomposition.Components()
	vip, model := decomposition.VIP(components), decomposition.Model(components)
	for j := range weights {
		weights[j].VIP, weights[j].Coefficient = Figure(vip[j]), Figure(model.Coefficients[j]/d.inputs.Scale[j])
	}
	return weights, nil
}
