package forest

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
)

// peerCase is a comparison from internal/peers/forest.py.
type peerCase struct {
	Shape                       svmforest.Shape
	Classifies                  bool
	Trees, Mtry, MinLeaf, Seeds int
	Scores                      map[string]float64 // each peer's accuracy or RMSE, averaged over the seeds
}

func TestAsAccurateAsRangerAndScikitLearn(t *testing.T) {
	const tolerance = 0.02 // relative
	var cases []peerCase
	text, err := os.ReadFile("testdata/peers.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("read %d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		score := c.meanScore(t)
		for peer, want := range c.Scores {
			loss := score/want - 1
			if c.Classifies {
				loss = -loss
			}
			t.Logf("%+v, classes %v: %.4f, and %s %.4f", c.Shape, c.Classifies, score, peer, want)
			if !(loss <= tolerance) {
				t.Errorf("that is %.1f %% worse", 100*loss)
			}
		}
	}
}

func (c peerCase) meanScore(t *testing.T) (sum float64) {
	training, later := c.Shape.Tables()
	for seed := range uint64(c.Seeds) {
		if c.Classifies {
			sum += later.Accuracy(fitClasses(t, ClassLearner{c.Trees, c.Mtry, c.MinLeaf, seed}, training))
		} else {
			sum += later.RMSE(fitNumbers(t, RegressionLearner{c.Trees, c.Mtry, c.MinLeaf, seed}, training))
		}
	}
	return sum / float64(c.Seeds)
}
