package forest

import (
	"iter"

	"gonum.org/v1/gonum/mat"
)

// A single walk down a tree waits for memory at each node, and ends at a depth that
// the processor cannot guess. So many walks advance together, a level at a time,
// and those that have reached a leaf drop out of the list without a branch.

const (
	treeGroup = 64
	batchRows = 1 << 10
)

// answers returns the value of the leaf that x ends in, for up to treeGroup trees.
func answers(buffer *[treeGroup]float64, trees []Tree, x []float64) []float64 {
	type walk struct{ tree, node int32 }
	var walks [treeGroup]walk
	for i := range trees {
		walks[i].tree = int32(i)
	}
	for n := len(trees); n > 0; {
		walking := walks[:n]
		n = 0
		for _, w := range walking {
			node := &trees[w.tree][w.node]
			buffer[w.tree] = node.Value
			walks[n] = walk{w.tree, node.child(x[node.Input])}
			n += oneIf(!node.IsLeaf())
		}
	}
	return buffer[:len(trees)]
}

func (n *Node) child(value float64) int32 { return n.Left + int32(oneIf(value > n.Value)) }

// batch takes some consecutive rows through one tree after another.
type batch struct {
	first   int       // the matrix row that is row 0 here
	columns []float64 // input j of row i is at j·stride + i
	stride  int
	open    []int32 // the rows that still need answers
	leaves  []int32 // of each row
	walking []int32
}

// batches yields the rows of x in parts that fit the processor's cache.
func batches(x *mat.Dense, inputs int) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		rows := x.RawMatrix().Rows
		size := min(rows, batchRows)
		b := &batch{stride: size | 1, leaves: make([]int32, size), walking: make([]int32, size)}
		b.columns = make([]float64, b.stride*inputs)
		for ; b.first < rows; b.first += size {
			b.open, b.leaves = b.open[:0], b.leaves[:min(size, rows-b.first)]
			for row := range b.leaves {
				b.open = append(b.open, int32(row))
				for j, v := range x.RawRowView(b.first + row)[:inputs] {
					b.columns[j*b.stride+row] = v
				}
			}
			if !yield(b) {
				return
			}
		}
	}
}

// descend returns the leaf of each open row, indexed by row.
func (b *batch) descend(tree Tree) []int32 {
	at, walking := b.leaves, b.walking[:copy(b.walking, b.open)]
	clear(at)
	for len(walking) > 0 && !tree[0].IsLeaf() {
		walking = walking[:advance(tree, b.columns, b.stride, at, walking)]
	}
	return at
}

// advance moves rows on by one level, keeps those that are not at a leaf yet, and
// returns their number.
func advance(tree Tree, columns []float64, stride int, at, walking []int32) int {
	n := 0
	for _, row := range walking {
		node := &tree[at[row]]
		next := node.child(columns[int(node.Input)*stride+int(row)])
		at[row], walking[n] = next, row
		n += oneIf(!tree[next].IsLeaf())
	}
	return n
}
