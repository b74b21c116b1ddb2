// Package modeltest is the conformance suite that every learner passes.
// Its inputs are standardised, and a learner's defaults should suit them.
package modeltest

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models"
)

// suite holds the checks that regressors and classifiers share.
type suite[M models.Model] struct {
	learn func(ctx context.Context, data table) (M, error)
	// empty returns a model to decode into.
	empty func() M
	// answerer returns a function that gives all of the model's answer to a row,
	// in a buffer that it reuses.
	answerer func(model M) func(row []float64) []float64
	// loss is 0 for a perfect model and about 1 for one without skill.
	loss func(t *testing.T, model M, data table) float64
	// learned is the loss that every method beats on signal.
	learned float64
}

func (s suite[M]) run(t *testing.T) {
	t.Run("learns", s.learns)
	t.Run("awkward columns", s.awkwardColumns)
	t.Run("only constant columns", s.onlyConstantColumns)
	t.Run("few rows", s.fewRows)
	t.Run("wide noise", s.wideNoise)
	t.Run("thread count", s.threadCount)
	t.Run("matrix view", s.matrixView)
	t.Run("cancelled", s.cancelled)
	t.Run("bad inputs", s.badInputs)
	t.Run("huge value", s.hugeValue)
	t.Run("inputs stay apart", s.inputsStayApart)
	t.Run("concurrent use", s.concurrentUse)
	t.Run("no allocations", s.noAllocations)
	t.Run("saved and loaded", s.savedAndLoaded)
	t.Run("damaged file", s.damagedFile)
}

func (s suite[M]) fit(t *testing.T, data table) M {
	t.Helper()
	model, err := s.learn(t.Context(), data)
	checkFit(t, model, err, data)
	return model
}

func checkFit(t *testing.T, model models.Model, err error, data table) {
	t.Helper()
	if err != nil {
		t.Fatalf("Fit: %v", err)
	}
	if err := model.Validate(); err != nil {
		t.Fatalf("the fitted model is not valid: %v", err)
	}
	if _, cols := data.x.Dims(); model.Inputs() != cols {
		t.Fatalf("Inputs() = %d, want %d", model.Inputs(), cols)
	}
}

// answers returns the bits of the model's answers to all rows.
func (s suite[M]) answers(model M, data table) []uint64 {
	answer := s.answerer(model)
	var bits []uint64
	for i := range data.y {
		for _, v := range answer(data.x.RawRowView(i)) {
			bits = append(bits, math.Float64bits(v))
		}
	}
	return bits
}

func (s suite[M]) wantSame(t *testing.T, a, b M) {
	t.Helper()
	if !slices.Equal(s.answers(a, later()), s.answers(b, later())) {
		t.Error("the two models answer differently")
	}
}

func (s suite[M]) wantSkill(t *testing.T, train, test table) {
	t.Helper()
	if loss := s.loss(t, s.fit(t, train), test); !(loss < s.learned) {
		t.Errorf("the loss on new rows is %.3g, want less than %v", loss, s.learned)
	}
}

func (s suite[M]) learns(t *testing.T) { s.wantSkill(t, training(), later()) }

func (s suite[M]) awkwardColumns(t *testing.T) {
	for name, change := range map[string]func(row []float64) []float64{
		"constant":  func(row []float64) []float64 { return append(row, 0.1) },
		"all zero":  func(row []float64) []float64 { return append([]float64{0}, row...) },
		"duplicate": func(row []float64) []float64 { return append(row, row[0]) },
		"collinear": func(row []float64) []float64 { return append(row, 0.3*row[0]-0.7*row[1]) },
		"single":    func(row []float64) []float64 { return []float64{0.9*row[0] - 0.45*row[1]} },
	} {
		t.Run(name, func(t *testing.T) { s.wantSkill(t, training().withColumns(change), later().withColumns(change)) })
	}
}

