package vec

import (
	"math"

	"golang.org/x/sys/cpu"
)

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// The Taylor coefficients of 2^f for the assembly, each as a whole vector.
var (
	singleSeries [8][8]float32
	doubleSeries [13][4]float64
)

func init() {
	c := 1.0
	for i := range doubleSeries {
		doubleSeries[i] = [4]float64{c, c, c, c}
		if s := float32(c); i < len(singleSeries) {
			singleSeries[i] = [8]float32{s, s, s, s, s, s, s, s}
		}
		c *= math.Ln2 / float64(i+1)
	}
}

func gaussRow(dst, points, x []float32) {
	if useAVX2 {
		gaussRowAVX2(dst, points, x, singleLimit)
		return
	}
	gaussRowPortable(dst, points, x)
}

func gaussSum(weights, points, x []float64, gamma float64) float64 {
	if useAVX2 {
		return gaussSumAVX2(weights, points, x, gamma*math.Log2E, doubleLimit)
	}
	return gaussSumPortable(weights, points, x, gamma)
}

func stepAndTop(r []float32, step float32, a, b, up []float32) (int, float32) {
	if useAVX2 {
		return stepAndTopAVX2(r, step, a, b, up)
	}
	return stepAndTopPortable(r, step, a, b, up)
}

func partner(r []float32, top float32, down, k []float32) (int, float32) {
	if useAVX2 {
		return partnerAVX2(r, top, down, k, MinCurvature)
	}
	return partnerPortable(r, top, down, k)
}

func addScaled(dst []float64, scale float64, v []float32) {
	if useAVX2 {
		addScaledAVX2(dst, scale, v)
		return
	}
	addScaledPortable(dst, scale, v)
}

//go:noescape
func gaussRowAVX2(dst, points, x []float32, limit float32)

// gaussSumAVX2 sums weightsᵢ·2^(−scale·‖pᵢ − x‖²).
//
//go:noescape
func gaussSumAVX2(weights, points, x []float64, scale, limit float64) float64

//go:noescape
func stepAndTopAVX2(r []float32, step float32, a, b, up []float32) (best int, top float32)

//go:noescape
func partnerAVX2(r []float32, top float32, down, k []float32, floor float32) (best int, widest float32)

//go:noescape
func addScaledAVX2(dst []float64, scale float64, v []float32)
