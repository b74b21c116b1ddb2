package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	mostTimelines  = 10 // channels; further ones are folded away
	timelineHeight = 58
)

// timelines shows the samples and the channels on one time axis.
func (r runReport) timelines() page.Block {
	shown, folded := r.channelsByUse()
	axis := r.timeAxis(r.run.Data.Period)
	axis.Include = []float64{r.at(r.run.Data.Period.Start), r.at(r.run.Data.Period.End)}
	figure := func(title string, panels []charts.XY) page.Figure {
		return page.Figure{
			Title: title, Chart: charts.Stack{X: axis, Panels: panels},
			Caption: "Readings are shown after cleaning, thinned so that the peaks stay. The models learnt from what lies left of the dashed line.",
		}
	}
	return page.Group{Blocks: []page.Block{
		figure("Samples and channels over time", slices.Concat(lists.Each(r.targets(), targetReport.samplePanel), lists.Each(shown, r.channelPanel))),
		page.Fold{Title: words.Counted(len(folded), "more channel"), Blocks: []page.Block{figure("", lists.Each(folded, r.channelPanel))}},
	}}
}

// channelsByUse puts the inputs of the chosen models first, and then those of
// other candidates. The rest, and any beyond a screenful, are to be folded away.
func (r runReport) channelsByUse() (shown, folded []results.Channel) {
	var chosen, compared []string
	for _, t := range r.targets() {
		chosen = append(chosen, t.chosenSet().Inputs...)
		for _, set := range t.Sets {
			compared = append(compared, set.Inputs...)
		}
	}
	var others []results.Channel
	for _, c := range r.run.Data.Channels {
		switch {
		case slices.Contains(chosen, c.Name):
			shown = append(shown, c)
		case slices.Contains(compared, c.Name):
			others = append(others, c)
		default:
			folded = append(folded, c)
		}
	}
	shown = append(shown, others...)
	n := min(len(shown), mostTimelines)
	return shown[:n], slices.Concat(shown[n:], folded)
}

func (r runReport) backdrop() []charts.Layer {
	return []charts.Layer{
		charts.Shade{Name: "rain", Colour: charts.Sky, Spans: lists.Each(r.run.Data.Rain, r.spanOf)},
		charts.Shade{Name: "excluded by the logbook", Colour: charts.Purple, Spans: lists.Each(r.run.Data.Excluded, r.spanOf), Strip: true},
	}
}

func (t targetReport) cut() charts.Layer {
	return charts.Rule{Name: "start of the test period", Direction: charts.Vertical, At: t.at(t.Samples.Cut)}
}

func (t targetReport) samplePanel() charts.XY {
	points := lists.Each(t.Samples.Timeline, t.momentPoint)
	var values charts.Layer = charts.Dots{Name: "sample", Colour: charts.Ink, Points: points, Among: mostDots}
	if t.Samples.Source == results.ReferenceProbe {
		points = withBreaks(points, func(p charts.Point) float64 { return p.X }, charts.At(0, evaluation.Undefined()))
		values = charts.Line{Name: "reference", Colour: charts.Ink, Points: points, Thin: true}
	}
	suspects := lists.Each(t.Samples.Suspect, func(s results.Suspect) charts.Point { return charts.At(t.middleOf(s.Period), s.Value) })
	return charts.XY{
		Y: charts.Axis{Title: words.Titled(t.Name, t.Unit) + " (" + string(t.Samples.Source) + ")"}, Height: timelineHeight * 3 / 2,
		Layers: append(t.backdrop(), t.cut(), values, charts.Dots{Name: "suspect lab value", Colour: charts.Vermillion, Points: suspects, Square: true}),
	}
}

func (r runReport) channelPanel(c results.Channel) charts.XY {
	layers := append(r.backdrop(),
		charts.Shade{Name: "gap", Colour: charts.Grey, Spans: lists.Each(c.Gaps, r.spanOf)},
		charts.Shade{Name: "fault", Colour: charts.Vermillion, Strip: true, Spans: lists.Each(c.Faults, func(f results.Fault) charts.Span { return r.spanOf(f.Period) })},
	)
	if targets := r.targets(); len(targets) > 0 {
		layers = append(layers, slices.MinFunc(targets, func(a, b targetReport) int { return a.Samples.Cut.Compare(b.Samples.Cut) }).cut())
	}
	return charts.XY{
		Y: charts.Axis{Title: words.Titled(words.Channel(c.Name, c.Wavelength), c.Unit)}, Height: timelineHeight,
		Layers: append(layers, charts.Line{Name: "reading", Colour: charts.Blue, Points: lists.Each(c.Timeline, r.momentPoint), Thin: true}),
	}
}
