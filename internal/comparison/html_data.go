package comparison

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

// mostBands is the number of daily profiles up to which each can show its middle half.
const mostBands = 3

var hoursOfDay = charts.Axis{Title: "Hour of the plant's day", Every: 6, Include: []float64{0, 24}}

func (t targetReport) water() []page.Block {
	boxes := func(title, caption string, values func(CampaignTarget) evaluation.Spread) page.Block {
		chart := charts.Rows{X: charts.Axis{Title: title, Include: charts.FromZero}}
		var without []string
		for _, c := range t.Campaigns {
			if v := values(c); v.N > 0 {
				chart.Rows = append(chart.Rows, charts.Row{Label: c.Campaign, Colour: t.all.colour(c.Campaign), Box: charts.BoxOf(v), Value: "mean " + v.Mean.String()})
			} else {
				without = append(without, c.Campaign)
			}
		}
		lacking := words.When(len(without) > 0, "There is no load for "+words.Listed(without, 5)+": it takes a flow and a concentration with known units.")
		if len(chart.Rows) == 0 {
			return page.Text(lacking)
		}
		return page.Figure{Chart: chart, Caption: words.Joined(" ", caption, lacking)}
	}
	daily := map[string][]Hour{}
	for _, c := range t.Campaigns {
		daily[c.Campaign] = c.Daily
	}
	return []page.Block{page.Columns{
		page.Group{Blocks: []page.Block{
			boxes(words.Titled("Measured "+t.Name, t.Unit), "All samples. Boxes hold the middle half, and whiskers reach the extremes.",
				func(c CampaignTarget) evaluation.Spread { return c.Values }),
			boxes("Load, kg/d", "The load is each sample times the flow at its time.",
				func(c CampaignTarget) evaluation.Spread { return c.Loads }),
		}},
		t.all.profiles(words.Titled(t.Name, t.Unit), t.names(), daily),
	}}
}

func (r *Result) dailyFlow() page.Block {
	daily := map[string][]Hour{}
	for _, c := range r.Campaigns {
		daily[c.Name] = c.DailyFlow
	}
	return page.Group{Title: "Flow", Blocks: []page.Block{r.profiles("Flow, l/s", r.names(), daily)}}
}

func (r *Result) profiles(title string, campaigns []string, daily map[string][]Hour) page.Block {
	var bands, lines []charts.Layer
	var without []string
	for _, name := range slices.Backward(campaigns) { // the top layer leads the legend
		hours := daily[name]
		if len(hours) == 0 {
			without = append(without, name)
			continue
		}
		bands = append(bands, charts.Band{Colour: r.colour(name), Ranges: lists.Each(hours, func(h Hour) charts.Range { return charts.MiddleHalf(h.Hour, h.Values) })})
		lines = append(lines, charts.Line{Name: name, Colour: r.colour(name), Points: lists.Each(hours, func(h Hour) charts.Point { return charts.At(h.Hour, h.Values.Median) })})
	}
	if len(bands) > mostBands {
		bands = nil
	}
	return page.Figure{
		Chart: charts.XY{X: hoursOfDay, Y: charts.Axis{Title: title}, Layers: append(bands, lines...)},
		Caption: "The daily profile: the median of every two hours" + words.When(len(bands) > 0, ", with the middle half shaded") + "." +
			words.When(len(without) > 0, " The data of "+words.Listed(without, 5)+" do not show the hours."),
	}
}

func (r *Result) quality() []page.Block {
	campaigns := page.Table{
		Title: "Readings", Columns: slices.Concat(page.Words("Campaign"), page.Numbers("", "Length", "Step", "Rain", "Excluded")),
		Caption: "Rain is the share of the time in which the flow shows it, and Excluded the share that the logbook leaves out.",
	}
	var warnings page.Notes
	for _, c := range r.Campaigns {
		span, step := words.Length(c.Length), "irregular"
		if c.Timeless {
			span, step = words.Dash, words.Dash
		} else if c.Step > 0 {
			step = words.Length(c.Step)
		}
		campaigns.Rows = append(campaigns.Rows, r.campaignRow(c.Name, span, step, words.Percent(c.Rain), words.Percent(c.Excluded)))
		for _, w := range c.Warnings {
			warnings = append(warnings, page.Note{Label: c.Name + ":", Text: w.Message, Serious: true})
		}
	}
	return []page.Block{warnings, page.Columns{campaigns, page.Later(r.availability)}, page.Later(r.sampleTable), page.Later(r.cleaningTable)}
}

func (r *Result) availability() page.Block {
	table := page.Table{
		Title: "Available after cleaning", Columns: slices.Concat(page.Words("Channel"), page.Numbers("", r.names()...)),
		Caption: "The share of each campaign's steps that have a value, the least complete channel first.",
	}
	for _, channel := range r.channelsBy(func(c CampaignChannel) evaluation.Figure { return 1 - c.Availability }) {
		table.Rows = append(table.Rows, page.Row{Cells: append(page.Texts(channel.Name).Cells,
			r.channelCells(channel, func(c CampaignChannel) page.Cell { return page.Cell{Text: words.Percent(c.Availability)} })...)})
	}
	return withRestFolded(table)
}

func (r *Result) sampleTable() page.Block {
	table := page.Table{
		Title: "Samples", Columns: slices.Concat(page.Words("Campaign", "Target", "Measured by"), page.Numbers("", "Samples", "Left out or not scored", "Suspect", "Censored")),
		Caption: "Long composites vary less than short ones or single readings, so errors compare best between samples of one kind.",
	}
	for _, t := range r.Targets {
		for _, c := range t.Campaigns {
			source := words.Joined(", ", string(c.Source), words.When(c.Composite > 0, words.Length(c.Composite)+" composites"))
			table.Rows = append(table.Rows, r.campaignRow(c.Campaign, t.Name, source, words.Grouped(c.Values.N), words.Grouped(c.LeftOut), words.Grouped(c.Suspect), words.Grouped(c.Censored)))
		}
	}
	return table
}

func (r *Result) cleaningTable() page.Block {
	table := page.Table{Columns: page.Words("Campaign", "Channel", "Readings that were missing, changed or left out")}
	for _, channel := range r.Channels {
		for _, c := range channel.Campaigns {
			if len(c.Counts) > 0 {
				table.Rows = append(table.Rows, r.campaignRow(c.Campaign, channel.Name, words.Counts(c.Counts)))
			}
		}
	}
	return page.Fold{Title: "What cleaning changed", Blocks: []page.Block{table}}
}
