package comparison

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

// mostChannels is the number of rows of a table of channels that show before the rest is folded away.
const mostChannels = 12

// withRestFolded shows the first rows of a table of channels.
func withRestFolded(table page.Table) page.Block {
	if len(table.Rows) <= mostChannels+2 {
		return table
	}
	rest := page.Table{Columns: table.Columns, Rows: table.Rows[mostChannels:]}
	table.Rows = table.Rows[:mostChannels]
	return page.Group{Blocks: []page.Block{table, page.Fold{Title: words.Counted(len(rest.Rows), "more channel"), Blocks: []page.Block{rest}}}}
}

// channelsBy returns the channels, those with the highest figure in any campaign first.
func (r *Result) channelsBy(figure func(CampaignChannel) evaluation.Figure) []Channel {
	highest := func(c Channel) evaluation.Figure {
		return slices.Max(append(lists.Only(lists.Each(c.Campaigns, figure), evaluation.Figure.Defined), 0))
	}
	return slices.SortedStableFunc(slices.Values(r.Channels), func(a, b Channel) int {
		return cmp.Compare(highest(b), highest(a))
	})
}

func hasShifted(c CampaignChannel) bool { return c.Shifted }

func (r *Result) shiftsInWords() string {
	var parts []string
	for _, campaign := range r.names() {
		var shifted []string
		for _, channel := range r.Channels {
			for _, c := range lists.Only(channel.Campaigns, hasShifted) {
				if c.Campaign == campaign {
					shifted = append(shifted, channel.Name+words.When(c.Shift > 0, " (higher)")+words.When(c.Shift < 0, " (lower)"))
				}
			}
		}
		parts = append(parts, words.When(len(shifted) > 0, "In "+campaign+": "+words.Listed(shifted, 6)+"."))
	}
	if text := words.Joined(" ", parts...); text != "" {
		return text
	}
	if slices.ContainsFunc(r.Channels, func(c Channel) bool { return len(c.Campaigns) > 1 }) {
		return "None has moved by as much as its usual spread."
	}
	return "The campaigns have no channel in common."
}

// channelCells returns a cell for each campaign, which says why where it has no figure.
func (r *Result) channelCells(channel Channel, cell func(CampaignChannel) page.Cell) []page.Cell {
	return lists.Each(r.names(), func(campaign string) page.Cell {
		if i := slices.IndexFunc(channel.Campaigns, func(c CampaignChannel) bool { return c.Campaign == campaign }); i >= 0 {
			return cell(channel.Campaigns[i])
		}
		if unit, found := channel.OtherUnits[campaign]; found {
			return page.Cell{Text: "in " + unit}
		}
		return page.Cell{Text: "absent"}
	})
}

func (r *Result) shifts() page.Block {
	table := page.Table{
		Title: "Which inputs shifted, the furthest first",
		Columns: slices.Concat(
			page.Words("Channel"), page.Numbers("Shift", r.names()...), page.Numbers("Median (middle half)", r.names()...), page.Words("Also called"),
		),
		Caption: "A shift is the distance of the median from that of the first campaign with the channel, in robust standard deviations. " +
			"From 1 on it is marked: there, a model meets readings that it has seldom seen.",
	}
	for _, channel := range r.channelsBy(func(c CampaignChannel) evaluation.Figure { return max(c.Shift, -c.Shift) }) {
		var name string
		var aliases []string
		for _, c := range slices.Backward(channel.Campaigns) {
			name = words.Channel(channel.Name, c.Wavelength)
			aliases = append(aliases, words.When(c.Name != channel.Name, c.Name+" in "+c.Campaign))
		}
		table.Rows = append(table.Rows, page.Row{Cells: slices.Concat(
			page.Texts(words.Titled(name, channel.Unit)).Cells, r.shiftCells(channel),
			r.channelCells(channel, func(c CampaignChannel) page.Cell {
				return page.Cell{Text: c.Values.Median.String() + words.When(c.Values.N > 0, " ("+words.Between(c.Values.Lower, c.Values.Upper)+")")}
			}),
			page.Texts(words.Joined(", ", aliases...)).Cells,
		)})
	}
	return withRestFolded(table)
}

// shiftCells leaves a cell empty where there is no shift, so that the first campaign has no column.
func (r *Result) shiftCells(channel Channel) []page.Cell {
	cells := make([]page.Cell, len(r.Campaigns))
	for _, c := range channel.Campaigns {
		cells[slices.Index(r.names(), c.Campaign)] = shiftCell(c)
	}
	return cells
}

func shiftCell(c CampaignChannel) page.Cell {
	text := words.When(c.Shift.Defined(), fmt.Sprintf("%+.2f", float64(c.Shift)))
	if c.Shifted {
		return page.Cell{Text: text + words.Tie + "!", Tone: page.Fair}
	}
	return page.Cell{Text: text}
}

func (r *Result) meanSpectra() page.Block {
	var figures page.Columns
	for _, channel := range r.Channels {
		var lines []charts.Layer
		for _, c := range slices.Backward(channel.Campaigns) {
			line := charts.Line{Name: c.Campaign, Colour: r.colour(c.Campaign)}
			for i := range min(len(c.Wavelengths), len(c.MeanSpectrum)) {
				line.Points = append(line.Points, charts.At(c.Wavelengths[i], c.MeanSpectrum[i]))
			}
			lines = append(lines, line)
		}
		figures = append(figures, page.Figure{
			Title:   "Mean " + words.When(channel.Name != "spectrum", "spectrum: ") + channel.Name,
			Chart:   charts.XY{X: charts.Wavelengths, Y: charts.Axis{Title: words.Titled("Absorbance", channel.Unit)}, Layers: lines},
			Caption: "Another height means stronger or weaker water. Another shape means other substances, or a fouled window.",
		})
	}
	return figures
}
