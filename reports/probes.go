package reports

import (
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/selection"
)

// prices shows what accuracy each budget buys, where the job gives prices.
func (t targetReport) prices() page.Block {
	if t.Selection == nil || len(t.Selection.Offers) < 2 {
		return nil
	}
	front := lists.Only(t.Selection.Offers, func(o selection.Offer) bool { return o.Front })
	table := page.Table{
		Title:   "The best probes for each budget",
		Columns: slices.Concat(page.Words("Probes"), page.Numbers("", "Price", words.Titled("RMSE", t.Unit))),
		Caption: fmt.Sprintf("No cheaper set is as accurate, judged by %s. Other methods may do better.", t.Selection.Method),
	}
	for _, offer := range front {
		table.Rows = append(table.Rows, page.Texts(words.Listed(offer.Groups, 12), words.Exact(offer.Price), offer.RMSE.Median.String()))
	}
	return page.Columns{t.errorByPrice(front), table}
}

func (t targetReport) errorByPrice(front []selection.Offer) page.Figure {
	place := func(o selection.Offer) charts.Point { return charts.At(o.Price, o.RMSE.Median) }
	var steps []charts.Point
	for i, offer := range front {
		if i > 0 {
			steps = append(steps, charts.At(offer.Price, front[i-1].RMSE.Median))
		}
		steps = append(steps, place(offer))
	}
	others := lists.Only(t.Selection.Offers, func(o selection.Offer) bool { return !o.Front })
	return page.Figure{
		Title: "Error against price",
		Chart: charts.XY{X: charts.Axis{Title: "Price of the probes, as the job gives it", Include: charts.FromZero}, Y: t.validationAxis(), Layers: []charts.Layer{
			charts.Dots{Name: "other sets", Colour: charts.Grey, Points: lists.Each(others, place), Among: mostDots},
			charts.Line{Colour: charts.Ink, Points: steps, Thin: true},
			charts.Dots{Name: "best for its price", Colour: charts.Ink, Points: lists.Each(front, place)},
		}},
		Caption: "Each dot is a set of probes. The line is the lowest error that a budget buys.",
	}
}
