package forest

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/softsensor/softsensor/models"
)

// Tree lists its nodes level by level, from the root: the children of the k-th
// split, counted from 0, are the nodes 2k+1 and 2k+2.
//
// In JSON it is {"input": […], "value": […]}, with one element a node in each
// list. The input of a leaf is -1 there, and the children follow from the order.
type Tree []Node

// Node is a split or a leaf. A split sends a row x to node Left if
// x[Input] ≤ Value, in double precision, and to node Left+1 if it is larger.
// Forests have no notion of a missing value: NaN goes left.
type Node struct {
	Value float64 // a split's threshold; a leaf's estimate, or the class that it votes for
	Input int32   // counted from 0; 0 in a leaf
	Left  int32   // 0 in a leaf
}

// IsLeaf reports whether the node has no children.
func (n Node) IsLeaf() bool { return n.Left == 0 }

type storedTree struct {
	Input []int32   `json:"input"`
	Value []float64 `json:"value"`
}

const leafInput = -1

// MarshalJSON writes the tree as two lists.
func (t Tree) MarshalJSON() ([]byte, error) {
	stored := storedTree{make([]int32, len(t)), make([]float64, len(t))}
	for i, node := range t {
		stored.Input[i], stored.Value[i] = node.Input, node.Value
		if node.IsLeaf() {
			stored.Input[i] = leafInput
		}
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads what MarshalJSON writes. The model's Validate says whether it is sound.
func (t *Tree) UnmarshalJSON(text []byte) error {
	var stored storedTree
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	if len(stored.Input) != len(stored.Value) {
		return fmt.Errorf("a tree has %d inputs but %d values", len(stored.Input), len(stored.Value))
	}
	*t = make(Tree, len(stored.Input))
	next := int32(1)
	for i, input := range stored.Input {
		node := Node{Value: stored.Value[i]}
		if input != leafInput {
			node.Input, node.Left = input, next
			next += 2
		}
		(*t)[i] = node
	}
	return nil
}

// validate rules out cycles, since children come after their parent.
func (t Tree) validate(inputs int, validLeaf func(value float64) bool) error {
	next := 1
	for i, node := range t {
		switch {
		case i >= next:
			return fmt.Errorf("node %d has no parent", i)
		case node.Input < 0 || int(node.Input) >= inputs:
			return fmt.Errorf("node %d reads input %d, but there are %d", i, node.Input, inputs)
		case !models.Finite(node.Value) || node.IsLeaf() && !validLeaf(node.Value):
			return fmt.Errorf("node %d has the value %v", i, node.Value)
		case node.IsLeaf():
		case int(node.Left) != next:
			return fmt.Errorf("the left child of node %d is %d instead of %d", i, node.Left, next)
		default:
			next += 2
		}
	}
	if next != len(t) {
		return errors.New("nodes are missing")
	}
	return nil
}
