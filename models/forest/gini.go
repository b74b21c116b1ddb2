package forest

import (
	"math/rand/v2"

	"github.com/softsensor/softsensor/internal/vec"
	"github.com/softsensor/softsensor/models"
)

// classes is the target of a classification forest.
type classes struct {
	models.Labels
	members [][]int32 // the rows of each class
	shares  []float64 // the chance of drawing this class or an earlier one; nil without weights
}

func newClasses(y models.Labels) classes {
	c := classes{Labels: y}
	if y.Weights == nil {
		return c
	}
	c.members, c.shares = make([][]int32, y.Classes), make([]float64, y.Classes)
	var heaviest, total float64
	for row, class := range y.Of {
		c.members[class] = append(c.members[class], int32(row))
		heaviest = max(heaviest, y.Weights[class])
	}
	for class, rows := range c.members {
		if len(rows) > 0 {
			total += y.Weights[class] / heaviest * float64(len(rows))
		}
		c.shares[class] = total
	}
	for class := range c.shares {
		c.shares[class] /= total
	}
	return c
}

func (c classes) criterion() criterion {
	return &gini{classes: c, totals: make([]int32, c.Classes), present: make([]vec.Share, c.Classes)}
}

// gini scores a split by the fall in Gini impurity.
type gini struct {
	classes
	total, most int32       // draws in the node, and of its commonest class
	totals      []int32     // draws of each class in the node
	present     []vec.Share // the classes in the node
}

func (g *gini) draw(random *rand.Rand, counts []int32) {
	if g.shares == nil {
		drawEvenly(random, counts)
		return
	}
	for range counts {
		class, u := 0, random.Float64()
		for _, share := range g.shares {
			class += oneIf(share <= u)
		}
		rows := g.members[class]
		counts[rows[random.IntN(len(rows))]]++
	}
}

func (g *gini) label(samples []vec.Sample) {
	for i := range samples {
		samples[i].Value = int32(g.Of[samples[i].Row])
	}
}

// enter also stops where the other classes are too few to win any leaf.
func (g *gini) enter(samples []vec.Sample, minLeaf int) bool {
	totals := g.totals
	clear(totals)
	var total, most int32
	for _, sample := range samples {
		totals[sample.Value] += sample.Count
		total += sample.Count
	}
	for _, count := range totals {
		most = max(most, count)
	}
	g.total, g.most = total, most
	if len(samples) < 2*minLeaf || 2*int(total-most) < minLeaf {
		return false
	}
	present, n := g.present[:len(totals)], 0
	for class, count := range totals {
		present[n] = vec.Share{Class: int32(class), Share: float32(count) / float32(total)}
		n += oneIf(count > 0)
	}
	g.present = present[:n]
	return true
}

func (g *gini) split(sorted *vec.Ranking, minLeaf int) (left int, score float32) {
	return sorted.ClassSplit(g.total, minLeaf, g.present[1:])
}

// leaf returns the commonest class. In a tie it is that of the first sample among
// them, so that low classes are not favoured.
func (g *gini) leaf(samples []vec.Sample) float64 {
	for g.totals[samples[0].Value] != g.most {
		samples = samples[1:]
	}
	return float64(samples[0].Value)
}
