//go:build !amd64

package vec

func gaussRow(dst, points, x []float32) { gaussRowPortable(dst, points, x) }

func gaussSum(weights, points, x []float64, gamma float64) float64 {
	return gaussSumPortable(weights, points, x, gamma)
}

func stepAndTop(r []float32, step float32, a, b, up []float32) (int, float32) {
	return stepAndTopPortable(r, step, a, b, up)
}

func partner(r []float32, top float32, down, k []float32) (int, float32) {
	return partnerPortable(r, top, down, k)
}

func addScaled(dst []float64, scale float64, v []float32) { addScaledPortable(dst, scale, v) }

func (r *Ranking) sort(samples []Sample, column []Rank) { r.sortPortable(samples, column) }

func (r *Ranking) sumSplit(total int32, minLeaf int) (int, float32) {
	return r.sumSplitPortable(total, minLeaf)
}

func (r *Ranking) classSplit(total int32, minLeaf int, shares []Share) (int, float32) {
	return r.classSplitPortable(total, minLeaf, shares)
}