func (s suite[M]) onlyConstantColumns(t *testing.T) {
	constant := func([]float64) []float64 { return []float64{0.1, 0} }
	model := s.fit(t, training().withColumns(constant))
	if loss := s.loss(t, model, later().withColumns(constant)); !(loss < 1.3) {
		t.Errorf("the loss is %.3g, want about that of the mean, 1", loss)
	}
}

func (s suite[M]) fewRows(t *testing.T) {
	for _, rows := range []int{2, 3, 4, 5, 8, 15} {
		if loss := s.loss(t, s.fit(t, signal(3, rows)), later()); !models.Finite(loss) {
			t.Errorf("%d rows: the loss is %v", rows, loss)
		}
	}
}

func (s suite[M]) wideNoise(t *testing.T) {
	const cols = 150
	loss := s.loss(t, s.fit(t, unrelated(4, 30, cols)), unrelated(5, testRows, cols))
	if !(loss > 0.85 && loss < 2) {
		t.Errorf("the loss on new rows is %.3g, want about 1: no skill, and no wild answers", loss)
	}
}

func (s suite[M]) threadCount(t *testing.T) {
	var fitted []M
	for _, workers := range []int{1, 5} {
		model, err := s.learn(work.WithWorkers(t.Context(), workers), training())
		checkFit(t, model, err, training())
		fitted = append(fitted, model)
	}
	s.wantSame(t, fitted[0], fitted[1])
}

func (s suite[M]) matrixView(t *testing.T) {
	s.wantSame(t, s.fit(t, training()), s.fit(t, training().asView()))
}

func (s suite[M]) cancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.learn(ctx, training()); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want context.Canceled", err)
	}
}

func (s suite[M]) badInputs(t *testing.T) {
	good := training()
	for name, data := range map[string]table{
		"nil matrix":     {nil, good.y},
		"empty matrix":   {&mat.Dense{}, nil},
		"one row":        signal(1, 1),
		"too few labels": {good.x, good.y[1:]},
		"NaN":            withCell(math.NaN()),
		"infinity":       withCell(math.Inf(-1)),
	} {
		if _, err := s.learn(t.Context(), data); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func withCell(value float64) table {
	data := training()
	data.x.Set(7, 2, value)
	return data
}

// hugeValue accepts a refusal, but not a model that overflow has spoilt.
func (s suite[M]) hugeValue(t *testing.T) {
	data := withCell(1e300)
	model, err := s.learn(t.Context(), data)
	if err != nil {
		return
	}
	checkFit(t, model, err, data)
	if loss := s.loss(t, model, later()); !models.Finite(loss) {
		t.Errorf("the loss is %v", loss)
	}
}

func (s suite[M]) inputsStayApart(t *testing.T) {
	data, rows := training(), later()
	model := s.fit(t, data)
	if !mat.Equal(data.x, training().x) || !slices.Equal(data.y, training().y) {
		t.Error("Fit changed its inputs")
	}
	before := s.answers(model, rows)
	if !mat.Equal(rows.x, later().x) {
		t.Error("the model changed the rows that it was asked about")
	}
	data.x.Zero()
	clear(data.y)
	if !slices.Equal(before, s.answers(model, rows)) {
		t.Error("the model shares memory with the inputs of Fit")
	}
}

func (s suite[M]) concurrentUse(t *testing.T) {
	data, rows := training(), later()
	shared := s.fit(t, data)
	want := s.answers(shared, rows)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			if !slices.Equal(s.answers(shared, rows), want) {
				t.Error("a shared model answers differently")
			}
		})
		group.Go(func() {
			if own, err := s.learn(t.Context(), data); err != nil || !slices.Equal(s.answers(own, rows), want) {
				t.Errorf("a shared learner fits differently (error: %v)", err)
			}
		})
	}
	group.Wait()
}

func (s suite[M]) noAllocations(t *testing.T) {
	answer, row := s.answerer(s.fit(t, training())), later().x.RawRowView(0)
	if n := testing.AllocsPerRun(20, func() { answer(row) }); n > 0 {
		t.Errorf("an answer allocates %v times", n)
	}
}
