package forest

import (
	"math"
	"math/rand/v2"

	"github.com/softsensor/softsensor/internal/vec"
)

// variance scores a split by the fall in the sum of squared errors. That is
// proportional to s²/(left·right), where s sums the deviations from the node's
// mean on the left. They are scaled to integers in each node, so that neither the
// order of a sum nor the unit of the target decides between equal splits.
type variance struct {
	y     []float64
	total int32 // draws in the node
	mean  float64
}

const (
	// largestSum fits 32 bits. It is irrational so that round shares of it are not
	// on the border between two integers.
	largestSum  = math.Sqrt2 * 1e9
	leastSpread = 1e-290
)

func (v *variance) draw(random *rand.Rand, counts []int32) { drawEvenly(random, counts) }

func (v *variance) label([]vec.Sample) {}

// enter sums deviations from the first value, so that equal values have that very mean.
func (v *variance) enter(samples []vec.Sample, minLeaf int) bool {
	var total int32
	var sum, spread float64 // spread bounds any sum of deviations from the mean
	y, first := v.y, v.y[samples[0].Row]
	for _, sample := range samples {
		deviation := float64(float64(sample.Count) * (y[sample.Row] - first))
		total += sample.Count
		sum += deviation
		spread += math.Abs(deviation)
	}
	offset := sum / float64(total)
	v.total, v.mean = total, first+offset
	if len(samples) < 2*minLeaf || spread < leastSpread {
		return false
	}
	scale := largestSum / spread
	for i := range samples {
		sample := &samples[i]
		sample.Value = int32(float64(sample.Count) * (y[sample.Row] - first - offset) * scale)
	}
	return true
}

func (v *variance) split(sorted *vec.Ranking, minLeaf int) (left int, score float32) {
	return sorted.SumSplit(v.total, minLeaf)
}

func (v *variance) leaf([]vec.Sample) float64 { return v.mean }
