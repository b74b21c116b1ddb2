package linear_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/realdata"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
)

// peerCase is a table from internal/peers/linear.py.
type peerCase struct {
	Name    string
	X, Y    []float64
	Answers []struct {
		Peer, Method string
		Setting      float64
		Values       []float64 // the intercept and the coefficients, or each input's VIP
	}
}

func TestAgreesWithScikitLearnAndR(t *testing.T) {
	const tolerance = 1e-7 // for each value: relative, or absolute below 1
	text, err := os.ReadFile("testdata/peers.json")
	check(t, err)
	var cases []peerCase
	check(t, json.Unmarshal(text, &cases))
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	for _, c := range cases {
		data := table{mat.NewDense(len(c.Y), len(c.X)/len(c.Y), c.X), c.Y}
		for _, want := range c.Answers {
			if got := ourAnswer(t, data, want.Method, want.Setting); !near(got, want.Values, tolerance) {
				t.Errorf("%s, %s %v:\ngot %v\n%s gives %v", c.Name, want.Method, want.Setting, got, want.Peer, want.Values)
			}
		}
	}
}

func ourAnswer(t *testing.T, data table, method string, setting float64) []float64 {
	if method == "vip" {
		return decompose(t, 20, data).VIP(int(setting))
	}
	learners := map[string]models.RegressionLearner{
		"mlr": linear.MLR{}, "ridge": linear.Ridge{Lambda: setting}, "pls": linear.PLS{Components: int(setting)},
	}
	return plane(fit(t, learners[method], data))
}

// The figures are from the manual of R's pls, and must match in every printed digit.
func TestPublishedGasolineFigures(t *testing.T) {
	const components, trainingRows = 5, 50
	all := readGasoline(t)
	leftOut, later := make([]float64, components), make([]float64, components)
	addSquares := func(sums []float64, d *linear.Decomposition, row int) {
		for k := range sums {
			sums[k] += math.Pow(d.Model(k+1).Predict(all.x.RawRowView(row))-all.y[row], 2)
		}
	}
	for i := range trainingRows {
		addSquares(leftOut, decompose(t, components, all.where(func(row int) bool { return row < trainingRows && row != i })), i)
	}
	d := decompose(t, components, all.where(func(row int) bool { return row < trainingRows }))
	for i := trainingRows; i < len(all.y); i++ {
		addSquares(later, d, i)
	}
	wantRMSEP(t, "leave-one-out", leftOut, trainingRows, "1.357", "0.2966", "0.2524", "0.2476", "0.2398")
	wantRMSEP(t, "rows 51 to 60", later, len(all.y)-trainingRows, "1.1696", "0.2445", "0.2341", "0.3287", "0.2780")
}

func wantRMSEP(t *testing.T, name string, squares []float64, rows int, published ...string) {
	t.Helper()
	for k, want := range published {
		if got := strconv.FormatFloat(math.Sqrt(squares[k]/float64(rows)), 'f', len(want)-2, 64); got != want {
			t.Errorf("%s, %d components: RMSEP %s, want %s", name, k+1, got, want)
		}
	}
}

// readGasoline reads rows that hold a name, the octane number and a spectrum.
func readGasoline(t *testing.T) table {
	file, err := os.Open(realdata.Path(t, "gasoline/gasoline.csv"))
	check(t, err)
	defer file.Close()
	reader := csv.NewReader(file)
	reader.FieldsPerRecord = -1
	records, err := reader.ReadAll()
	check(t, err)
	var x, y []float64
	for _, record := range records[1:] {
		numbers := make([]float64, len(record)-1)
		for j, cell := range record[1:] {
			numbers[j], err = strconv.ParseFloat(cell, 64)
			check(t, err)
		}
		x, y = slices.Concat(x, numbers[1:]), append(y, numbers[0])
	}
	return table{mat.NewDense(60, 401, x), y}
}
