package svm

import "math"

// fitSlope fits the logistic curve 1/(1 + exp(−slope·decision)) to the signs.
func fitSlope(decisions, signs []float64) float64 {
	n := float64(len(signs))
	wanted := (n + 2) / (n + 4)
	slope := 0.0
	for range 50 {
		gradient, curvature := 0.0, 1e-9
		for i, decision := range decisions {
			margin := decision * signs[i]
			p := 1 / (1 + math.Exp(-slope*margin))
			gradient += (wanted - p) * margin
			curvature += p * (1 - p) * margin * margin
		}
		step := gradient / curvature
		slope = max(0, slope+step)
		if step <= 1e-2*slope {
			break
		}
	}
	return slope
}
