package comparison

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/softsensor/softsensor/internal/words"
)

// WriteText writes the advice for each transfer, for a terminal or a pipe.
func (r *Result) WriteText(w io.Writer) error {
	var text strings.Builder
	if slices.ContainsFunc(r.Campaigns, isSimulated) {
		text.WriteString("These results come from simulated data.\n\n")
	}
	for _, t := range r.Targets {
		if len(t.Transfers) == 0 {
			continue
		}
		fmt.Fprintf(&text, "%s: RMSE in the test period\n", words.Printable(words.Joined(" in ", t.Name, t.Unit)))
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "  model of\trun in\tas it is\tquick correction\tfull correction\town model\tadvice")
		for _, transfer := range t.Transfers {
			figures := strings.Repeat(words.Dash+"\t", 3) + words.Dash
			if s := transfer.Scores; s != nil {
				figures = fmt.Sprintf("%s\t%s\t%s\t%s", s.Test.AsIs, s.Test.AfterQuick, s.Test.AfterFull, s.Test.Own)
			}
			advice := words.Joined(": ", string(transfer.Advice), words.Listed(transfer.briefs(), 3))
			fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", words.Printable(transfer.Model), words.Printable(transfer.Data), figures, words.Printable(advice))
		}
		if err := table.Flush(); err != nil {
			return err
		}
		text.WriteString("\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
