package modeltest

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/models"
)

// Classifier runs the suite on a class learner. The function empty returns a
// pointer to a zero model, for decoding JSON into.
func Classifier(t *testing.T, learner models.ClassLearner, empty func() models.Classifier) {
	s := classification{learner: learner, suite: suite[models.Classifier]{
		learn: func(ctx context.Context, data table) (models.Classifier, error) {
			return learner.Fit(ctx, data.x, data.labels())
		},
		empty: empty, answerer: classifier, loss: relativeErrors, learned: 0.4,
	}}
	s.run(t)
	t.Run("absent classes", s.absentClasses)
	t.Run("single class", s.singleClass)
	t.Run("class of one row", s.classOfOneRow)
	t.Run("class weights", s.classWeights)
	t.Run("bad labels", s.badLabels)
	t.Run("all rows at once", s.allRowsAtOnce)
}

type classification struct {
	suite[models.Classifier]
	learner models.ClassLearner
}

func classifier(model models.Classifier) func(row []float64) []float64 {
	const mostClasses = 1 << 16
	if model.Classes() > mostClasses {
		panic("a valid model asks for a huge buffer of probabilities")
	}
	answer := make([]float64, 1+model.Classes())
	return func(row []float64) []float64 {
		class := model.Classify(row, answer[1:])
		if class < 0 || class >= model.Classes() {
			panic("a valid model gives a class that is out of range")
		}
		answer[0] = float64(class)
		return answer
	}
}

// classify returns the class of each row, and the sum of each class's probabilities.
func classify(t *testing.T, model models.Classifier, data table) (predicted []int, sums []float64) {
	t.Helper()
	sums = make([]float64, model.Classes())
	for i := range data.y {
		shares := slices.Repeat([]float64{math.NaN()}, model.Classes())
		predicted = append(predicted, model.Classify(data.x.RawRowView(i), shares))
		if !(math.Abs(floats.Sum(shares)-1) < 1e-9) || floats.Min(shares) < 0 {
			t.Fatalf("row %d has the probabilities %v", i, shares)
		}
		floats.Add(sums, shares)
	}
	return predicted, sums
}

// relativeErrors is the share of wrong classes, over that of guessing.
func relativeErrors(t *testing.T, model models.Classifier, data table) float64 {
	predicted, _ := classify(t, model, data)
	return wrongShare(predicted, data.labels()) / (1 - 1.0/classes)
}

func wrongShare(predicted []int, labels models.Labels) float64 {
	var wrong float64
	for i, class := range labels.Of {
		if predicted[i] != class {
			wrong++
		}
	}
	return wrong / float64(len(predicted))
}

func (s classification) fitLabels(t *testing.T, data table, labels models.Labels) models.Classifier {
	t.Helper()
	of, weights := slices.Clone(labels.Of), slices.Clone(labels.Weights)
	model, err := s.learner.Fit(t.Context(), data.x, labels)
	checkFit(t, model, err, data)
	if model.Classes() != labels.Classes {
		t.Fatalf("Classes() = %d, want %d", model.Classes(), labels.Classes)
	}
	if !slices.Equal(of, labels.Of) || !slices.Equal(weights, labels.Weights) {
		t.Error("Fit changed the labels")
	}
	return model
}

func (s classification) absentClasses(t *testing.T) {
	oddOnly := func(data table) models.Labels {
		labels := data.labels()
		for i, class := range labels.Of {
			labels.Of[i] = 2*class + 1
		}
		labels.Classes = 2*classes + 1
		return labels
	}
	predicted, sums := classify(t, s.fitLabels(t, training(), oddOnly(training())), later())
	for absent := 0; absent < len(sums); absent += 2 {
		if sums[absent] != 0 || slices.Contains(predicted, absent) {
			t.Errorf("the absent class %d is predicted or has a probability", absent)
		}
	}
	if wrong := wrongShare(predicted, oddOnly(later())); wrong > 0.3 {
		t.Errorf("a share of %.2f is misclassified", wrong)
	}
}

func (s classification) singleClass(t *testing.T) {
	labels := models.Labels{Of: slices.Repeat([]int{1}, trainRows), Classes: classes}
	predicted, sums := classify(t, s.fitLabels(t, training(), labels), later())
	if slices.Min(predicted) != 1 || slices.Max(predicted) != 1 || sums[0] != 0 || sums[2] != 0 {
		t.Errorf("want class 1 with certainty; the probabilities sum to %v", sums)
	}
}

func (s classification) classOfOneRow(t *testing.T) {
	labels := training().labels()
	labels.Of[0], labels.Classes = classes, classes+1
	if loss := s.loss(t, s.fitLabels(t, training(), labels), later()); !(loss < s.learned) {
		t.Errorf("the loss on new rows is %.3g, want less than %v", loss, s.learned)
	}
}

func (s classification) classWeights(t *testing.T) {
	// Without the second input the classes overlap, so weights have something to decide.
	blur := func(row []float64) []float64 { return []float64{row[0], row[2]} }
	train, test := training().withColumns(blur), signal(2, 1000).withColumns(blur)
	countTop := func(weights []float64) (count int) {
		labels := train.labels()
		labels.Weights = weights
		predicted, _ := classify(t, s.fitLabels(t, train, labels), test)
		for _, class := range predicted {
			if class == classes-1 {
				count++
			}
		}
		return count
	}
	if light, heavy := countTop([]float64{1, 1, 0.1}), countTop([]float64{1, 1, 10}); heavy <= light {
		t.Errorf("the top class is given %d times with weight 0.1 and %d times with weight 10", light, heavy)
	}
}

func (s classification) badLabels(t *testing.T) {
	for name, spoil := range map[string]func(labels *models.Labels){
		"negative class":  func(l *models.Labels) { l.Of[3] = -1 },
		"class too high":  func(l *models.Labels) { l.Of[3] = classes },
		"no classes":      func(l *models.Labels) { l.Classes = 0 },
		"too few weights": func(l *models.Labels) { l.Weights = []float64{1} },
		"zero weight":     func(l *models.Labels) { l.Weights = []float64{1, 0, 1} },
		"NaN weight":      func(l *models.Labels) { l.Weights = []float64{1, math.NaN(), 1} },
	} {
		labels := training().labels()
		spoil(&labels)
		if _, err := s.learner.Fit(t.Context(), training().x, labels); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func (s classification) allRowsAtOnce(t *testing.T) {
	model, rows := s.fit(t, training()), later().asView()
	if want, _ := classify(t, model, rows); !slices.Equal(models.ClassifyAll(model, rows.x), want) {
		t.Error("ClassifyAll and Classify give different classes")
	}
}
