package calibrate

import (
	"math"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/softsensor/softsensor/internal/kalman"
)

// fitDeviation returns the AR(1) process with noise that makes the series
// likeliest: it maximises −½ Σ(ln 2πR + v²/R) over the filter's innovations.
func fitDeviation(series []point, step time.Duration) kalman.Deviation {
	steps := make([]float64, len(series))
	for i := 1; i < len(series); i++ {
		steps[i] = float64(series[i].time.Sub(series[i-1].time)) / float64(step)
	}
	filter := func(d kalman.Deviation) (likelihood, scale float64) {
		var sum innovations
		belief := d.Stationary()
		for i, p := range series {
			belief = d.Ahead(belief, steps[i])
			sum.add(belief.Innovation(p.value, d.Noise))
			belief = belief.Update(p.value, d.Noise)
		}
		return sum.concentrated()
	}
	loss := func(x []float64) float64 {
		likelihood, _ := filter(unitDeviation(x))
		return -likelihood / float64(len(series))
	}

	best := []float64{1, 1}
	if math.IsInf(loss(best), 0) {
		return kalman.Deviation{} // the series is its profile
	}
	settings := &optimize.Settings{FuncEvaluations: 300, Converger: &optimize.FunctionConverge{Absolute: 1e-8, Iterations: 15}}
	if result, err := optimize.Minimize(optimize.Problem{Func: loss}, best, settings, &optimize.NelderMead{SimplexSize: 1}); err == nil {
		best = result.X
	}
	d := unitDeviation(best)
	_, scale := filter(d)
	return kalman.Deviation{Phi: d.Phi, Process: d.Process * scale, Noise: d.Noise * scale}
}

// unitDeviation returns the process of variance 1 for the logits of φ and of the share that is not noise.
func unitDeviation(x []float64) kalman.Deviation {
	const limit = 7 // keeps both within 0.001 to 0.999
	logistic := func(v float64) float64 { return 1 / (1 + math.Exp(-min(max(v, -limit), limit))) }
	phi, share := logistic(x[0]), logistic(x[1])
	return kalman.Deviation{Phi: phi, Process: math.Sqrt(share * (1 - phi*phi)), Noise: math.Sqrt(1 - share)}
}
