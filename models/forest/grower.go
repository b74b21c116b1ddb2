package forest

import (
	"math/rand/v2"
	"slices"

	"github.com/softsensor/softsensor/internal/vec"
)

// criterion is what regression and classification do differently.
type criterion interface {
	// draw adds a bootstrap sample to the count of each row.
	draw(random *rand.Rand, counts []int32)
	// label gives the samples of a tree the values that all its nodes share.
	label(samples []vec.Sample)
	// enter starts on a node, and reports whether a split can change an answer.
	enter(samples []vec.Sample, minLeaf int) bool
	// split returns how many of the node's samples to send left, and a score.
	split(sorted *vec.Ranking, minLeaf int) (left int, score float32)
	// leaf returns the node's answer.
	leaf(samples []vec.Sample) float64
}

func drawEvenly(random *rand.Rand, counts []int32) {
	for range counts {
		counts[random.IntN(len(counts))]++
	}
}

// grower grows one tree after another in the same buffers.
type grower struct {
	settings
	columns        []column
	criterion      criterion
	source         rand.PCG
	random         *rand.Rand
	sorted         *vec.Ranking
	counts         []int32 // of each row
	inputs         []int32 // shuffled as they are drawn
	samples, spare []vec.Sample
	nodes          []Node
	spans          []span // of each node
}

// span is the samples from start to end-1.
type span struct{ start, end int32 }

type split struct {
	input     int32
	low, high int32 // the levels on either side
	score     float32
}

func newGrower(s settings, columns []column, c criterion) *grower {
	rows := len(columns[0].ranks)
	s.minLeaf = min(s.minLeaf, rows)
	g := &grower{
		settings: s, columns: columns, criterion: c, sorted: vec.NewRanking(rows),
		counts: make([]int32, rows), inputs: make([]int32, len(columns)),
		samples: make([]vec.Sample, rows), spare: make([]vec.Sample, rows),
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
		s := g.spans[i]
		samples := g.samples[s.start:s.end]
		best := g.bestSplit(samples)
		if best.score == vec.NoSplit {
			g.nodes = append(g.nodes, Node{Value: g.criterion.leaf(samples)})
			continue
		}
		c := &g.columns[best.input]
		middle := s.start + partition(samples, g.spare, c.ranks, best.low)
		g.nodes = append(g.nodes, Node{c.threshold(best.low, best.high), best.input, int32(len(g.spans))})
		g.spans = append(g.spans, span{s.start, middle}, span{middle, s.end})
	}
	return slices.Clone(g.nodes)
}

func (g *grower) bootstrap() span {
	clear(g.counts)
	g.criterion.draw(g.random, g.counts)
	n := 0
	for row, count := range g.counts {
		g.samples[n] = vec.Sample{Row: int32(row), Count: count}
		n += oneIf(count > 0)
	}
	g.criterion.label(g.samples[:n])
	return span{0, int32(n)}
}

// bestSplit tries mtry inputs, and more while none of them can split the node.
func (g *grower) bestSplit(samples []vec.Sample) split {
	best := split{score: vec.NoSplit}
	if !g.criterion.enter(samples, g.minLeaf) {
		return best
	}
	for k := 0; k < len(g.inputs) && (k < g.mtry || best.score == vec.NoSplit); k++ {
		pick := k + g.random.IntN(len(g.inputs)-k)
		g.inputs[k], g.inputs[pick] = g.inputs[pick], g.inputs[k]
		g.sorted.Sort(samples, g.columns[g.inputs[k]].ranks)
		if left, score := g.criterion.split(g.sorted, g.minLeaf); score > best.score {
			best = split{g.inputs[k], g.sorted.Level(left - 1), g.sorted.Level(left), score}
		}
	}
	return best
}

// partition moves the samples up to a level to the front, and returns their number.
func partition(samples, spare []vec.Sample, ranks []vec.Rank, highest int32) int32 {
	left := 0
	for i, sample := range samples {
		samples[left], spare[i-left] = sample, sample
		left += oneIf(ranks[sample.Row].Level <= highest)
	}
	copy(samples[left:], spare)
	return int32(left)
}

// oneIf compiles to no branch, which matters where the outcome is a coin toss.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
