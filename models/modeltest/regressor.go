package modeltest

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/models"
)

// Regressor runs the suite on a regression learner. The function empty returns
// a pointer to a zero model, for decoding JSON into.
func Regressor(t *testing.T, learner models.RegressionLearner, empty func() models.Regressor) {
	s := regression{suite[models.Regressor]{
		learn: func(ctx context.Context, data table) (models.Regressor, error) {
			return learner.Fit(ctx, data.x, data.y)
		},
		empty: empty, answerer: estimator, loss: nmse, learned: 0.25,
	}}
	s.run(t)
	t.Run("unit of the target", s.unitOfTarget)
	t.Run("extreme unit", s.extremeUnit)
	t.Run("constant target", s.constantTarget)
	t.Run("bad target", s.badTarget)
	t.Run("all rows at once", s.allRowsAtOnce)
}

type regression struct{ suite[models.Regressor] }

func estimator(model models.Regressor) func(row []float64) []float64 {
	answer := make([]float64, 1)
	return func(row []float64) []float64 {
		answer[0] = model.Predict(row)
		return answer
	}
}

func nmse(_ *testing.T, model models.Regressor, data table) float64 {
	var squares float64
	for i, y := range data.y {
		residual := model.Predict(data.x.RawRowView(i)) - y
		squares += residual * residual
	}
	return squares / float64(len(data.y)) / stat.PopVariance(data.y, nil)
}

func (s regression) unitOfTarget(t *testing.T) {
	const tolerance = 1e-5 // relative
	model, rows := s.fit(t, training()), later()
	for _, factor := range []float64{1e-3, 1e3, 1e-9} {
		scaled := s.fit(t, training().withTarget(func(y float64) float64 { return y * factor }))
		for i := range rows.y {
			row := rows.x.RawRowView(i)
			if got, want := scaled.Predict(row)/factor, model.Predict(row); !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
				t.Fatalf("with the target times %v, row %d gives %v, want %v", factor, i, got, want)
			}
		}
	}
}

// extremeUnit accepts a refusal, but not a model that overflow or underflow has spoilt.
func (s regression) extremeUnit(t *testing.T) {
	for _, factor := range []float64{1e-200, 1e200} {
		data := training().withTarget(func(y float64) float64 { return y * factor })
		model, err := s.learn(t.Context(), data)
		if err != nil {
			continue
		}
		checkFit(t, model, err, data)
		rows := later()
		estimates := models.PredictAll(model, rows.x)
		floats.Scale(1/factor, estimates)
		if fit := stat.RSquaredFrom(estimates, rows.y, nil); !(1-fit < s.learned) {
			t.Errorf("with the target times %v, R² is %.3g", factor, fit)
		}
	}
}

func (s regression) constantTarget(t *testing.T) {
	for _, level := range []float64{0, 0.1, -273.15} {
		model := s.fit(t, training().withTarget(func(float64) float64 { return level }))
		if got := model.Predict(later().x.RawRowView(0)); !(math.Abs(got-level) <= 1e-12*math.Abs(level)) {
			t.Errorf("got %v, want %v", got, level)
		}
	}
}

func (s regression) badTarget(t *testing.T) {
	for _, value := range []float64{math.NaN(), math.Inf(1)} {
		data := training()
		data.y[5] = value
		if _, err := s.learn(t.Context(), data); err == nil {
			t.Errorf("a target of %v gives no error", value)
		}
	}
}

func (s regression) allRowsAtOnce(t *testing.T) {
	model, rows := s.fit(t, training()), later().asView()
	for i, got := range models.PredictAll(model, rows.x) {
		if want := model.Predict(rows.x.RawRowView(i)); got != want {
			t.Fatalf("row %d: PredictAll gives %v, and Predict %v", i, got, want)
		}
	}
}
