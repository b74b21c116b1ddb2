package forest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

// reference judges a tree by the definitions, with one list element a draw.
type reference struct {
	x       *mat.Dense
	minLeaf int
	outputs func(row int) []float64 // the target, or an indicator of the class
	leaf    func(value float64, means []float64) bool
}

func (r reference) means(draws []int) []float64 {
	means := make([]float64, len(r.outputs(0)))
	for _, row := range draws {
		for k, v := range r.outputs(row) {
			means[k] += v / float64(len(draws))
		}
	}
	return means
}

// impurity is the sum of squared errors, which for indicators is Gini's.
func (r reference) impurity(draws []int) (sum float64) {
	means := r.means(draws)
	for _, row := range draws {
		for k, v := range r.outputs(row) {
			sum += (v - means[k]) * (v - means[k])
		}
	}
	return sum
}

func (r reference) split(draws []int, input int, threshold float64) (left, right []int, impurity float64) {
	for _, row := range draws {
		if r.x.At(row, input) <= threshold {
			left = append(left, row)
		} else {
			right = append(right, row)
		}
	}
	if min(len(slices.Compact(slices.Clone(left))), len(slices.Compact(slices.Clone(right)))) < r.minLeaf {
		return left, right, math.Inf(1)
	}
	return left, right, r.impurity(left) + r.impurity(right)
}

func (r reference) check(t *testing.T, tree Tree, i int32, draws []int) {
	best, node := math.Inf(1), tree[i]
	for input := range r.x.RawMatrix().Cols {
		for _, row := range draws {
			_, _, impurity := r.split(draws, input, r.x.At(row, input))
			best = min(best, impurity)
		}
	}
	if node.IsLeaf() {
		means := r.means(draws)
		settled := len(means) > 1 && 2*(1-slices.Max(means))*float64(len(draws)) < float64(r.minLeaf)
		if !r.leaf(node.Value, means) || !math.IsInf(best, 1) && r.impurity(draws) > 1e-9 && !settled {
			t.Fatalf("leaf %d has the value %v for the means %v, or could be split", i, node.Value, means)
		}
		return
	}
	left, right, impurity := r.split(draws, int(node.Input), node.Value)
	if !(impurity-best <= 1e-5*r.impurity(draws)) {
		t.Fatalf("node %d leaves an impurity of %v, but %v is possible", i, impurity, best)
	}
	r.check(t, tree, node.Left, left)
	r.check(t, tree, node.Left+1, right)
}

func TestEachSplitIsTheBestOne(t *testing.T) {
	data, _ := svmforest.Shape{Rows: 150, Later: 1, Inputs: 3}.Tables()
	columns, err := rankColumns(t.Context(), data.X)
	if err != nil {
		t.Fatal(err)
	}
	weighted := data.Labels
	weighted.Weights = []float64{1, 0.5, 1, 2, 8}
	numbers := reference{
		outputs: func(row int) []float64 { return data.Y[row : row+1] },
		leaf:    func(value float64, means []float64) bool { return math.Abs(value-means[0]) < 1e-9 },
	}
	classes := reference{
		outputs: func(row int) []float64 { return []float64{0, 0, 0, 0, 1, 0, 0, 0, 0}[4-data.Labels.Of[row]:][:5] },
		leaf:    func(value float64, means []float64) bool { return means[int(value)] > slices.Max(means)-1e-9 },
	}
	for c, r := range map[criterion]reference{
		&variance{y: data.Y}:                numbers,
		newClasses(data.Labels).criterion(): classes,
		newClasses(weighted).criterion():    classes,
	} {
		for _, r.minLeaf = range []int{1, 2, 7} {
			g := newGrower(settings{mtry: len(columns), minLeaf: r.minLeaf}, columns, c)
			tree := g.grow(r.minLeaf)
			var draws []int
			for row, count := range g.counts {
				draws = append(draws, slices.Repeat([]int{row}, int(count))...)
			}
			r.x = data.X
			r.check(t, tree, 0, draws)
		}
	}
}

