package svm

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

// The duality gap is taken from the stored model, in double precision.
func TestSolutionIsOptimal(t *testing.T) {
	const c, epsilon, slack = 32, 0.1, 1e-3
	for name, change := range map[string]func(x *mat.Dense){
		"plain":      func(*mat.Dense) {},
		"far from 0": func(x *mat.Dense) { x.Apply(func(_, _ int, v float64) float64 { return v + 1e7 }, x) },
		"outlier":    func(x *mat.Dense) { x.Set(0, 0, 1e4) },
		"equal rows": func(x *mat.Dense) { x.Apply(func(_, _ int, v float64) float64 { return math.Round(v) }, x) },
	} {
		data, _ := svmforest.Shape{Rows: 900, Later: 1, Inputs: 4}.Tables()
		change(data.X)
		model, spread := fitSVR(t, SVR{C: c, Epsilon: epsilon}, data), stat.PopStdDev(data.Y, nil)
		if sum := floats.Sum(model.Weights) / spread; math.Abs(sum) > 1e-9 {
			t.Errorf("%s: the coefficients sum to %v", name, sum)
		}
		// Only at the optimum does the primal objective come down to the dual one.
		var norm, loss, dual float64
		for v, weight := range model.Weights {
			norm += weight * (model.Predict(model.Vectors[v]) - model.Bias) / spread / spread
			if math.Abs(weight) > c*spread*(1+1e-12) {
				t.Fatalf("%s: the coefficient %v is beyond C", name, weight/spread)
			}
		}
		for i, estimate := range models.PredictAll(model, data.X) {
			loss += c * max(0, math.Abs(data.Y[i]-estimate)/spread-epsilon)
		}
		s := solve(t, regressionOf(t, data, model.Gamma), usualBudget, c)
		for i, beta := range s.beta {
			dual += beta*s.target[i] - epsilon*math.Abs(beta)
		}
		if primal, dual := norm/2+loss, dual-norm/2; !(math.Abs(primal-dual) < slack*primal) {
			t.Errorf("%s: the primal objective is %v and the dual %v", name, primal, dual)
		}
	}
}

func regressionOf(t *testing.T, data svmforest.Table, gamma float64) problem {
	t.Helper()
	points, err := newSpace(data.X, gamma)
	if err != nil {
		t.Fatal(err)
	}
	target, _, _ := standardise(data.Y)
	return regressionProblem(points, target, defaultEpsilon)
}

func solve(t *testing.T, p problem, budget int, c float64) *solver {
	t.Helper()
	s := newSolver(p, budget)
	t.Cleanup(s.release)
	if err := s.solve(t.Context(), c); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestCacheKeepsItsBudgetAndChangesNothing(t *testing.T) {
	for _, inputs := range []int{3, 2 * gatherInputs} {
		data, _ := svmforest.Shape{Rows: 500, Later: 1, Inputs: inputs}.Tables()
		p := regressionOf(t, data, 0.5/float64(inputs))
		want := solve(t, p, usualBudget, 16)
		if len(want.active.members) > len(p.rows)/2 {
			t.Errorf("%d inputs: %d rows are still active, so shrinking is not tested", inputs, len(want.active.members))
		}
		for _, rows := range []int{2, 3, 50} {
			got := solve(t, p, rows*512, 16)
			if held := len(got.kernel.cache.slots); held != rows || !slices.Equal(got.beta, want.beta) {
				t.Errorf("%d inputs, room for %d rows: %d are held, or the solution differs", inputs, rows, held)
			}
		}
	}
}

// countdown is a context that is cancelled once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsARound(t *testing.T) {
	data, _ := svmforest.Shape{Rows: 900, Later: 1, Inputs: 4}.Tables()
	s := newSolver(regressionOf(t, data, 1), usualBudget)
	defer s.release()
	if err := s.solve(&countdown{t.Context(), 2}, 1000); !errors.Is(err, context.Canceled) || s.steps != 2*shrinkEvery {
		t.Errorf("got the error %v after %d steps", err, s.steps)
	}
}

func TestSolverSaysWhenItGivesUp(t *testing.T) {
	data, _ := svmforest.Shape{Rows: 300, Later: 1, Inputs: 4}.Tables()
	s := newSolver(regressionOf(t, data, 1), usualBudget)
	defer s.release()
	s.patience = 10
	if err := s.solve(t.Context(), 100); err == nil || !strings.Contains(err.Error(), "lower C") {
		t.Errorf("got the error %v", err)
	}
}

func TestRefusals(t *testing.T) {
	table := func(change func(data *svmforest.Table)) svmforest.Table {
		data, _ := svmforest.Shape{Rows: 40, Later: 1, Inputs: 2}.Tables()
		change(&data)
		return data
	}
	good := table(func(*svmforest.Table) {})
	regress := func(s SVR, data svmforest.Table, cs ...float64) error {
		_, err := s.FitPath(t.Context(), data.X, data.Y, cs)
		return err
	}
	classify := func(data svmforest.Table) error {
		_, err := SVC{}.Fit(t.Context(), data.X, data.Labels)
		return err
	}
	for want, err := range map[string]error{
		"no value of C":       regress(SVR{}, good),
		"C is -1":             regress(SVR{}, good, 1, -1),
		"gamma is NaN":        regress(SVR{Gamma: math.NaN()}, good, 1),
		"epsilon is +Inf":     regress(SVR{Epsilon: math.Inf(1)}, good, 1),
		"input 2 of row 4":    regress(SVR{}, table(func(d *svmforest.Table) { d.X.Set(3, 1, 1e9) }), 1),
		"target is too large": regress(SVR{}, table(func(d *svmforest.Table) { d.Y[0], d.Y[1] = 1.7e308, -1.7e308 }), 1),
		"300 classes":         classify(table(func(d *svmforest.Table) { d.Labels.Classes = 300 })),
		"class 4: its weight": classify(table(func(d *svmforest.Table) { d.Labels.Weights = []float64{1, 1, 1, 1, 1e300} })),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
