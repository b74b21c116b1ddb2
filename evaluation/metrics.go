package evaluation

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

// virtualComposite is the window of the virtual composites that instants are averaged into.
const virtualComposite = 2 * time.Hour

// Errors says how far estimates are from measured values.
type Errors struct {
	N        int    `json:"n"`
	RMSE     Figure `json:"rmse"`
	MAE      Figure `json:"mae"`
	Bias     Figure `json:"bias"`          // the mean of estimate − measured
	Relative Figure `json:"relative_rmse"` // RMSE / the mean of the measured values
	R2       Figure `json:"r2"`            // 1 − NMSE
	NMSE     Figure `json:"nmse"`          // MSE / the variance of the measured values
}

// ErrorsOf scores the pairs in which both values are finite. Both slices have the same length.
func ErrorsOf(measured, estimates []float64) Errors {
	measured, estimates = pairs(measured, estimates)
	var sum, absolute, squares float64
	for i, estimate := range estimates {
		e := estimate - measured[i]
		sum, absolute, squares = sum+e, absolute+math.Abs(e), squares+e*e
	}
	n := float64(len(measured))
	mean, variation := sums.Squares(measured)
	variance := variation / n
	rmse, nmse := math.Sqrt(squares/n), squares/n/variance
	if negligible(math.Sqrt(variance), mean) {
		nmse = math.NaN()
	}
	return Errors{
		N: len(measured), RMSE: Figure(rmse), MAE: Figure(absolute / n), Bias: Figure(sum / n),
		Relative: Figure(rmse / math.Abs(mean)), R2: Figure(1 - nmse), NMSE: Figure(nmse),
	}
}

// negligible reports whether a standard deviation is only the rounding error of a constant.
func negligible(sd, mean float64) bool { return !(sd > 1e-12*math.Abs(mean)) }

func pairs(measured, estimates []float64) (keptMeasured, keptEstimates []float64) {
	if models.Finite(measured...) && models.Finite(estimates...) {
		return measured, estimates
	}
	for i, estimate := range estimates {
		if models.Finite(measured[i], estimate) {
			keptMeasured, keptEstimates = append(keptMeasured, measured[i]), append(keptEstimates, estimate)
		}
	}
	return keptMeasured, keptEstimates
}

// CompositeErrors scores composites. Samples with a window are composites
// already. Instants are averaged over two hours of the clock, and a window with
// less than half the usual number of them is left out. The slices have the same
// length, and are in time order.
func CompositeErrors(periods []datasets.Period, measured, estimates []float64) Errors {
	type composite struct {
		datasets.Period
		measured, estimate, count float64
	}
	var composites []composite
	for i, period := range periods {
		if !models.Finite(measured[i], estimates[i]) {
			continue
		}
		if period.Duration() == 0 {
			period.Start = period.Start.Truncate(virtualComposite)
			period.End = period.Start
		}
		if n := len(composites); n == 0 || !composites[n-1].Coincides(period) {
			composites = append(composites, composite{Period: period})
		}
		last := &composites[len(composites)-1]
		last.measured, last.estimate, last.count = last.measured+measured[i], last.estimate+estimates[i], last.count+1
	}
	counts := make([]float64, len(composites))
	for i, c := range composites {
		counts[i] = c.count
	}
	usual := float64(SpreadOf(counts).Median)
	var measuredMeans, estimateMeans []float64
	for _, c := range composites {
		if c.Duration() > 0 || c.count >= usual/2 {
			measuredMeans, estimateMeans = append(measuredMeans, c.measured/c.count), append(estimateMeans, c.estimate/c.count)
		}
	}
	return ErrorsOf(measuredMeans, estimateMeans)
}

// Score is every figure of one set of estimates.
type Score struct {
	Errors
	Composite Errors    `json:"composite"`
	Confusion Confusion `json:"confusion"`
}

// Score compares estimates with the values of those rows.
func (t Table) Score(classes sensor.Classes, rows []int, estimates []float64) Score {
	measured := t.Values(rows)
	return Score{
		Errors:    ErrorsOf(measured, estimates),
		Composite: CompositeErrors(t.Periods(rows), measured, estimates),
		Confusion: ConfusionOf(classes, measured, estimates),
	}
}
