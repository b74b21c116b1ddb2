package evaluation

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softsensor/softsensor/internal/sums"
)

const (
	leastResiduals     = 8
	maxLags            = 40
	periodogramPoints  = 200
	kolmogorovSmirnov5 = 1.358 // the 5 % critical value, times √n
)

// ResidualChecks tests whether errors in time order are independent. A p-value
// under 0.05, or a periodogram outside its limit, says that they are not.
type ResidualChecks struct {
	N                    int      `json:"n"`
	Autocorrelation      []Figure `json:"autocorrelation"`       // from lag 1
	AutocorrelationLimit Figure   `json:"autocorrelation_limit"` // 1.96/√N
	Portmanteau          Figure   `json:"portmanteau_p"`         // Ljung-Box, over those lags
	Runs                 Figure   `json:"runs_p"`                // Wald-Wolfowitz, about the median
	Periodogram          []Figure `json:"periodogram"`           // cumulative, at equal steps of frequency up to ½; the diagonal for white noise
	PeriodogramDistance  Figure   `json:"periodogram_distance"`  // its largest distance from the diagonal
	PeriodogramLimit     Figure   `json:"periodogram_limit"`
}

// CheckResiduals runs the checks on the residuals that are defined. It returns
// nil where they are too few or all equal.
func CheckResiduals(residuals []float64) *ResidualChecks {
	residuals = defined(residuals)
	n := len(residuals)
	if n < leastResiduals || floats.Min(residuals) == floats.Max(residuals) {
		return nil
	}
	correlations := autocorrelation(residuals, min(maxLags, n/4))
	checks := &ResidualChecks{
		N: n, Autocorrelation: convert[Figure](correlations), AutocorrelationLimit: Figure(chanceLimit(n)),
		Portmanteau: Figure(ljungBox(correlations, n)), Runs: Figure(runsTest(residuals)),
	}
	cumulative := cumulativePeriodogram(residuals)
	m := len(cumulative)
	for i, share := range cumulative {
		checks.PeriodogramDistance = max(checks.PeriodogramDistance, Figure(math.Abs(share-float64(i+1)/float64(m))))
	}
	checks.PeriodogramLimit = Figure(kolmogorovSmirnov5 / math.Sqrt(float64(m)))
	points := min(m, periodogramPoints)
	for i := range points {
		checks.Periodogram = append(checks.Periodogram, Figure(cumulative[(i+1)*m/points-1]))
	}
	return checks
}

func chanceLimit(n int) float64 { return 1.96 / math.Sqrt(float64(n)) }

func centred(values []float64) []float64 {
	deviations := append([]float64(nil), values...)
	floats.AddConst(-sums.Mean(values), deviations)
	return deviations
}

// autocorrelation returns r₁ to r_lags, with r_k = Σ eᵢ·eᵢ₊ₖ / Σ eᵢ² for centred e.
func autocorrelation(values []float64, lags int) []float64 {
	e := centred(values)
	total := floats.Dot(e, e)
	correlations := make([]float64, lags)
	for k := range correlations {
		correlations[k] = floats.Dot(e[k+1:], e[:len(e)-k-1]) / total
	}
	return correlations
}

// ljungBox returns the p-value of Q = n(n+2)·Σ r_k²/(n−k).
func ljungBox(correlations []float64, n int) float64 {
	q := 0.0
	for k, r := range correlations {
		q += r * r / float64(n-k-1)
	}
	return distuv.ChiSquared{K: float64(len(correlations))}.Survival(float64(n) * float64(n+2) * q)
}

func runsTest(values []float64) float64 {
	median := float64(SpreadOf(values).Median)
	var above, below, runs, side float64
	for _, value := range values {
		if value == median {
			continue
		}
		if value > median {
			above++
		} else {
			below++
		}
		if now := math.Copysign(1, value-median); now != side {
			runs, side = runs+1, now
		}
	}
	n := above + below
	expected := 2*above*below/n + 1
	z := (runs - expected) / math.Sqrt((expected-1)*(expected-2)/(n-1))
	return math.Erfc(math.Abs(z) / math.Sqrt2)
}

func cumulativePeriodogram(values []float64) []float64 {
	// The transform is quadratic in a large prime factor of the length, so a long
	// series gives up its last few values for a length with small factors.
	unit := 1
	for len(values)/unit > 512 {
		unit *= 2
	}
	values = values[:len(values)/unit*unit]
	coefficients := fourier.NewFFT(len(values)).Coefficients(nil, centred(values))[1:]
	power := make([]float64, len(coefficients))
	for i, c := range coefficients {
		power[i] = math.Pow(cmplx.Abs(c), 2)
	}
	floats.CumSum(power, power)
	floats.Scale(1/power[len(power)-1], power)
	return power
}
