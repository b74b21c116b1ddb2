package reports

import (
	"bytes"
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

// repeat gives what it takes to get the same figures again, and to use the models.
func (r runReport) repeat() []page.Block {
	blocks := []page.Block{
		page.Text("With softsensor " + r.run.Version + " and the files below, this command in the job's folder gives the same figures:"),
		page.Code("softsensor train " + shellWord(cmp.Or(r.run.JobFile, "job.toml")) + " --out run"),
	}
	if targets := r.targets(); len(targets) > 0 {
		text := "To estimate from new logger files, in the run folder:"
		if slices.ContainsFunc(targets, func(t targetReport) bool { return t.Model.Refitted }) {
			text = "The chosen models were fitted again on all samples after the test. " + text
		}
		blocks = append(blocks, page.Text(text), page.Code(words.Joined("\n", lists.Each(targets, func(t targetReport) string {
			return "softsensor predict " + shellWord(t.Model.File) + " FILE..."
		})...)))
	}
	var resolved bytes.Buffer
	if json.Indent(&resolved, r.run.Job, "", "  ") != nil || resolved.String() == "null" {
		resolved.Reset()
	}
	return append(blocks,
		page.Fold{Title: words.Counted(len(r.run.Files), "input file"), Blocks: []page.Block{r.fileTable()}},
		page.Fold{Title: "The job file, as it was written", Blocks: []page.Block{page.Code(r.run.JobText)}},
		page.Fold{Title: "The job with its defaults filled in", Blocks: []page.Block{page.Code(resolved.String())}},
	)
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./][\pL\pN_./+-]*$`)

// shellWord quotes a file name that a shell would otherwise split or expand.
func shellWord(name string) string {
	if plainWord.MatchString(name) {
		return name
	}
	return "'" + words.When(strings.HasPrefix(name, "-"), "./") + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

func (r runReport) fileTable() page.Table {
	table := page.Table{Columns: slices.Concat(page.Words("File", "Role"), page.Numbers("", "Rows"), page.Words("Read as", "SHA-256"))}
	for _, f := range r.run.Files {
		row := page.Texts(f.Path, string(f.Role), words.Grouped(f.Rows), formatInWords(f.Format), f.SHA256)
		row.Cells[4].Code = true
		table.Rows = append(table.Rows, row)
	}
	return shortened(table)
}

func formatInWords(f datasets.Format) string {
	quoted := func(name, value string) string { return words.When(value != "", name+words.Tie+"“"+value+"”") }
	return words.Joined(", ", f.Encoding, quoted("sheet", f.Sheet), quoted("separator", f.Separator), quoted("decimal", f.Decimal),
		words.When(f.DateOrder != "", "dates"+words.Tie+f.DateOrder), f.Timezone)
}
