package vec

import "math"

// Kernel values stop falling at 2^-limit, since subnormal numbers are slow.
const (
	singleLimit = 60
	doubleLimit = 500
)

// GaussRow sets dstᵢ = 2^(−‖pᵢ − x‖²) for the points from first on, where first
// and len(dst) count whole blocks. A value does not depend on its place in dst.
func GaussRow(dst []float32, p Points[float32], first int, x []float32) {
	gaussRow(dst, p.span(first, len(dst)), x[:p.dims])
}

func gaussRowPortable(dst, points, x []float32) {
	distancesPortable(dst, points, x)
	for i, d := range dst {
		if d > singleLimit {
			d = singleLimit
		}
		// 2^(−d) = 2^(−n)·eᶠ with a whole n, and a series for eᶠ.
		n := int64(d + 0.5)
		f := (float64(n) - float64(d)) * math.Ln2
		series := 1 + f*(1+f*(1.0/2+f*(1.0/6+f*(1.0/24+f*(1.0/120+f*(1.0/720+f*(1.0/5040)))))))
		dst[i] = float32(series * math.Float64frombits(uint64(1023-n)<<52))
	}
}

// GaussSum returns Σ weightsᵢ·exp(−γ·‖pᵢ − x‖²) over the points from first on,
// where first and len(weights) count whole blocks.
func GaussSum(weights []float64, p Points[float64], first int, x []float64, gamma float64) float64 {
	return gaussSum(weights, p.span(first, len(weights)), x[:p.dims], gamma)
}

func gaussSumPortable(weights, points, x []float64, gamma float64) float64 {
	var sum float64
	var distances [Block]float64
	for ; len(weights) > 0; weights, points = weights[Block:], points[Block*len(x):] {
		distancesPortable(distances[:], points, x)
		for i, d := range &distances {
			sum += weights[i] * math.Exp(-min(gamma*d, doubleLimit*math.Ln2))
		}
	}
	return sum
}
