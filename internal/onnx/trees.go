package onnx

import "github.com/softsensor/softsensor/models/forest"

// ensemble holds the attributes of a TreeEnsemble, which numbers splits and leaves apart.
type ensemble struct {
	roots []int

	inputs      []int // of each split
	thresholds  []float64
	left, right branches

	targets []int // of each leaf
	weights []float64
}

// branches says where each split leads on one side.
type branches struct{ ids, toLeaf []int }

// leafRule gives the column that a leaf adds to, and the amount.
type leafRule func(leaf float64) (target int, weight float64)

// spareLeaves keeps the number of a leaf above that of a split beside it under a root.
// Some versions of ONNX Runtime take a root whose branches have equal numbers for a leaf.
const spareLeaves = 2

// sumOfLeaves adds up the leaves that each row ends in. NaN takes the right branch like any large value.
func (g *graph) sumOfLeaves(x value, trees []forest.Tree, targets int, rule leafRule) value {
	e := ensemble{targets: make([]int, spareLeaves), weights: make([]float64, spareLeaves)}
	for _, tree := range trees {
		e.add(tree, rule)
	}
	splits := len(e.inputs)
	lessOrEqual := make([]byte, splits) // BRANCH_LEQ is mode 0
	g.hasTrees = true
	return g.node(treeDomain, "TreeEnsemble", []value{x},
		intAttribute("n_targets", targets),
		intsAttribute("tree_roots", e.roots),
		intsAttribute("nodes_featureids", e.inputs),
		tensorAttribute("nodes_splits", doubleTensor(e.thresholds, splits)),
		tensorAttribute("nodes_modes", tensorProto(uint8Type, lessOrEqual, splits)),
		intsAttribute("nodes_truenodeids", e.left.ids),
		intsAttribute("nodes_trueleafs", e.left.toLeaf),
		intsAttribute("nodes_falsenodeids", e.right.ids),
		intsAttribute("nodes_falseleafs", e.right.toLeaf),
		intsAttribute("leaf_targetids", e.targets),
		tensorAttribute("leaf_weights", doubleTensor(e.weights, len(e.weights))),
	)
}

func (e *ensemble) add(tree forest.Tree, rule leafRule) {
	e.roots = append(e.roots, len(e.inputs))
	ids, nextSplit := make([]int, len(tree)), len(e.inputs)
	for i, node := range tree {
		if node.IsLeaf() {
			target, weight := rule(node.Value)
			ids[i], e.targets, e.weights = len(e.targets), append(e.targets, target), append(e.weights, weight)
		} else {
			ids[i] = nextSplit
			nextSplit++
		}
	}
	split := func(node forest.Node, left, right int32) {
		e.inputs, e.thresholds = append(e.inputs, int(node.Input)), append(e.thresholds, node.Value)
		e.left.add(ids[left], tree[left].IsLeaf())
		e.right.add(ids[right], tree[right].IsLeaf())
	}
	if tree[0].IsLeaf() { // the operator wants a split with that leaf on both sides
		split(forest.Node{}, 0, 0)
	}
	for _, node := range tree {
		if !node.IsLeaf() {
			split(node, node.Left, node.Left+1)
		}
	}
}

func (b *branches) add(id int, isLeaf bool) {
	flag := 0
	if isLeaf {
		flag = 1
	}
	b.ids, b.toLeaf = append(b.ids, id), append(b.toLeaf, flag)
}
