package forest

import (
	"math/rand/v2"
	"slices"
)

// sample is a row that was drawn for a tree.
type sample struct {
	key    int32 // the row; in a sorted copy, the level of its value
	count  int32 // how often it was drawn
	target float32
	class  int32
}

// criterion is what regression and classification do differently.
type criterion interface {
	// draw returns a row for the bootstrap sample.
	draw(random *rand.Rand) int
	sample(row int, count int32) sample
	// enter starts on a node, and reports whether splitting it can change an answer.
	enter(samples []sample, minLeaf int) bool
	// scan returns the best number of samples to send left, or 0 if they cannot be
	// split, and a score that is higher for better splits of this node.
	scan(sorted []sample, minLeaf int) (left int, score uint64)
	leaf(samples []sample) float64
}

// grower grows one tree after another in the same buffers.
type grower struct {
	settings
	columns   []column
	criterion criterion
	source    rand.PCG
	random    *rand.Rand
	sorter    sorter
	counts    []int32
	inputs    []int32
	samples   []sample
	nodes     []Node
	spans     [][]sample // of each node
}

type split struct {
	input     int32
	low, high int32 // the levels on either side
	score     uint64
}

func newGrower(s settings, columns []column, c criterion) *grower {
	rows := len(columns[0].level)
	s.minLeaf = min(s.minLeaf, rows)
	g := &grower{
		settings: s, columns: columns, criterion: c, sorter: newSorter(rows),
		counts: make([]int32, rows), inputs: make([]int32, len(columns)), samples: make([]sample, rows),
	}
	g.random = rand.New(&g.source)
	return g
}

func (g *grower) grow(number int) Tree {
	g.source.Seed(g.seed, uint64(number))
	g.source.Seed(g.source.Uint64(), g.source.Uint64()) // neighbouring seeds start far apart
	for j := range g.inputs {
		g.inputs[j] = int32(j)
	}
	g.nodes, g.spans = g.nodes[:0], append(g.spans[:0], g.bootstrap())
	for i := 0; i < len(g.spans); i++ {
		samples := g.spans[i]
		best, found := g.bestSplit(samples)
		if !found {
			g.nodes = append(g.nodes, Node{Value: g.criterion.leaf(samples)})
			continue
		}
		c := &g.columns[best.input]
		left := partition(samples, c.level, best.low)
		g.nodes = append(g.nodes, Node{c.threshold(best.low, best.high), best.input, int32(len(g.spans))})
		g.spans = append(g.spans, samples[:left], samples[left:])
	}
	return slices.Clone(g.nodes)
}

func (g *grower) bootstrap() []sample {
	clear(g.counts)
	for range g.counts {
		g.counts[g.criterion.draw(g.random)]++
	}
	n := 0
	for row, count := range g.counts {
		g.samples[n] = g.criterion.sample(row, count)
		n += int(min(count, 1))
	}
	return g.samples[:n]
}

// bestSplit tries mtry inputs, and more while none of them can split the node.
func (g *grower) bestSplit(samples []sample) (best split, found bool) {
	if len(samples) < 2*g.minLeaf || !g.criterion.enter(samples, g.minLeaf) {
		return best, false
	}
	for k := 0; k < len(g.inputs) && (k < g.mtry || !found); k++ {
		pick := k + g.random.IntN(len(g.inputs)-k)
		g.inputs[k], g.inputs[pick] = g.inputs[pick], g.inputs[k]
		sorted := g.sorter.sort(samples, &g.columns[g.inputs[k]])
		if left, score := g.criterion.scan(sorted, g.minLeaf); left > 0 && (!found || score > best.score) {
			best, found = split{g.inputs[k], sorted[left-1].key, sorted[left].key, score}, true
		}
	}
	return best, found
}

// partition moves the samples up to a level to the front, and returns their number.
func partition(samples []sample, levels []int32, highest int32) int {
	left := 0
	for i, one := range samples {
		samples[i], samples[left] = samples[left], one
		left += oneIf(levels[one.key] <= highest)
	}
	return left
}

// oneIf compiles to no branch, which matters where the outcome is a coin toss.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
