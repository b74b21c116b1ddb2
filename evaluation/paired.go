package evaluation

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Difference is the mean difference between two scores over shared splits, with its 95 % interval.
type Difference struct {
	Mean          Figure `json:"mean"`
	StandardError Figure `json:"standard_error"`
	Lower         Figure `json:"lower"`
	Upper         Figure `json:"upper"`
}

// Paired returns a − b, for two scores of each split. Splits share most of their rows, so the variance of the
// mean is s²·(1/J + validation rows/training rows) for J splits (Nadeau and
// Bengio, 2003), and the degrees of freedom are limited by the number of blocks.
func Paired(a, b []Figure, splits []*Split, blocks int) Difference {
	var validation, training float64
	for _, split := range splits {
		validation, training = validation+float64(len(split.Validate)), training+float64(len(split.Train))
	}
	spread := SpreadOf(differences(a, b))
	freedom := min(spread.N, blocks) - 1
	if freedom < 1 {
		return Difference{Mean: spread.Mean, StandardError: Undefined(), Lower: Undefined(), Upper: Undefined()}
	}
	standardError := spread.SD * Figure(math.Sqrt(1/float64(spread.N)+validation/training))
	margin := standardError * Figure(distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975))
	return Difference{Mean: spread.Mean, StandardError: standardError, Lower: spread.Mean - margin, Upper: spread.Mean + margin}
}

func differences(a, b []Figure) []Figure {
	d := make([]Figure, len(a))
	for i := range d {
		if d[i] = a[i] - b[i]; max(d[i], -d[i]) < 1e-10*a[i] {
			d[i] = 0 // rounding, as between MLR and PLS with all components
		}
	}
	return d
}
