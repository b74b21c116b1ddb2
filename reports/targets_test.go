package reports_test

import (
	"fmt"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
	"github.com/softsensor/softsensor/selection"
)

// target makes up a target whose values are about that size, with every optional part.
func (m maker) target(name string, size float64) results.Target {
	rmse := size / 10
	t := results.Target{
		Name: name, Unit: "mg/l", Classes: []float64{size * 0.8, size * 1.2}, ClassOrigin: "from the job",
		Warnings: []results.Warning{
			{Kind: results.WarnOutsideRange, Serious: true, Message: "The test period leaves the training range."},
			{Kind: results.WarnThinned, Message: "Tuning used every third sample."},
		},
		Model: results.Model{
			File: "models/" + name + ".json", Reason: "it has the lowest validation error", Probes: []string{"spectrum"}, Refitted: true,
			Fallbacks: []results.Fallback{{Without: []string{"spectrum"}, Inputs: []string{"flow"}, Model: "ridge", RMSE: m.near(2 * rmse)}},
			Nested:    &results.Nested{Runs: 5, TunedOnce: m.near(rmse), Nested: m.near(rmse), Optimism: 0.04},
		},
		Samples: m.samples(size), Trust: m.trust(size), Next: m.next(rmse), Selection: m.selection(rmse),
		Scheme: results.Scheme{Split: "blocked", Contrast: "random", Runs: 20, Folds: 5, Blocks: 14, Block: datasets.Duration(24 * time.Hour), Rows: 170},
		Sets: []results.InputSet{
			{Name: "standard", Inputs: []string{"flow", "pH"}, Probes: []string{"flow", "pH"}},
			{Name: "optical", Inputs: []string{"spectrum"}, Probes: []string{"spectrum"}, Screened: []evaluation.Screened{{Trial: evaluation.Trial{Method: "pls"}, RMSE: m.near(rmse)}}},
		},
	}
	for i, set := range t.Sets {
		for _, method := range []string{"pls", "svr", "forest", "lda", "blend"} {
			t.Candidates = append(t.Candidates, m.candidate(set.Name, method, rmse*float64(2-i)))
		}
	}
	t.Candidates[len(t.Candidates)-1].Chosen = true
	for _, baseline := range []string{results.ProfileBaseline, results.MeanBaseline} {
		t.Candidates = append(t.Candidates, m.candidate(string(results.KindBaseline), baseline, 3*rmse))
	}
	evidence := func(rmse evaluation.Figure) evaluation.Evidence {
		return evaluation.Evidence{RMSE: rmse, Relative: m.near(0.1), NMSE: m.near(0.1), Baseline: results.ProfileBaseline, BaselineRMSE: m.near(size / 3)}
	}
	t.Verdict = results.Judgement{
		Verdict: evaluation.FitForControl, Reason: "Its error is within 20 % of the mean in validation and in the test period.",
		Validation: evidence(t.Chosen().Validation.RMSE.Median), Test: evidence(t.Chosen().Test.RMSE), Gain: m.near(0.6),
	}
	return t
}

func (m maker) errors(rmse float64) evaluation.Errors {
	return evaluation.Errors{N: 72, RMSE: m.near(rmse), MAE: m.near(0.8 * rmse), Bias: -m.near(rmse / 5), Relative: m.near(0.1), R2: m.near(0.7), NMSE: m.near(0.2)}
}

func (m maker) candidate(inputs, method string, rmse float64) results.Candidate {
	confusion := evaluation.Confusion{
		Counts: [][]int{{20, 3, 1}, {4, 18, 2}, {0, 5, 19}}, MCR: 20.8, NMCR: 21, Mild: 19.4, Severe: 1.4,
		PerClass: []evaluation.ClassScore{{Recall: 0.83}, {Recall: 0.75}, {Recall: 0.79}},
	}
	c := results.Candidate{
		Inputs: inputs, Method: method, Kind: results.KindRegressor,
		Tuning:     evaluation.Tuning{Lineup: evaluation.Lineup{{Method: method}}},
		Validation: evaluation.Validation{RMSE: m.spread(rmse), NMSE: m.spread(0.2), CompositeNMSE: m.spread(0.1), MCR: m.spread(20), NMCR: m.spread(25), Confusion: confusion},
		Contrast:   &evaluation.Validation{RMSE: m.spread(0.7 * rmse)},
		Behind:     evaluation.Difference{Lower: -m.near(rmse / 9), Upper: m.near(rmse / 4)},
		Test:       evaluation.Score{Errors: m.errors(rmse), Composite: m.errors(rmse), Confusion: confusion},
	}
	switch method {
	case "pls":
		c.Criteria, c.Lineup[0].Settings.Components = &results.Criteria{AIC: m.near(900), BIC: m.near(950)}, 3
		for k := 1.0; k <= 8; k++ {
			c.Points = append(c.Points, evaluation.Point{Settings: methods.Settings{Components: k}, RMSE: m.near(rmse * (1 + 1/k))})
			c.Weights = append(c.Weights, evaluation.Weight{Input: fmt.Sprint("input ", k), VIP: m.near(1), Coefficient: m.near(3)})
		}
		for nm := 200.0; nm <= 700 && inputs == "optical"; nm += 10 {
			c.Weights = append(c.Weights, evaluation.Weight{Input: "spectrum", Wavelength: nm, VIP: m.near(400 / nm), Coefficient: m.near(0.01)})
		}
	case "svr":
		c.Lineup[0].Settings = methods.Settings{C: 8, Gamma: 0.125}
		for i := range 8 {
			c.Points = append(c.Points, evaluation.Point{Settings: methods.Settings{C: []float64{0.5, 8, 64, 1024}[i%4], Gamma: []float64{0.125, 0.5}[i/4]}, RMSE: m.near(rmse)})
		}
	case "lda":
		c.Kind = results.KindClassifier
	case "blend":
		c.Kind, c.Lineup = results.KindBlend, evaluation.Lineup{{Method: "pls", Recipe: evaluation.Recipe{Clock: true}}, {Method: "svr"}}
		c.Importances = []evaluation.Importance{{Input: "spectrum", Rise: m.spread(rmse)}, {Input: evaluation.ClockInput, Rise: m.spread(rmse / 8)}}
	case results.MeanBaseline, results.ProfileBaseline:
		c.Kind, c.Lineup = results.KindBaseline, nil
	}
	return c
}

