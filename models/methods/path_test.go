package methods_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
)

// curvedTask has a target with a spread of about 1, which is also cut into five classes.
func curvedTask(seed uint64, shape methods.Shape) methods.Task {
	random := rand.New(rand.NewPCG(seed, 0))
	task := methods.Task{X: mat.NewDense(shape.Rows, shape.Inputs, nil), Labels: models.Labels{Classes: 5}, Seed: 1}
	for i := range shape.Rows {
		row := task.X.RawRowView(i)
		for j := range row {
			row[j] = random.NormFloat64()
		}
		y := 0.8*row[0] + 0.6*math.Sin(2*row[len(row)-1]) + 0.2*random.NormFloat64()
		task.Y = append(task.Y, y)
		task.Labels.Of = append(task.Labels.Of, int(max(0, min(4, 2.5+1.5*y))))
	}
	return task
}

func fitPath(t *testing.T, method methods.Method, task methods.Task, path ...methods.Settings) []models.Model {
	t.Helper()
	fitted, err := method.Fit(t.Context(), task, path)
	if err != nil || len(fitted) != len(path) {
		t.Fatalf("got %d models for %d points, and the error %v", len(fitted), len(path), err)
	}
	return fitted
}

// distance is the largest difference of two regressors' estimates, or the share of rows on which two classifiers differ.
func distance(a, b models.Model, x *mat.Dense) float64 {
	if regressor, ok := a.(models.Regressor); ok {
		return floats.Distance(models.PredictAll(regressor, x), models.PredictAll(b.(models.Regressor), x), math.Inf(1))
	}
	var differing float64
	others := models.ClassifyAll(b.(models.Classifier), x)
	for i, class := range models.ClassifyAll(a.(models.Classifier), x) {
		if class != others[i] {
			differing++
		}
	}
	return differing / float64(len(others))
}

func firstAxisPath(method methods.Method, shape methods.Shape) (path []methods.Settings) {
	axes := method.Axes(shape)
	if len(axes) == 0 {
		return []methods.Settings{{}}
	}
	for _, value := range axes[0].Values {
		path = append(path, typical(method, shape).With(axes[0].Setting, value))
	}
	return path
}

const solverTolerance = 0.01 // warm starts end elsewhere within SMO's stopping rule

func TestAPathGivesTheModelsOfItsPoints(t *testing.T) {
	for _, method := range methods.All() {
		t.Run(method.Name, func(t *testing.T) {
			for _, shape := range []methods.Shape{{Rows: 200, Inputs: 5}, {Rows: 12, Inputs: 30}} {
				task, path := curvedTask(1, shape), firstAxisPath(method, shape)
				later := curvedTask(2, methods.Shape{Rows: 500, Inputs: shape.Inputs}).X
				for i, got := range fitPath(t, method, task, path...) {
					want := fitPath(t, method, task, path[i])[0]
					if method.Family != methods.Kernel && !reflect.DeepEqual(got, want) {
						t.Errorf("%+v, %v: the models are not equal", shape, path[i])
					}
					if d := distance(got, want, later); !(d <= solverTolerance) {
						t.Errorf("%+v, %v: the answers are %.3g apart", shape, path[i], d)
					}
				}
			}
		})
	}
}

func TestAPathMayFallAndVaryEverySetting(t *testing.T) {
	shape := methods.Shape{Rows: 100, Inputs: 6}
	task, later := curvedTask(1, shape), curvedTask(2, methods.Shape{Rows: 500, Inputs: shape.Inputs}).X
	for _, method := range methods.All() {
		fitPath(t, method, task) // no points, no models
		for _, axis := range method.Axes(shape) {
			settings := typical(method, shape)
			path := []methods.Settings{settings.With(axis.Setting, 4), settings.With(axis.Setting, 0), settings.With(axis.Setting, 1)}
			for i, got := range fitPath(t, method, task, path...) {
				if d := distance(got, fitPath(t, method, task, path[i])[0], later); !(d <= solverTolerance) {
					t.Errorf("%s, %v: the answers are %.3g from those of a single fit", method.Name, path[i], d)
				}
			}
		}
	}
}

func TestEverySettingOfAGridReachesTheLearner(t *testing.T) {
	shape := methods.Shape{Rows: 100, Inputs: 6}
	task := curvedTask(1, shape)
	for _, method := range methods.All() {
		for _, axis := range method.Axes(shape) {
			at := func(value float64) models.Model {
				return fitPath(t, method, task, typical(method, shape).With(axis.Setting, value))[0]
			}
			if reflect.DeepEqual(at(1), at(2)) {
				t.Errorf("%s: %s 1 and 2 give the same model", method.Name, axis.Setting)
			}
		}
	}
}

// A grid is made for the whole training period, and then meets smaller splits.
func TestAGridSuitsASplitWithFewerRows(t *testing.T) {
	task := curvedTask(1, methods.Shape{Rows: 4, Inputs: 30})
	for _, method := range methods.All() {
		path := firstAxisPath(method, methods.Shape{Rows: 100, Inputs: 30})
		for i, model := range fitPath(t, method, task, path...) {
			if err := model.Validate(); err != nil {
				t.Errorf("%s, %v: %v", method.Name, path[i], err)
			}
		}
	}
}

func TestZeroSettingsMeanTheDefaults(t *testing.T) {
	task := curvedTask(1, methods.Shape{Rows: 60, Inputs: 3})
	for _, method := range methods.All() {
		if err := fitPath(t, method, task, methods.Settings{})[0].Validate(); err != nil {
			t.Errorf("%s: %v", method.Name, err)
		}
	}
}

func TestTheSeedReachesTheRandomMethods(t *testing.T) {
	shape := methods.Shape{Rows: 60, Inputs: 3}
	task, reseeded := curvedTask(1, shape), curvedTask(1, shape)
	reseeded.Seed++
	for _, method := range methods.All() {
		settings := typical(method, shape)
		differs := !reflect.DeepEqual(fitPath(t, method, task, settings), fitPath(t, method, reseeded, settings))
		if random := method.Family == methods.Forest || method.Family == methods.Network; differs != random {
			t.Errorf("%s: the seed changes the model: %v, want %v", method.Name, differs, random)
		}
	}
}
