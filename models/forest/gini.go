package forest

import (
	"math"
	"math/rand/v2"
	"slices"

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
	return &gini{classes: c, totals: make([]int64, c.Classes), left: make([]int64, c.Classes)}
}

// gini scores a split by the fall in Gini impurity.
type gini struct {
	classes
	totals, left   []int64 // draws of each class in the node, and left of a split
	count, squares int64   // Σ totals and Σ totals²
}

func (g *gini) draw(random *rand.Rand) int {
	if g.shares == nil {
		return random.IntN(len(g.Of))
	}
	class, u := 0, random.Float64()
	for _, share := range g.shares {
		class += oneIf(share <= u)
	}
	rows := g.members[class]
	return int(rows[random.IntN(len(rows))])
}

func (g *gini) sample(row int, count int32) sample {
	return sample{key: int32(row), count: count, class: int32(g.Of[row])}
}

func (g *gini) tally(samples []sample) {
	clear(g.totals)
	for _, one := range samples {
		g.totals[one.class] += int64(one.count)
	}
}

// enter also stops where the other classes are too few to win any leaf.
func (g *gini) enter(samples []sample, minLeaf int) bool {
	g.tally(samples)
	g.count, g.squares = 0, 0
	for _, total := range g.totals {
		g.count += total
		g.squares += total * total
	}
	return 2*(g.count-slices.Max(g.totals)) >= int64(minLeaf)
}

// scan maximises Σ leftₖ²/left + Σ rightₖ²/right over the classes k.
func (g *gini) scan(sorted []sample, minLeaf int) (best int, score uint64) {
	clear(g.left)
	var left, leftSquares int64
	rightSquares := g.squares
	for i, one := range sorted[:len(sorted)-minLeaf] {
		count, before := int64(one.count), g.left[one.class]
		g.left[one.class] = before + count
		left += count
		leftSquares += count * (2*before + count)
		rightSquares -= count * (2*(g.totals[one.class]-before) - count)
		l, r := float64(left), float64(g.count-left)
		purity := (float64(leftSquares)*r + float64(rightSquares)*l) / (l * r)
		s := math.Float64bits(purity) * uint64(oneIf(one.key != sorted[i+1].key)&oneIf(i+1 >= minLeaf))
		best += (i + 1 - best) * oneIf(s > score)
		score = max(score, s)
	}
	return best, score
}

// leaf returns the commonest class. A tie goes to the class of the first sample
// among them, which favours no class.
func (g *gini) leaf(samples []sample) float64 {
	g.tally(samples)
	most := slices.Max(g.totals)
	first := slices.IndexFunc(samples, func(one sample) bool { return g.totals[one.class] == most })
	return float64(samples[first].class)
}
