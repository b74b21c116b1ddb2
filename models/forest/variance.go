package forest

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
)

// numbers is the target of a regression forest.
type numbers struct {
	y []float64
	// scaled guides the splits. It is centred, scaled, and rounded to single
	// precision, so that the unit of the target cannot decide between equal splits.
	scaled []float32
}

const largestTarget = 1e300

func newNumbers(y []float64) (numbers, error) {
	sorted := slices.Clone(y)
	slices.Sort(sorted)
	lowest, median, highest := sorted[0], sorted[len(y)/2], sorted[len(y)-1]
	if max(-lowest, highest) > largestTarget/float64(len(y)) {
		return numbers{}, errors.New("the target is too large to compute with; use a larger unit")
	}
	n := numbers{y, make([]float32, len(y))}
	if highest > lowest {
		for i, v := range y {
			n.scaled[i] = float32((v - median) / (highest - lowest))
		}
	}
	return n, nil
}

func (n numbers) criterion() criterion { return &variance{numbers: n} }

// variance scores a split by the fall in the sum of squared errors.
type variance struct {
	numbers
	count, mean float64 // of the node
}

func (v *variance) draw(random *rand.Rand) int { return random.IntN(len(v.y)) }

func (v *variance) sample(row int, count int32) sample {
	return sample{key: int32(row), count: count, target: v.scaled[row]}
}

func (v *variance) enter(samples []sample, _ int) bool {
	var count, sum float64
	differing := 0
	for _, one := range samples {
		count += float64(one.count)
		sum += float64(one.count) * float64(one.target)
		differing += oneIf(one.target != samples[0].target)
	}
	v.count, v.mean = count, sum/count
	return differing > 0
}

// scan uses that the fall is proportional to s²/(left·right), where s sums the
// deviations from the node's mean on the left.
func (v *variance) scan(sorted []sample, minLeaf int) (best int, score uint64) {
	var left, sum float64
	for i, one := range sorted[:len(sorted)-minLeaf] {
		left += float64(one.count)
		sum += float64(one.count) * (float64(one.target) - v.mean)
		s := (math.Float64bits(sum*sum/(left*(v.count-left))) + 1) * uint64(oneIf(one.key != sorted[i+1].key)&oneIf(i+1 >= minLeaf))
		best += (i + 1 - best) * oneIf(s > score)
		score = max(score, s)
	}
	return best, score
}

// leaf sums deviations from the first value, so that equal values give that very value.
func (v *variance) leaf(samples []sample) float64 {
	var count, sum float64
	first := v.y[samples[0].key]
	for _, one := range samples {
		count += float64(one.count)
		sum += float64(one.count) * (v.y[one.key] - first)
	}
	return first + sum/count
}
