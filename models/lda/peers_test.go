package lda_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/lda"
)

// peerCase is a table from internal/peers/lda.py.
type peerCase struct {
	Name    string
	X       []float64
	Labels  []int
	Weights []float64
	Later   [][]float64
	Answers []struct {
		Peer          string
		Dimensions    int
		Probabilities []float64 // of the later rows, row by row
	}
}

func TestAgreesWithScikitLearnAndMASS(t *testing.T) {
	const tolerance = 1e-9 // of each posterior probability
	for _, c := range readPeers(t) {
		rows := len(c.Labels)
		data := table{mat.NewDense(rows, len(c.X)/rows, c.X), models.Labels{Of: c.Labels, Classes: len(c.Weights), Weights: c.Weights}}
		for _, want := range c.Answers {
			model := fit(t, lda.LDA{Dimensions: want.Dimensions}, data)
			var got []float64
			for _, row := range c.Later {
				got = append(got, probabilities(model, row)...)
			}
			if worst := floats.Distance(got, want.Probabilities, math.Inf(1)); !(worst <= tolerance) {
				t.Errorf("%s, %d dimensions: a probability is %.2g from that of %s", c.Name, want.Dimensions, worst, want.Peer)
			}
		}
	}
}

func readPeers(t *testing.T) (cases []peerCase) {
	text, err := os.ReadFile("testdata/peers.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("read %d cases: %v", len(cases), err)
	}
	return cases
}
