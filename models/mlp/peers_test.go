package mlp_test

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/models/mlp"
)

// draws is how many tables of each problem are compared.
const draws = 3

var inputsFile = flag.String("inputs", "", "write the generated tables to this `file`, for internal/peers/mlp.py")

// peerResult is what internal/peers/mlp.py found for one problem, as means over the draws.
type peerResult struct {
	TargetMean float64 `json:"target_mean"`
	Default    float64 `json:"default_nmse"`
	Tuned      float64 `json:"tuned_nmse"` // with the weight decay chosen by cross-validation
}

func TestAsAccurateAsScikitLearn(t *testing.T) {
	// The bounds are ratios of NMSEs.
	const (
		worstDefault = 1.02 // on any problem, to scikit-learn's defaults
		worstRatio   = 1.3  // on any problem, to the better of its defaults and its tuned decay
		meanRatio    = 0.98 // the geometric mean of the latter
	)
	peers := readPeers(t)
	var ratios []float64
	for _, p := range problems {
		var nmse, targetMean float64
		for seed := range uint64(draws) {
			training, later := p.tables(seed)
			nmse += later.nmse(fit(t, mlp.MLP{Neurons: p.neurons, Seed: seed}, training)) / draws
			targetMean += stat.Mean(training.y, nil) / draws
		}
		peer := peers[p.name]
		if math.Abs(targetMean-peer.TargetMean) > 1e-8 {
			t.Fatalf("%s: scikit-learn saw other rows; run internal/peers/mlp.py", p.name)
		}
		t.Logf("%-17s NMSE %.4f; scikit-learn %.4f by default, %.4f tuned", p.name, nmse, peer.Default, peer.Tuned)
		ratio := nmse / min(peer.Default, peer.Tuned)
		if !(ratio <= worstRatio && nmse <= worstDefault*peer.Default) {
			t.Errorf("%s: the NMSE is too far above scikit-learn's", p.name)
		}
		ratios = append(ratios, ratio)
	}
	mean := stat.GeometricMean(ratios, nil)
	t.Logf("mean ratio %.3f", mean)
	if !(mean <= meanRatio) {
		t.Errorf("on average the NMSE is %.3f times scikit-learn's", mean)
	}
}

func readPeers(t *testing.T) map[string]peerResult {
	text, err := os.ReadFile("testdata/peers.json")
	if err != nil {
		t.Fatal(err)
	}
	var peers struct{ Problems map[string]peerResult }
	if err := json.Unmarshal(text, &peers); err != nil {
		t.Fatal(err)
	}
	return peers.Problems
}

func TestMain(m *testing.M) {
	flag.Parse()
	if *inputsFile == "" {
		m.Run()
	} else if err := writeInputs(*inputsFile); err != nil {
		panic(err)
	}
}

func writeInputs(path string) error {
	type draw struct {
		Name           string
		Neurons        int
		X, Y           []float64
		LaterX, LaterY []float64
	}
	var all []draw
	for _, p := range problems {
		for seed := range uint64(draws) {
			training, later := p.tables(seed)
			all = append(all, draw{p.name, p.neurons, training.x.RawMatrix().Data, training.y, later.x.RawMatrix().Data, later.y})
		}
	}
	text, err := json.Marshal(all)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o600)
}
