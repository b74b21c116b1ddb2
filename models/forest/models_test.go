package forest

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

func fitNumbers(t testing.TB, learner RegressionLearner, data svmforest.Table) *Regressor {
	t.Helper()
	model, err := learner.Fit(t.Context(), data.X, data.Y)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*Regressor)
}

func fitClasses(t testing.TB, learner ClassLearner, data svmforest.Table) *Classifier {
	t.Helper()
	model, err := learner.Fit(t.Context(), data.X, data.Labels)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*Classifier)
}

// walk follows the documentation of Node.
func walk(tree Tree, x []float64) float64 {
	node := tree[0]
	for !node.IsLeaf() {
		if x[node.Input] <= node.Value {
			node = tree[node.Left]
		} else {
			node = tree[node.Left+1]
		}
	}
	return node.Value
}

var severalBatches = svmforest.Shape{Rows: 200, Later: batchRows + 77, Inputs: 5}

func TestRegressorFollowsItsFields(t *testing.T) {
	training, later := severalBatches.Tables()
	for _, learner := range []RegressionLearner{{Trees: 2*treeGroup + 3}, {Trees: 3, MinLeaf: 1000}} {
		model := fitNumbers(t, learner, training)
		for i, batched := range models.PredictAll(model, later.X) {
			x, want := later.X.RawRowView(i), 0.0
			for _, tree := range model.Trees {
				want += walk(tree, x)
			}
			if want /= float64(learner.Trees); model.Predict(x) != want || batched != want {
				t.Fatalf("row %d: Predict gives %v and PredictAll %v, want %v", i, model.Predict(x), batched, want)
			}
		}
	}
}

func TestClassifierFollowsItsFields(t *testing.T) {
	training, later := severalBatches.Tables()
	for _, trees := range []int{2, 18, 2*treeGroup + 4} { // even numbers give ties
		model := fitClasses(t, ClassLearner{Trees: trees}, training)
		for i, batched := range models.ClassifyAll(model, later.X) {
			x, got, want := later.X.RawRowView(i), make([]float64, model.Classes()), make([]float64, model.Classes())
			for _, tree := range model.Trees {
				want[int(walk(tree, x))]++
			}
			for class := range want {
				want[class] /= float64(trees)
			}
			winner := slices.Index(want, slices.Max(want))
			if class := model.Classify(x, got); class != winner || batched != winner || !slices.Equal(got, want) {
				t.Fatalf("row %d: Classify gives %d and %v, ClassifyAll %d; want %d and %v", i, class, got, batched, winner, want)
			}
		}
	}
}

func TestCloseInputsStayApartWhenSaved(t *testing.T) {
	data := svmforest.Table{
		X: mat.NewDense(60, 1, slices.Repeat([]float64{1.00000001, 1.00000003}, 30)),
		Y: slices.Repeat([]float64{10, 20}, 30),
	}
	text, err := json.Marshal(fitNumbers(t, RegressionLearner{Trees: 1}, data))
	if want := `{"inputs":1,"trees":[{"input":[0,-1,-1],"value":[1.00000002,10,20]}]}`; err != nil || string(text) != want {
		t.Fatalf("got %s and the error %v, want %s", text, err, want)
	}
	var loaded Regressor
	if err := json.Unmarshal(text, &loaded); err != nil {
		t.Fatal(err)
	}
	if got := models.PredictAll(&loaded, data.X); !slices.Equal(got, data.Y) {
		t.Errorf("got %v", got)
	}
}

func TestValidateNamesTheDamage(t *testing.T) {
	leaf := Node{Value: 1}
	for want, tree := range map[string]Tree{
		"nodes are missing":            {{Left: 1}, leaf},
		"node 1 has no parent":         {leaf, leaf},
		"left child of node 1 is 1":    {{Left: 1}, {Left: 1}, leaf},
		"left child of node 0 is -4":   {{Left: -4}, leaf, leaf},
		"node 0 reads input 2":         {{Input: 2, Left: 1}, leaf, leaf},
		"node 2 has the value 3":       {{Left: 1}, leaf, {Value: 3}},
		"node 0 has the value 0.5":     {{Value: 0.5}},
		"tree 2: nodes are missing":    {},
		"tree 2: node 0 reads input -": {{Input: -1}},
	} {
		model := Classifier{Ensemble{2, []Tree{{leaf}, tree}}, 3}
		if err := model.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
