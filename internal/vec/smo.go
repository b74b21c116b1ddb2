package vec

import "math"

// MinCurvature stands in for 1 − k between points that are all but equal.
const MinCurvature = 1.0 / (1 << 25)

// Step subtracts step·(a − b) from r. It returns the first i with the largest
// rᵢ + upᵢ, and that sum. The length of r counts whole blocks.
func Step(r []float32, step float32, a, b, up []float32) (i int, top float32) {
	n := whole(r)
	return stepAndTop(r, step, a[:n], b[:n], up[:n])
}

func stepAndTopPortable(r []float32, step float32, a, b, up []float32) (best int, top float32) {
	top = float32(math.Inf(-1))
	a, b, up = a[:len(r)], b[:len(r)], up[:len(r)]
	for i := range r {
		r[i] -= step * (a[i] - b[i])
		if v := r[i] + up[i]; v > top {
			best, top = i, v
		}
	}
	return best, top
}

// Partner looks at the gaps gⱼ = top − (rⱼ + downⱼ) that are positive. It returns
// the first j with the largest gⱼ²/(1 − kⱼ), and the widest gap, or zeros if there
// is none. The length of r counts whole blocks.
func Partner(r []float32, top float32, down, k []float32) (j int, widest float32) {
	n := whole(r)
	return partner(r, top, down[:n], k[:n])
}

func partnerPortable(r []float32, top float32, down, k []float32) (best int, widest float32) {
	var most float32
	down, k = down[:len(r)], k[:len(r)]
	for j := range r {
		gap, curvature := top-(r[j]+down[j]), 1-k[j]
		if gap > widest {
			widest = gap
		}
		if curvature < MinCurvature {
			curvature = MinCurvature
		}
		// The gain keeps the sign of the gap, which saves a branch that is hard to guess.
		size := math.Float32frombits(math.Float32bits(gap) &^ (1 << 31))
		if gain := gap * size / curvature; gain > most {
			best, most = j, gain
		}
	}
	return best, widest
}

// AddScaled adds scale·v to dst, whose length counts whole blocks.
func AddScaled(dst []float64, scale float64, v []float32) { addScaled(dst, scale, v[:whole(dst)]) }

func addScaledPortable(dst []float64, scale float64, v []float32) {
	for i := range dst {
		dst[i] += scale * float64(v[i])
	}
}

func whole[T any](values []T) int {
	if len(values) == 0 || len(values)%Block != 0 {
		panic("vec: vectors are used in whole blocks")
	}
	return len(values)
}
