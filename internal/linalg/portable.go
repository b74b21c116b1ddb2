package linalg

import "math"

func dotPortable(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for i, v := range a {
		s0 += v * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func addScaledPortable(dst []float64, scale float64, v []float64) {
	for i := range dst {
		dst[i] += scale * v[i]
	}
}

func subtractPortable(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func multiplyPortable(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func tanhPortable(values []float64) {
	for i, v := range values {
		values[i] = math.Tanh(v)
	}
}

func tilePortable(c []float64, cStride int, scale float64, a []float64, aStride int, b []float64, bStride, n int) {
	b0, b1, b2, b3 := b[:n], b[bStride:][:n], b[2*bStride:][:n], b[3*bStride:][:n]
	for i := range tileRows {
		var s0, s1, s2, s3 float64
		for k, v := range a[i*aStride:][:n] {
			s0 += v * b0[k]
			s1 += v * b1[k]
			s2 += v * b2[k]
			s3 += v * b3[k]
		}
		row := c[i*cStride:][:tileCols]
		row[0] += scale * s0
		row[1] += scale * s1
		row[2] += scale * s2
		row[3] += scale * s3
	}
}

func projectPortable(dst, scores, a []float64, stride int, centre, v []float64) {
	for i := range groupRows {
		scores[i] = projectRow(dst, a[i*stride:][:len(dst)], centre, v)
	}
}

func projectRow(dst, row, centre, v []float64) (score float64) {
	for j, value := range row {
		score += (value - centre[j]) * v[j]
	}
	for j, value := range row {
		dst[j] += score * (value - centre[j])
	}
	return score
}
