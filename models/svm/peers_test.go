package svm

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

// peers holds the answers from internal/peers/svm.py.
type peers struct {
	Cases []struct {
		Shape             svmforest.Shape
		C, Gamma, Epsilon float64
		Weights           []float64
		Estimates         map[string][]float64 // by peer
		Classes           map[string][]int
		Decisions         [][]float64 // scikit-learn's, for each pair, of the first later rows
	}
	Calibrations []struct {
		Shape             svmforest.Shape
		C, Gamma, LogLoss float64
		Peer              string
	}
}

func readPeers(t *testing.T) (p peers) {
	text, err := os.ReadFile("testdata/peers.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &p); err != nil || len(p.Cases) == 0 || len(p.Calibrations) == 0 {
		t.Fatalf("read %d cases: %v", len(p.Cases), err)
	}
	return p
}

// paths lead to one C from a cold start, from below and from above.
func paths(c float64) [][]float64 { return [][]float64{{c}, {c / 16, c / 3, c}, {2 * c, c}} }

// The peers solve to 1e-6 and the solver to 1e-3, which the tolerances reflect.
func TestSVRAgreesWithLIBSVMAndScikitLearn(t *testing.T) {
	const tolerance = 0.01 // of each estimate, in standard deviations of the target
	for _, c := range readPeers(t).Cases {
		training, later := c.Shape.Tables()
		for _, cs := range paths(c.C) {
			fitted, err := SVR{Gamma: c.Gamma, Epsilon: c.Epsilon}.FitPath(t.Context(), training.X, training.Y, cs)
			if err != nil {
				t.Fatal(err)
			}
			got := models.PredictAll(fitted[len(cs)-1], later.X)
			for peer, want := range c.Estimates {
				worst := floats.Distance(got, want, math.Inf(1)) / stat.StdDev(training.Y, nil)
				if !(worst <= tolerance) {
					t.Errorf("%+v, C %v: an estimate is %.2g from that of %s", c.Shape, cs, worst, peer)
				}
			}
		}
	}
}

func TestSVCAgreesWithLIBSVMAndScikitLearn(t *testing.T) {
	const tolerance = 0.01 // of each decision, where the margin is 1
	for _, c := range readPeers(t).Cases {
		training, later := c.Shape.Tables()
		training.Labels.Weights = c.Weights
		for _, cs := range paths(c.C) {
			fitted, err := SVC{Gamma: c.Gamma}.FitPath(t.Context(), training.X, training.Labels, cs)
			if err != nil {
				t.Fatal(err)
			}
			model := fitted[len(cs)-1]
			for peer, want := range c.Classes {
				if got := models.ClassifyAll(model, later.X); !slices.Equal(got, want) {
					t.Errorf("%+v, C %v: the classes are\n%v, and those of %s\n%v", c.Shape, cs, got, peer, want)
				}
			}
			for i, want := range c.Decisions {
				worst := floats.Distance(decisions(model, later.X.RawRowView(i)), want, math.Inf(1))
				if !(worst <= tolerance) {
					t.Errorf("%+v, C %v: a decision is %.2g from that of scikit-learn", c.Shape, cs, worst)
				}
			}
		}
	}
}

func TestProbabilitiesAreAsGoodAsScikitLearns(t *testing.T) {
	const tolerance = 1.05 // ratio of the log losses
	for _, c := range readPeers(t).Calibrations {
		training, later := c.Shape.Tables()
		model := fitSVC(t, SVC{C: c.C, Gamma: c.Gamma}, training)
		loss, probabilities := 0.0, make([]float64, model.Classes())
		for i, class := range later.Labels.Of {
			model.Classify(later.X.RawRowView(i), probabilities)
			loss -= math.Log(probabilities[class]) / float64(c.Shape.Later)
		}
		if !(loss <= tolerance*c.LogLoss) {
			t.Errorf("C %v: the log loss is %.3f, and that of %s %.3f", c.C, loss, c.Peer, c.LogLoss)
		}
	}
}
