package vec

func (r *Ranking) sort(samples []Sample, column []Rank) {
	switch n := len(samples); {
	case !useAVX2:
		r.sortPortable(samples, column)
	case n <= 32 || n < 1<<12 && n*(n-32) < 12*len(r.marks): // n² comparisons against a pass over the marks
		sortByCountingAVX2(r, samples, column)
	default:
		sortByMarksBMI2(r, samples, column)
	}
}

func (r *Ranking) sumSplit(total int32, minLeaf int) (int, float32) {
	if useAVX2 {
		return sumSplitAVX2(r, total, minLeaf)
	}
	return r.sumSplitPortable(total, minLeaf)
}

func (r *Ranking) classSplit(total int32, minLeaf int, shares []Share) (int, float32) {
	if useAVX2 {
		return classSplitAVX2(r, total, minLeaf, shares)
	}
	return r.classSplitPortable(total, minLeaf, shares)
}

// sortByCountingAVX2 finds each sample's place by counting the lower positions.
//
//go:noescape
func sortByCountingAVX2(r *Ranking, samples []Sample, column []Rank)

//go:noescape
func sortByMarksBMI2(r *Ranking, samples []Sample, column []Rank)

//go:noescape
func sumSplitAVX2(r *Ranking, total int32, minLeaf int) (left int, score float32)

//go:noescape
func classSplitAVX2(r *Ranking, total int32, minLeaf int, shares []Share) (left int, score float32)
