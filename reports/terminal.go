package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// WriteText writes a short result for a terminal or a pipe: for each target the
// verdict, the best candidate of each input set, and the best baselines.
func WriteText(w io.Writer, run *results.Run) error {
	var text strings.Builder
	if run.Simulated {
		text.WriteString("These results come from simulated data.\n\n")
	}
	for i := range run.Targets {
		target := &run.Targets[i]
		fmt.Fprintf(&text, "%s: %s\n", words.Printable(words.Joined(" in ", target.Name, target.Unit)), target.Verdict.Verdict)
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "  inputs\tmethod\tvalidation RMSE\ttest RMSE\ttest composite NMSE")
		for _, c := range headline(target) {
			mark := " "
			if c.Chosen {
				mark = "*"
			}
			fmt.Fprintf(table, "%s %s\t%s\t%s\t%s\t%s\n", mark, words.Printable(c.Inputs), c.Method, c.Validation.RMSE.Median, c.Test.RMSE, c.Test.Composite.NMSE)
		}
		if err := table.Flush(); err != nil {
			return err
		}
		fmt.Fprintf(&text, "* chosen, and saved as %s\n\n", words.Printable(target.Model.File))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func headline(target *results.Target) []results.Candidate {
	var shown []results.Candidate
	for _, c := range byValidation(target.Candidates) {
		bestBaseline := c.Kind == results.KindBaseline && slices.Contains(bestBaselines(target), c.Method)
		if c.Chosen || bestBaseline || !slices.ContainsFunc(shown, func(s results.Candidate) bool { return s.Inputs == c.Inputs }) {
			shown = append(shown, c)
		}
	}
	return shown
}
