package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/internal/charts"
	"github.com/softsensor/softsensor/reports/internal/page"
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
			Caption: "Readings are shown after cleaning, thinned so that the peaks stay. The models learned from what lies left of the dashed line.",
		}
	}
	return page.Group{Blocks: []page.Block{
		figure("Samples and channels over time", slices.Concat(each(r.targets(), targetReport.samplePanel), each(shown, r.channelPanel))),
		page.Fold{Title: counted(len(folded), "more channel"), Blocks: []page.Block{figure("", each(folded, r.channelPanel))}},
	}}
}

// channelsByUse puts the inputs of the exported models first, and then those of
// other candidates. The rest, and any beyond a screenful, are to be folded away.
func (r runReport) channelsByUse() (shown, folded []results.Channel) {
	var exported, compared []string
	for _, t := range r.targets() {
		exported = append(exported, t.chosenSet().Inputs...)
		for _, set := range t.Sets {
			compared = append(compared, set.Inputs...)
		}
	}
	var others []results.Channel
	for _, c := range r.run.Data.Channels {
		switch {
		case slices.Contains(exported, c.Name):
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
		charts.Shade{Name: "rain", Colour: charts.Sky, Spans: each(r.run.Data.Rain, r.spanOf)},
		charts.Shade{Name: "excluded by the logbook", Colour: charts.Purple, Spans: each(r.run.Data.Excluded, r.spanOf), Strip: true},
	}
}

func (t targetReport) cut() charts.Layer {
	return charts.Rule{Name: "start of the test period", Direction: charts.Vertical, At: t.at(t.Samples.Cut)}
}

func (t targetReport) samplePanel() charts.XY {
	points := each(t.Samples.Timeline, t.momentPoint)
	var values charts.Layer = charts.Dots{Name: "sample", Colour: charts.Ink, Points: points, Among: mostDots}
	if t.Samples.Source == results.ReferenceProbe {
		points = withBreaks(points, func(p charts.Point) float64 { return p.X }, point(0, evaluation.Undefined()))
		values = charts.Line{Name: "reference", Colour: charts.Ink, Points: points, Thin: true}
	}
	suspects := each(t.Samples.Suspect, func(s results.Suspect) charts.Point { return point(t.middleOf(s.Period), s.Value) })
	return charts.XY{
		Y: charts.Axis{Title: titled(t.Name, t.Unit) + " (" + string(t.Samples.Source) + ")"}, Height: timelineHeight * 3 / 2,
		Layers: append(t.backdrop(), t.cut(), values, charts.Dots{Name: "lab value to check", Colour: charts.Vermillion, Points: suspects, Square: true}),
	}
}

func (r runReport) channelPanel(c results.Channel) charts.XY {
	layers := append(r.backdrop(),
		charts.Shade{Name: "gap", Colour: charts.Grey, Spans: each(c.Gaps, r.spanOf)},
		charts.Shade{Name: "fault", Colour: charts.Vermillion, Strip: true, Spans: each(c.Faults, func(f results.Fault) charts.Span { return r.spanOf(f.Period) })},
	)
	if targets := r.targets(); len(targets) > 0 {
		layers = append(layers, slices.MinFunc(targets, func(a, b targetReport) int { return a.Samples.Cut.Compare(b.Samples.Cut) }).cut())
	}
	return charts.XY{
		Y: charts.Axis{Title: titled(channelName(c), c.Unit)}, Height: timelineHeight,
		Layers: append(layers, charts.Line{Name: "reading", Colour: charts.Blue, Points: each(c.Timeline, r.momentPoint), Thin: true}),
	}
}
