package linalg

import (
	"math"

	"golang.org/x/sys/cpu"
)

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		active = kernels{dotAVX2, addScaledAVX2, subtractAVX2, multiplyAVX2, tanhAVX2, tileAVX2, projectAVX2}
	}
	expSeries[0] = 1
	for i := 1; i < len(expSeries); i++ {
		expSeries[i] = expSeries[i-1] * math.Ln2 / float64(i)
	}
}

// expSeries holds the Taylor coefficients of 2^f, for the assembly.
var expSeries [13]float64

func tanhAVX2(values []float64) {
	tanhVectorsAVX2(values)
	tanhPortable(values[len(values)&^3:])
}

func dotAVX2(a, b []float64) float64
func addScaledAVX2(dst []float64, scale float64, v []float64)
func subtractAVX2(dst, a, b []float64)
func multiplyAVX2(dst, a, b []float64)
func tileAVX2(c []float64, cStride int, scale float64, a []float64, aStride int, b []float64, bStride, n int)
func projectAVX2(dst, scores, a []float64, stride int, centre, v []float64)

// tanhVectorsAVX2 leaves out the last len(values) mod 4 values.
func tanhVectorsAVX2(values []float64)
