package compare

import (
	"fmt"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
)

// The thresholds of the advice.
const (
	// mostOfOwn is the most that an error may be, as a multiple of that of the campaign's own model.
	mostOfOwn = 1.25
	// mostNMSE says that the error is clearly below that of the best constant.
	mostNMSE = evaluation.BaselineShare * evaluation.BaselineShare
	// worthCorrecting is the share of the error that a correction must remove, where the model would do without.
	worthCorrecting = 0.2
	leastTest       = 3
)

// The thresholds of the notes that go with it.
const (
	fewTest        = 10
	manyUnanswered = 0.2
	manyOutside    = 0.2
)

func rules() []string {
	return []string{
		fmt.Sprintf("The correction is a least-squares line through the first %d samples (of a reference probe: the first %.0f h), and at most a third of them. Its slope is 1 unless those samples put it %d standard errors above 0.",
			firstSamples, firstSpan.Hours(), leastSlope),
		fmt.Sprintf("A model passes if its error in the campaign's test period is at most %g times that of the campaign's own model on the same samples, and its NMSE on all later samples is at most %.2f.",
			mostOfOwn, mostNMSE),
		fmt.Sprintf("Keep: it passes as it is. Correct: it passes only when corrected, or the correction passes and removes at least %.0f %% of the error. Retrain: it passes neither way.",
			100*worthCorrecting),
	}
}

// decide applies the rules.
func decide(s *comparison.Scores) comparison.Advice {
	asIs := s.Test.AsIs <= mostOfOwn*s.Test.Own && s.AsIs.NMSE <= mostNMSE
	corrected := s.Test.Corrected <= mostOfOwn*s.Test.Own && s.Corrected.NMSE <= mostNMSE
	switch {
	case s.Test.N < leastTest:
		return comparison.TooFew
	case corrected && (!asIs || s.Corrected.RMSE <= (1-worthCorrecting)*s.AsIs.RMSE):
		return comparison.Correct
	case asIs:
		return comparison.Keep
	}
	return comparison.Retrain
}

func (t *trial) advise() {
	s := t.Scores
	asIs, corrected, own := t.amount(s.Test.AsIs), t.amount(s.Test.Corrected), t.amount(s.Test.Own)
	switch advice := decide(s); {
	case advice == comparison.TooFew:
		t.conclude(advice, "The model is scored on %d samples of the test period, and it takes %d to hold it against the campaign's own.", s.Test.N, leastTest)
	case advice == comparison.Keep:
		t.conclude(advice, "In the test period its error is %s, against %s for the campaign's own model.", asIs, own)
	case advice == comparison.Correct:
		t.conclude(advice, "Use %s, fitted to the first %d samples. In the test period its error is then %s instead of %s, against %s for the campaign's own model.",
			t.formula(), s.Correction.Samples, corrected, asIs, own)
	case min(s.Test.AsIs, s.Test.Corrected) > mostOfOwn*s.Test.Own:
		t.conclude(advice, "In the test period its error is %s, and %s when corrected. Both are more than %g times the %s of the campaign's own model.", asIs, corrected, mostOfOwn, own)
	default:
		t.conclude(advice, "In the test period its error is %s, and %s when corrected, against %s for the campaign's own model. Its NMSE on all later samples is %s, and %s when corrected; above %.2f, a model is hardly better than a constant.",
			asIs, corrected, own, s.AsIs.NMSE, s.Corrected.NMSE, mostNMSE)
	}
	t.addCautions()
}

func (t *trial) addCautions() {
	s := t.Scores
	if t.data.Verdict.Verdict == evaluation.NoBetter {
		t.note("The own model of %s is no better than a baseline, so it sets a low bar, and retraining needs more samples or other probes.", t.Data)
	}
	if s.Test.N >= leastTest && s.Test.N < fewTest {
		t.note("The advice rests on only %d samples of the test period.", s.Test.N)
	}
	if float64(s.Unanswered) > manyUnanswered*float64(len(t.unseen)) {
		t.note("The model has no estimate for %d of the %d samples, because its channels have gaps or faults there.", s.Unanswered, len(t.unseen))
	}
	if s.OutOfDomain > manyOutside {
		t.note("For %.0f %% of the samples, the readings are unlike those that the model learnt from.", 100*float64(s.OutOfDomain))
	}
}

func (t *trial) amount(f evaluation.Figure) string {
	return strings.TrimSpace(f.String() + " " + t.unit)
}

func (t *trial) formula() string {
	c := t.Scores.Correction
	text := "estimate + " + t.amount(c.Offset)
	if c.Offset < 0 {
		text = "estimate − " + t.amount(-c.Offset)
	}
	if !c.OffsetOnly {
		text = c.Slope.String() + " × " + text
	}
	if t.model.toCommon != (conversion{scale: 1}) {
		text += ", with the estimate in " + t.unit
	}
	return text
}
