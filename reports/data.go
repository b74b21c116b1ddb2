package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// mostListed is the length at which a list of periods or samples stops. results.json has the rest.
const mostListed = 50

// data shows the readings and the samples as the models saw them.
func (r runReport) data() []page.Block {
	return slices.Concat(
		[]page.Block{page.Text(r.campaignInWords()), page.Later(r.timelines), page.Later(r.spectra)},
		[]page.Block{remarks("on the files and channels", r.run.Warnings), page.Later(r.channelTable), page.Later(r.faultTable)},
		r.byTarget(targetReport.samples),
	)
}

func (r runReport) campaignInWords() string {
	data := r.run.Data
	if data.Steps == 0 {
		return ""
	}
	if r.timeless() {
		return "The table has " + words.Counted(data.Steps, "row") + " and no times. Where a length of time is given, a day stands for a row."
	}
	text := fmt.Sprintf("The campaign has %s at their own times", words.Counted(data.Steps, "reading"))
	if data.Step > 0 {
		text = fmt.Sprintf("The campaign has %s of %s", words.Counted(data.Steps, "step"), words.Length(data.Step))
	}
	return words.Joined(" ",
		words.Joined(", ", text, r.period(data.Period))+".",
		words.When(len(data.Rain) > 0, "The flow shows "+words.Counted(len(data.Rain), "wet period")+"."),
		words.When(len(data.Excluded) > 0, "The logbook excludes "+words.Counted(len(data.Excluded), "period")+"."),
	)
}

// remarks shows the warnings that do not change the conclusion, folded where they are many.
func remarks(subject string, warnings []results.Warning) page.Block {
	notes := notesOf(warnings, false)
	if len(notes) <= 3 {
		return notes
	}
	return page.Fold{Title: words.Counted(len(notes), "remark") + " " + subject, Blocks: []page.Block{notes}}
}

func (r runReport) spectra() page.Block {
	var figures page.Columns
	for _, s := range r.run.Data.Spectra {
		var all, half []charts.Range
		var median []charts.Point
		for i := range min(len(s.Wavelengths), len(s.Values)) {
			nm, v := s.Wavelengths[i], s.Values[i]
			all = append(all, charts.Range{X: nm, Lower: float64(v.Min), Upper: float64(v.Max)})
			half, median = append(half, charts.MiddleHalf(nm, v)), append(median, charts.At(nm, v.Median))
		}
		figures = append(figures, page.Figure{
			Title: "Spectra" + words.When(len(r.run.Data.Spectra) > 1, ": "+s.Name),
			Chart: charts.XY{X: charts.Wavelengths, Y: charts.Axis{Title: words.Titled("Absorbance", s.Unit)}, Layers: []charts.Layer{
				charts.Band{Name: "lowest to highest", Colour: charts.Grey, Ranges: all},
				charts.Band{Name: "middle half", Colour: charts.Blue, Ranges: half},
				charts.Line{Name: "median", Colour: charts.Ink, Points: median},
			}},
			Caption: "All spectra of the campaign. Where the bands are wide, they vary most.",
		})
	}
	return figures
}

func (r runReport) channelTable() page.Block {
	table := page.Table{
		Columns: slices.Concat(
			page.Words("Channel", "Unit", "Probe", "Role"),
			page.Numbers("", "Readings", "Available", "Lowest", "Median", "Highest"),
			page.Words("Missing, changed or left out"),
		),
		Caption: "Available is the share of the campaign's steps that have a value after cleaning. A spike was replaced, a jump only noted, and a held step took the reading before it.",
	}
	for _, c := range r.run.Data.Channels {
		table.Rows = append(table.Rows, page.Texts(
			words.Channel(c.Name, c.Wavelength), c.Unit, words.When(c.Probe != c.Name, c.Probe), c.Role, words.Grouped(c.Readings), words.Percent(c.Availability),
			c.Values.Min.String(), c.Values.Median.String(), c.Values.Max.String(), words.Counts(c.Counts),
		))
	}
	return page.Fold{Title: "Each channel's range, and what cleaning changed", Blocks: []page.Block{table}}
}

func (r runReport) faultTable() page.Block {
	type channelFault struct {
		channel string
		results.Fault
	}
	var faults []channelFault
	for _, c := range r.run.Data.Channels {
		for _, fault := range c.Faults {
			faults = append(faults, channelFault{c.Name, fault})
		}
	}
	slices.SortStableFunc(faults, func(a, b channelFault) int { return cmp.Compare(b.Duration(), a.Duration()) })
	table := page.Table{Columns: page.Words("Channel", "Fault", "When")}
	for _, f := range faults {
		table.Rows = append(table.Rows, page.Texts(f.channel, words.Spoken(f.Kind), r.period(f.Period)))
	}
	return page.Fold{Title: "Faults of the probes, the longest first", Blocks: []page.Block{shortened(table)}}
}

