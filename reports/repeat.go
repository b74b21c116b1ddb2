package reports

import (
	"bytes"
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/reports/internal/page"
)

// repeat gives what it takes to get the same figures again, and to use the models.
func (r runReport) repeat() []page.Block {
	blocks := []page.Block{
		page.Text("With softsensor " + r.run.Version + " and the files below, this command gives the same figures:"),
		page.Code("softsensor train " + shellWord(cmp.Or(r.run.JobFile, "job.toml")) + " --out run"),
	}
	if targets := r.targets(); len(targets) > 0 {
		text := "To estimate from new logger files, in the run folder:"
		if slices.ContainsFunc(targets, func(t targetReport) bool { return t.Model.Refitted }) {
			text = "The exported models were fitted again on all samples after the test. " + text
		}
		blocks = append(blocks, page.Text(text), page.Code(joined("\n", each(targets, func(t targetReport) string {
			return "softsensor predict " + shellWord(t.Model.File) + " FILE..."
		})...)))
	}
	var resolved bytes.Buffer
	if json.Indent(&resolved, r.run.Job, "", "  ") != nil || resolved.String() == "null" {
		resolved.Reset()
	}
	return append(blocks,
		page.Fold{Title: counted(len(r.run.Files), "input file"), Blocks: []page.Block{r.fileTable()}},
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
	return "'" + when(strings.HasPrefix(name, "-"), "./") + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

func (r runReport) fileTable() page.Table {
	table := page.Table{Columns: slices.Concat(page.Words("File", "Role"), page.Numbers("", "Rows"), page.Words("Read as", "SHA-256"))}
	for _, f := range r.run.Files {
		row := page.Texts(f.Path, string(f.Role), grouped(f.Rows), formatInWords(f.Format), f.SHA256)
		row.Cells[4].Code = true
		table.Rows = append(table.Rows, row)
	}
	return shortened(table)
}

func formatInWords(f datasets.Format) string {
	quoted := func(name, value string) string { return when(value != "", name+tie+"“"+value+"”") }
	return joined(", ", f.Encoding, quoted("sheet", f.Sheet), quoted("separator", f.Separator), quoted("decimal", f.Decimal),
		when(f.DateOrder != "", "dates"+tie+f.DateOrder), f.Timezone)
}

var terms = page.Facts{
	{Name: "Test period", Value: "The latest samples. They were set aside before any choice was made, and scored once."},
	{Name: "Validation", Value: "Repeated runs that learn from a part of the earlier samples and score the rest. They decide which model is exported."},
	{Name: "Baseline", Value: "An estimate that needs no model: the mean, the daily profile, the last known value, or a probe's own reading."},
	{Name: "RMSE, MAE", Value: "The root of the mean squared error, and the mean absolute error. Both are in the target's unit."},
	{Name: "Bias", Value: "The mean of estimated − measured. Above 0, the estimates are too high."},
	{Name: "NMSE, R²", Value: "NMSE is the mean squared error over the variance of the measured values: 0 is perfect, and 1 is as good as their own mean. R² is 1 − NMSE."},
	{Name: "Composites", Value: "Samples mixed over a period. Single readings are averaged over 2 h, so that they compare."},
}

// glossary explains the terms, and the methods that the run has.
func (r runReport) glossary() []page.Block {
	var names []string
	for _, t := range r.targets() {
		for _, c := range t.Candidates {
			if !slices.Contains(names, c.Method) && methodTitle(c.Method) != c.Method {
				names = append(names, c.Method)
			}
		}
	}
	methods := page.Facts(each(names, func(name string) page.Fact { return page.Fact{Name: name, Value: capital(methodTitle(name))} }))
	return []page.Block{page.Columns{terms, methods}}
}
