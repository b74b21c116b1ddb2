package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
)

// Decomposition holds the components of one PLS fit. It is immutable. Its methods
// use the first k components, or all of them where k is larger than their count.
type Decomposition struct {
	mean       means
	rows       int
	components []component
}

type component struct {
	weights []float64 // r, such that the scores t = X·r have length 1
	effect  float64   // q = tᵀy
}

// Components returns how many components the data allowed. It is 0 when the
// target or every input is constant; the models then estimate the mean.
func (d *Decomposition) Components() int { return len(d.components) }

func (d *Decomposition) first(k int) []component {
	return d.components[:max(0, min(k, len(d.components)))]
}

// Model returns the regression on k components, b = Σ qₐ·rₐ.
func (d *Decomposition) Model(k int) *Model {
	coefficients := make([]float64, len(d.mean.inputs))
	for _, c := range d.first(k) {
		linalg.AddScaled(coefficients, c.effect, c.weights)
	}
	return d.mean.model(coefficients)
}

// VIP returns each input's variable importance in the projection on k components,
//
//	VIPⱼ = √(inputs · Σ qₐ²·wₐⱼ² / Σ qₐ²),
//
// where qₐ² is the sum of squares of the target that component a explains, and wₐ
// are the orthonormal weights of NIPALS, on which VIP is defined. The squares
// average 1, so inputs above 1 matter more than most. Without components all are 0.
func (d *Decomposition) VIP(k int) []float64 {
	vip := make([]float64, len(d.mean.inputs))
	var explained float64
	var earlier [][]float64
	for _, c := range d.first(k) {
		// For one target, orthonormalising SIMPLS's weights in order gives those of NIPALS.
		w := slices.Clone(c.weights)
		for _, unit := range earlier {
			linalg.Reject(w, unit)
		}
		floats.Scale(1/floats.Norm(w, 2), w)
		earlier = append(earlier, w)
		explained += c.effect * c.effect
		for j, weight := range w {
			vip[j] += c.effect * c.effect * weight * weight
		}
	}
	if explained > 0 {
		for j, sum := range vip {
			vip[j] = math.Sqrt(float64(len(vip)) * sum / explained)
		}
	}
	return vip
}

// Projection returns what turns a row x into k scores:
//
//	score[a] = Σ weights[a][j]·(x[j] − centre[j]).
//
// On the training rows the scores are uncorrelated, with mean 0 and sample variance 1.
func (d *Decomposition) Projection(k int) (centre []float64, weights [][]float64) {
	for _, c := range d.first(k) {
		scaled := make([]float64, len(c.weights))
		weights = append(weights, floats.ScaleTo(scaled, math.Sqrt(float64(d.rows-1)), c.weights))
	}
	return slices.Clone(d.mean.inputs), weights
}
