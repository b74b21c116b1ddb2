package reports

import (
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// classErrors shows the confusion matrices of the chosen model and of the best classifier, and folds the rest.
func (t targetReport) classErrors() []page.Block {
	shown := []results.Candidate{*t.chosen}
	isClassifier := func(c results.Candidate) bool { return c.Kind == results.KindClassifier }
	if best := t.leader(isClassifier); best != nil && !best.Chosen {
		shown = append(shown, *best)
	}
	var tested, validated page.Columns
	for _, c := range shown {
		tested = append(tested, t.confusionMatrix("Classes in the test period: "+c.Name(), c.Test.Confusion))
		validated = append(validated, t.confusionMatrix("Classes over all validation runs: "+c.Name(), c.Validation.Confusion))
	}
	scored := lists.Only(t.Candidates, func(c results.Candidate) bool {
		return len(c.Test.Confusion.Counts) > 1 && (c.Chosen || isClassifier(c))
	})
	return []page.Block{tested, page.Fold{Title: "Class errors in validation, and of every classifier", Blocks: []page.Block{validated, classTable(scored)}}}
}

// classNames returns "< 100", "100–150", "≥ 150". A class includes its lower edge.
func classNames(edges []float64) []string {
	if len(edges) == 0 {
		return nil
	}
	names := []string{"<" + words.Tie + words.Exact(edges[0])}
	for i, edge := range edges[1:] {
		names = append(names, words.Exact(edges[i])+"–"+words.Exact(edge))
	}
	return append(names, "≥"+words.Tie+words.Exact(edges[len(edges)-1]))
}

func (t targetReport) confusionMatrix(title string, c evaluation.Confusion) page.Block {
	names := classNames(t.Classes)
	ragged := slices.ContainsFunc(c.Counts, func(row []int) bool { return len(row) != len(names) })
	if len(c.Counts) != len(names) || ragged || !c.MCR.Defined() {
		return nil
	}
	table := page.Table{
		Title: title, Matrix: true,
		Columns: slices.Concat(page.Words("Measured"), page.Numbers(words.Titled("Estimated", t.Unit), names...), page.Numbers("", "Correct")),
		Caption: fmt.Sprintf("The diagonal is correct. Mild errors, next to it: %s. Severe errors (!): %s.", words.Percent(c.Mild/100), words.Percent(c.Severe/100)),
	}
	for measured, counts := range c.Counts {
		row := page.Texts(names[measured])
		for estimated, count := range counts {
			row.Cells = append(row.Cells, confusionCell(count, max(measured-estimated, estimated-measured)))
		}
		recall := evaluation.Undefined()
		if measured < len(c.PerClass) {
			recall = c.PerClass[measured].Recall
		}
		row.Cells = append(row.Cells, page.Cell{Text: words.Percent(recall)})
		table.Rows = append(table.Rows, row)
	}
	return table
}

func confusionCell(count, classesOff int) page.Cell {
	switch {
	case count == 0:
		return page.Cell{Text: "·"}
	case classesOff == 0:
		return page.Cell{Text: words.Grouped(count), Tone: page.Good}
	case classesOff == 1:
		return page.Cell{Text: words.Grouped(count), Tone: page.Fair}
	}
	return page.Cell{Text: words.Grouped(count) + words.Tie + "!", Tone: page.Poor}
}

func classTable(candidates []results.Candidate) page.Table {
	table := page.Table{
		Columns: slices.Concat(
			page.Words("Method", "Inputs"),
			page.Numbers("Validation, median, %", "MCR", "NMCR"),
			page.Numbers("Test period, %", "MCR", "NMCR", "Mild", "Severe"),
		),
		Caption: "MCR is the share in the wrong class. NMCR is the same with every class counting equally.",
	}
	for _, c := range byValidation(candidates) {
		test := c.Test.Confusion
		row := page.Texts("", c.Inputs, c.Validation.MCR.Median.String(), c.Validation.NMCR.Median.String(),
			test.MCR.String(), test.NMCR.String(), test.Mild.String(), test.Severe.String())
		row.Cells[0], row.Strong = methodCell(c.Method), c.Chosen
		table.Rows = append(table.Rows, row)
	}
	return table
}
