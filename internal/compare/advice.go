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
		fmt.Sprintf("A correction is a least-squares line. Its slope is 1 unless its samples put it %d standard errors above 0. "+
			"The quick one is fitted to the first %d samples (of a reference probe: the first %.0f h), and at most a third of them. "+
			"The full one is fitted to all samples before the test period, as the campaign's own model is, and the advice rests on it.",
			leastSlope, firstSamples, firstSpan.Hours()),
		fmt.Sprintf("A model passes if its error in the campaign's test period is at most %g times that of the campaign's own model on the same samples, "+
			"and its NMSE on all but the first samples is at most %.2f.",
			mostOfOwn, mostNMSE),
		fmt.Sprintf("Keep: it passes as it is. Correct: it passes only with the full correction, or that passes too and removes at least %.0f %% of the error. Retrain: it passes neither way.",
			100*worthCorrecting),
	}
}

// decide applies the rules. It does not go by the quick correction: a line through a few
// samples adds an error of its own, for which a sound model would be told to retrain.
func decide(s *comparison.Scores) comparison.Advice {
	passes := func(test, nmse evaluation.Figure) bool { return test <= mostOfOwn*s.Test.Own && nmse <= mostNMSE }
	asIs, corrected := passes(s.Test.AsIs, s.AsIs.NMSE), passes(s.Test.AfterFull, s.AfterFull.NMSE)
	switch {
	case s.Test.N < leastTest:
		return comparison.TooFew
	case corrected && (!asIs || s.Test.AfterFull <= (1-worthCorrecting)*s.Test.AsIs):
		return comparison.Correct
	case asIs:
		return comparison.Keep
	}
	return comparison.Retrain
}

func (t *trial) advise() {
	s := t.Scores
	asIs, corrected, own := t.amount(s.Test.AsIs), t.amount(s.Test.AfterFull), t.amount(s.Test.Own)
	switch advice := decide(s); {
	case advice == comparison.TooFew:
		t.conclude(advice, "The model is scored on %d samples of the test period, and it takes %d to hold it against the campaign's own.", s.Test.N, leastTest)
	case advice == comparison.Keep:
		t.conclude(advice, "In the test period its error is %s, against %s for the campaign's own model.", asIs, own)
	case advice == comparison.Correct:
		t.conclude(advice, "Use %s, the full correction. In the test period its error is then %s instead of %s, against %s for the campaign's own model.",
			t.formula(), corrected, asIs, own)
	case min(s.Test.AsIs, s.Test.AfterFull) > mostOfOwn*s.Test.Own:
		t.conclude(advice, "In the test period its error is %s, and %s with the full correction. Both are more than %g times the %s of the campaign's own model.",
			asIs, corrected, mostOfOwn, own)
	default:
		t.conclude(advice, "In the test period its error is %s, and %s with the full correction, against %s for the campaign's own model. "+
			"Its NMSE is %s, and %s with the correction; above %.2f, a model is hardly better than a constant.",
			asIs, corrected, own, s.AsIs.NMSE, s.AfterFull.NMSE, mostNMSE)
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
	c := t.Scores.Full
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