func TestRanksAndThresholdsKeepAnyValuesApart(t *testing.T) {
	awkward := []float64{0, math.Copysign(0, -1), 5e-324, -5e-324, 1, math.Nextafter(1, 2), 1.00000001, 1.00000003, 1e39, 2e39, math.MaxFloat64, -math.MaxFloat64}
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.SampledFrom(awkward)), 1, 60).Draw(t, "values")
		c, sorted := rank(values), slices.Sorted(slices.Values(values))
		for row, r := range c.ranks {
			if sorted[r.Position] != values[row] || c.values[r.Level] != values[row] {
				t.Fatalf("row %d has the rank %+v", row, r)
			}
		}
		for level := range int32(len(c.values) - 1) {
			if threshold := c.threshold(level, level+1); !(c.values[level] <= threshold && threshold < c.values[level+1]) {
				t.Fatalf("%v does not part %v and %v", threshold, c.values[level], c.values[level+1])
			}
		}
	})
}

func TestThresholdIsAShortNumberNearTheMiddle(t *testing.T) {
	c := column{values: []float64{0.123456789012, 0.124567890123, 7.4, 7.5}}
	if got := [2]float64{c.threshold(0, 1), c.threshold(2, 3)}; got != [2]float64{0.124, 7.45} {
		t.Errorf("got %v", got)
	}
}

func TestWeightsSetTheShareOfDraws(t *testing.T) {
	labels := models.Labels{Of: make([]int, 4000), Classes: 4, Weights: []float64{1, 1e300, 27, 5}}
	for row := range 400 {
		labels.Of[row] = 2
	}
	g := newGrower(settings{}, []column{rank(make([]float64, 4000))}, newClasses(labels).criterion())
	g.bootstrap()
	var rare int32
	for _, count := range g.counts[:400] {
		rare += count
	}
	if rare < 2900 || rare > 3100 {
		t.Errorf("the rare class has %d of 4000 draws, want about 3000", rare)
	}
}

func TestSeedFixesEachTree(t *testing.T) {
	data, _ := svmforest.Shape{Rows: 100, Later: 1, Inputs: 4}.Tables()
	few, many := fitNumbers(t, RegressionLearner{Trees: 2, Seed: 7}, data), fitNumbers(t, RegressionLearner{Trees: 9, Seed: 7}, data)
	if !slices.EqualFunc(few.Trees, many.Trees[:2], slices.Equal) {
		t.Error("more trees change the first ones")
	}
	next := fitNumbers(t, RegressionLearner{Trees: 9, Seed: 8}, data)
	for _, tree := range next.Trees {
		if slices.ContainsFunc(many.Trees, func(other Tree) bool { return slices.Equal(tree, other) }) {
			t.Error("neighbouring seeds share a tree")
		}
	}
}

func TestSettings(t *testing.T) {
	data, _ := svmforest.Shape{Rows: 30, Later: 1, Inputs: 2}.Tables()
	for _, learner := range []RegressionLearner{{Trees: -1}, {Trees: maxTrees + 1}, {Mtry: -1}, {MinLeaf: -1}} {
		if _, err := learner.Fit(t.Context(), data.X, data.Y); err == nil || !strings.Contains(err.Error(), "use positive numbers") {
			t.Errorf("%+v: got the error %v", learner, err)
		}
	}
	if stump := fitNumbers(t, RegressionLearner{Trees: 1, Mtry: math.MaxInt, MinLeaf: math.MaxInt}, data); len(stump.Trees[0]) != 1 {
		t.Errorf("a huge leaf size gives %d nodes", len(stump.Trees[0]))
	}
	data.Y[0] = -1e308
	if _, err := (RegressionLearner{}).Fit(t.Context(), data.X, data.Y); err == nil {
		t.Error("a target whose sums overflow gives no error")
	}
}