func shortened(table page.Table) page.Table {
	if len(table.Rows) > mostListed {
		table.Caption = words.Joined(" ", table.Caption, fmt.Sprintf("These are the first %d of %s rows; results.json has the rest.", mostListed, words.Grouped(len(table.Rows))))
		table.Rows = table.Rows[:mostListed]
	}
	return table
}

func (t targetReport) samples() []page.Block {
	s := t.Samples
	facts := page.Facts{
		{Name: "Measured by", Value: t.sourceInWords()},
		{Name: "Training", Value: t.partInWords(s.Training)},
		{Name: "Test", Value: t.partInWords(s.Test)},
		{Name: "Lab error", Value: words.When(s.LabError.Defined() && s.LabError > 0, words.Amount(s.LabError, t.Unit)+" (standard deviation among replicates)")},
		{Name: "Censored", Value: words.When(s.Censored > 0, words.Counted(s.Censored, "value")+" beyond a limit of the lab's method")},
		{Name: "Classes", Value: t.classesInWords()},
	}
	row := func(name string, values evaluation.Spread, colour charts.Colour) charts.Row {
		return charts.Row{Label: name, Colour: colour, Box: charts.BoxOf(values), Value: words.Between(values.Min, values.Max)}
	}
	ranges := page.Figure{
		Chart: charts.Rows{X: charts.Axis{Title: words.Titled("Measured "+t.Name, t.Unit)}, Rows: []charts.Row{
			row("training", s.Training.Values, charts.Grey), row("test", s.Test.Values, charts.Ink),
		}},
		Caption: "Boxes hold the middle half. Beyond the training range, a model has to extrapolate.",
	}
	return []page.Block{page.Columns{facts, ranges}, t.leftOut(), t.suspects()}
}

func (t targetReport) sourceInWords() string {
	s := t.Samples
	kind := words.When(s.Source == results.LabSheet, "grab samples")
	if s.Composite > 0 {
		kind = words.Length(s.Composite) + " composites, weighted by time"
		if s.ByFlow {
			kind = words.Length(s.Composite) + " composites, weighted by flow"
		}
	}
	return words.Joined(": ", string(s.Source), kind)
}

func (t targetReport) classesInWords() string {
	if len(t.Classes) == 0 {
		return ""
	}
	edges := words.Listed(lists.Each(t.Classes, words.Exact), 12)
	return words.Joined(" ", "edges at", edges, t.Unit, words.When(t.ClassOrigin != "", "("+t.ClassOrigin+")"))
}

func (t targetReport) partInWords(p results.SamplePeriod) string {
	return words.Joined(", ", words.Counted(p.Values.N, "sample"), t.days(p.Period), "mean "+words.Amount(p.Values.Mean, t.Unit))
}

func (t targetReport) leftOut() page.Block {
	total := 0
	table := page.Table{Columns: slices.Concat(page.Words("When", "Where"), page.Numbers("", "Samples"), page.Words("Why"))}
	several := slices.ContainsFunc(t.Samples.LeftOut, func(l results.LeftOut) bool { return l.Count > 1 })
	for _, l := range t.Samples.LeftOut {
		total += l.Count
		table.Rows = append(table.Rows, page.Texts(t.period(l.Period), l.Place.String(), words.When(several, strconv.Itoa(l.Count)), l.Reason))
	}
	return page.Fold{Title: words.Counted(total, "sample") + " left out or not scored, and why", Blocks: []page.Block{shortened(table)}}
}

func (t targetReport) suspects() page.Block {
	table := page.Table{
		Columns: slices.Concat(page.Words("When", "Where"), page.Numbers("", words.Titled("Measured", t.Unit), words.Titled("Estimated", t.Unit)), page.Words("Why")),
		Caption: "They were used as they are. The estimate comes from a model that had not seen the sample.",
	}
	for _, s := range t.Samples.Suspect {
		table.Rows = append(table.Rows, page.Texts(t.period(s.Period), s.Place.String(), s.Value.String(), s.Estimate.String(), s.Reason))
	}
	return page.Fold{Title: words.Counted(len(table.Rows), "suspect lab value") + " to check", Blocks: []page.Block{shortened(table)}}
}
