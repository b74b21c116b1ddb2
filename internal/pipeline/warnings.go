package pipeline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	fewTraining, fewTest = 40, 15
	copyCorrelation      = 0.99
	mostOutside          = 0.1  // of the test samples
	coverageSlack        = 0.15 // below the interval's level
)

// warnAboutData gives the warnings that need no model.
func (s *study) warnAboutData() {
	s.warnOfCopies()
	s.warnOfLabColumns()
	s.warnAboutSampling()
	if len(s.training) < fewTraining || len(s.test) < fewTest {
		s.Warn(results.WarnFewSamples, true, "%s has only %d training and %d test samples, so every figure is rough. Aim at %d and %d or more.", s.Name, len(s.training), len(s.test), fewTraining, fewTest)
	}
	if s.Censored > 0 {
		rule := map[string]string{
			job.CensoredDrop:  "They are left out",
			job.CensoredHalf:  "Those below a limit count as half of it, and those above as the limit",
			job.CensoredLimit: "They count as that limit",
		}
		s.Warn(results.WarnCensored, s.Censored*10 > len(s.Samples), "Results for %s beyond a limit of the lab: %d. %s; censored under [lab] sets the rule.", s.Name, s.Censored, rule[s.job.Lab.Censored])
	}
	if len(s.scheme.rows) < len(s.training) {
		s.Warn(results.WarnThinned, false, "Tuning and validation for %s used %d of the %d training rows, thinned evenly; thin = 0 under [train] uses all. The tested and the chosen model use every row, and kernel methods up to %d.",
			s.Name, len(s.scheme.rows), len(s.training), s.mostFinalRows())
	}
	if s.scheme.Split == job.SplitRandom {
		s.Warn(results.WarnShuffled, true, "%s was validated on shuffled rows, which flatters where neighbours in time are alike. Trust the test period.", s.Name)
	}
}

func (s *study) warnOfCopies() {
	for _, input := range s.union.Names() {
		j := s.shared.Column(input)
		if j < 0 {
			continue
		}
		rows := s.complete(s.training, input)
		values := make([]float64, len(rows))
		for i, row := range rows {
			values[i] = s.Table.Samples[row].Inputs[j]
		}
		if r := stat.Correlation(values, s.Table.Values(rows), nil); math.Abs(r) > copyCorrelation {
			s.Warn(results.WarnLeakage, true, `Possible leakage: the input %s is nearly a copy of %s (correlation %.4f). Unless a probe will give it in service, set role = "lab" for it and train again.`, input, s.Name, r)
		}
	}
}

func (s *study) warnOfLabColumns() {
	if s.Source != results.PairedTable || len(s.job.Inputs) > 0 {
		return
	}
	lab := slices.DeleteFunc(s.union.Names(), func(input string) bool { return !names.Recognise(datasets.Channel{Name: input}).IsLab() })
	if len(lab) > 0 {
		s.Warn(results.WarnLeakage, true, `These inputs for %s look like lab values, which no probe gives in service: %s. Set role = "lab" for them, or list the inputs under [inputs].`, s.Name, names.List(lab))
	}
}

func (s *study) warnAboutTest(o *outcome) {
	trained, trust := o.target.Samples.Training.Values, o.target.Trust
	var outside, unfamiliar evaluation.Figure
	for _, p := range o.predictions {
		if p.Measured < trained.Min || p.Measured > trained.Max {
			outside++
		}
		if p.Status == sensor.OutOfDomain {
			unfamiliar++
		}
	}
	n := evaluation.Figure(len(o.predictions))
	if outside > mostOutside*n {
		s.Warn(results.WarnOutsideRange, true, "%s of the test samples of %s lie outside the training range of %v to %s, where the model has to extrapolate.", percent(outside/n), s.Name, trained.Min, s.amount(trained.Max))
	}
	if unfamiliar > 2*mostOutside*n {
		s.Warn(results.WarnOutsideRange, true, "For %s of the test samples of %s, the readings are unlike those of the training period.", percent(unfamiliar/n), s.Name)
	}
	if n >= fewTest && float64(trust.Coverage) < trust.Level-coverageSlack {
		s.Warn(results.WarnCoverage, true, "The %s interval for %s held only %s of the test samples: later data differed more than the training period suggested.", percent(evaluation.Figure(trust.Level)), s.Name, percent(trust.Coverage))
	}
}
