package vec

// NoSplit is the score where equal values or the size of a leaf leave no place to split.
const NoSplit = -1

// SumSplit returns how many of the sorted samples to send left for the highest
// s²/(l·(total − l)), and that score. Here s sums the values on the left, and must
// fit 32 bits, and l sums the counts. Each side keeps minLeaf ≥ 1 samples or more,
// and samples of one level stay together.
func (r *Ranking) SumSplit(total int32, minLeaf int) (left int, score float32) {
	return r.sumSplit(total, minLeaf)
}

// Share is a class's part of the total count in a node.
type Share struct {
	Class int32
	Share float32
	left  int32 // the running count of the class
}

// ClassSplit is SumSplit with Σ (lₖ − shareₖ·l)² over the classes k in the place
// of s², which makes the score proportional to the fall in Gini impurity. Shares
// lists all classes of the samples but one, which follows from the others, and at
// least one.
func (r *Ranking) ClassSplit(total int32, minLeaf int, shares []Share) (left int, score float32) {
	_ = shares[0]
	for k := range shares {
		shares[k].left = 0
	}
	return r.classSplit(total, minLeaf, shares)
}

func (r *Ranking) sumSplitPortable(total int32, minLeaf int) (left int, score float32) {
	score = NoSplit
	var count, sum int32
	for i := range r.n - minLeaf {
		count += r.counts[i]
		sum += r.values[i]
		s := float32(sum) * float32(sum) / (float32(count) * float32(total-count))
		if s > score && r.canSplit(i+1, minLeaf) {
			left, score = i+1, s
		}
	}
	return left, score
}

// classSplitPortable converts each product, which keeps the compiler from fusing it with a sum.
func (r *Ranking) classSplitPortable(total int32, minLeaf int, shares []Share) (left int, score float32) {
	score = NoSplit
	var count int32
	for i := range r.n - minLeaf {
		count += r.counts[i]
		var squares, sum float32
		for k := range shares {
			class, added := &shares[k], r.counts[i]
			if r.values[i] != class.Class {
				added = 0
			}
			class.left += added
			excess := float32(class.left) - float32(class.Share*float32(count))
			squares += float32(excess * excess)
			sum += excess
		}
		s := (squares + float32(sum*sum)) / (float32(count) * float32(total-count))
		if s > score && r.canSplit(i+1, minLeaf) {
			left, score = i+1, s
		}
	}
	return left, score
}

func (r *Ranking) canSplit(left, minLeaf int) bool {
	return left >= minLeaf && r.levels[left-1] != r.levels[left]
}