func (m maker) samples(size float64) results.Samples {
	return results.Samples{
		Source: results.LabSheet, Composite: datasets.Duration(2 * time.Hour), Censored: 2, LabError: m.near(size / 20),
		Training: results.SamplePeriod{Period: hoursIn(0, 360), Values: m.spread(size)}, Test: results.SamplePeriod{Period: hoursIn(360, 504), Values: m.spread(size)},
		Cut: hoursIn(360, 360).Start, Timeline: m.timeline(250, 504, size),
		LeftOut: []results.LeftOut{{Period: hoursIn(100, 102), Count: 1, Place: datasets.Place{File: "lab.csv", Line: 52}, Reason: "readings cover a third of its window"}},
		Suspect: []results.Suspect{{Period: hoursIn(30, 32), Place: datasets.Place{File: "lab.csv", Line: 17}, Value: m.near(3 * size), Estimate: m.near(size), Reason: "far from its estimate"}},
	}
}

func (m maker) predictions(n int, size float64) []results.Prediction {
	series, step := make([]results.Prediction, n), 144/float64(n)
	for i := range series {
		at := 360 + step*float64(i)
		estimate := evaluation.Figure(size * dailyWave(at))
		series[i] = results.Prediction{
			Period: hoursIn(at, at+step), Measured: m.near(float64(estimate)), Estimate: estimate,
			Lower: 0.8 * estimate, Upper: 1.25 * estimate, Status: "ok", Wet: at >= 400 && at < 412,
		}
	}
	return series
}

func (m maker) trust(size float64) results.Trust {
	stratum := func(name string) results.Stratum {
		return results.Stratum{Name: name, Errors: m.errors(size / 10), Coverage: m.near(0.7), Width: m.near(size / 3)}
	}
	return results.Trust{
		Series: m.predictions(72, size), Level: 0.9, Coverage: 0.875, Width: m.near(size / 3),
		ByLevel: []results.Stratum{stratum("low"), stratum("middle"), stratum("high")}, Weather: []results.Stratum{stratum("dry"), stratum("wet")},
		Statuses:  []results.Count{{Kind: "ok", Count: 2800}, {Kind: "out_of_domain", Count: 80}},
		Residuals: evaluation.CheckResiduals(floats(m.figures(72, 1))),
		Feedback:  &results.Feedback{Turnaround: datasets.Duration(24 * time.Hour), Without: m.errors(size / 10), With: m.errors(size / 12)},
		Forecast:  []results.Horizon{{Ahead: datasets.Duration(time.Hour), N: 70, RMSE: m.near(size / 8), NoChange: m.near(size / 6), Skill: 0.25, Coverage: 0.91}},
	}
}

func (m maker) next(rmse float64) results.NextSteps {
	next := results.NextSteps{Advice: "More samples would help.", Samples: []results.NextSample{{
		Time: hoursIn(55.5, 55.5).Start, Leverage: 3, Wet: true,
		Conditions: []results.Condition{{Channel: "flow", Unit: "l/s", Value: 350, Lowest: 60, Highest: 240}},
	}}}
	for i := 1.0; i <= 4; i++ {
		next.Learning = append(next.Learning, evaluation.LearningPoint{Share: i / 4, Rows: 30 * int(i), RMSE: m.spread(rmse * (1 + 1/i))})
	}
	return next
}

func (m maker) ranking(names []string, rmse float64) selection.Ranking {
	ranking := selection.Ranking{Selected: 2}
	for i, name := range names {
		ranking.Ranks = append(ranking.Ranks, selection.Rank{Name: name, Rank: m.spread(float64(i + 1))})
		ranking.Sizes = append(ranking.Sizes, selection.Size{Groups: i + 1, RMSE: m.spread(rmse * (1 + 1/float64(i+1))), R2: m.spread(0.7)})
	}
	return ranking
}

func (m maker) selection(rmse float64) *results.Selection {
	bands := m.ranking([]string{"200–300 nm", "300–400 nm", "400–500 nm"}, rmse)
	for i := range bands.Ranks {
		bands.Ranks[i].From, bands.Ranks[i].To = float64(200+100*i), float64(300+100*i)
	}
	return &results.Selection{
		By: "probe", Method: "mlr", Ranking: m.ranking([]string{"spectrum", "flow", "pH"}, rmse), Bands: &bands,
		Offers: []selection.Offer{
			{Groups: []string{"pH"}, Price: 900, RMSE: m.spread(2 * rmse), Front: true},
			{Groups: []string{"flow"}, Price: 4000, RMSE: m.spread(3 * rmse)},
			{Groups: []string{"spectrum"}, Price: 25000, RMSE: m.spread(rmse), Front: true},
		},
	}
}

func floats(figures []evaluation.Figure) []float64 {
	values := make([]float64, len(figures))
	for i, figure := range figures {
		values[i] = float64(figure)
	}
	return values
}
