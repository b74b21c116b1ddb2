package tables

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/delimited"
	"github.com/softsensor/softsensor/internal/headings"
)

// Summary says how the files of one logger or lab were read.
type Summary struct {
	Files     []FileSummary   // in the order given
	Columns   []ColumnSummary // the channels among them are in the order of the readings
	Readings  int             // different times, or the samples of a lab sheet
	Repeated  int             // rows that agree with an earlier one of their stamp
	Conflicts int             // rows that disagree with it, and were dropped
	DatesOnly bool            // no row has a time of day

	// Sampling is how ReadLab took the periods. Read gives the columns that
	// ReadLab would take; it is zero where there is only one column of times.
	Sampling datasets.Sampling

	Warnings []string // each starts with its place
}

// FileSummary says how one file was read.
type FileSummary struct {
	Path     string
	SHA256   string          // of the stored bytes, in hexadecimal
	Kind     string          // "text", "xlsx", "parquet" or "arrow"
	Format   datasets.Format // with the guesses filled in
	Rows     int             // data rows, with the broken and the filtered ones
	Broken   int             // skipped for a broken time or a wrong number of cells
	Filtered int             // dropped by Format.Where
	Remarks  int             // lines of text among the data
	First    time.Time       // the earliest time; zero in a file without rows
	Last     time.Time
}

// Role is what a column is for, as a word for people. Only channels are read as values.
type Role string

// The roles of most columns. A few others serve to find or choose rows.
const (
	RoleChannel Role = "channel"
	RoleTime    Role = "time"
	RoleText    Role = "text"
	RoleStatus  Role = "status"
)

const (
	roleFilter   Role = "filter"    // named in Format.Where
	roleRowName  Role = "row name"  // a first column without a heading
	roleLongForm Role = "long form" // the tags, values, units and signs of a long table
	roleBlank    Role = "blank"
)

// ColumnSummary describes the columns of one name, in all files.
type ColumnSummary struct {
	datasets.Channel
	Role       Role
	Numbers    int // this count and the next four are of the cells of a channel
	Empty      int
	Missing    int         // cells such as NaN or -9999
	Unreadable int         // other text in a channel
	Censored   int         // cells such as <15
	Values     []CellCount // the different cells, the most frequent first; nil where there are more than 24
}

// CellCount is the content of a cell and the number of rows that have it.
type CellCount struct {
	Text string
	Rows int
}

func (s *fileSet) summary(m merges) *Summary {
	summary := &Summary{Readings: m.readings, Repeated: m.repeated, Conflicts: m.conflicts, DatesOnly: s.datesOnly()}
	for _, t := range s.tables {
		summary.Files = append(summary.Files, s.describe(t))
	}
	for _, column := range s.verdict.columns {
		if column.role != roleBlank {
			summary.Columns = append(summary.Columns, column.describe())
		}
	}
	summary.Sampling = s.first().periods()
	summary.Warnings = s.warnings(summary, m)
	return summary
}

// periods names the columns that give the period of a row. One with periods in its cells is both start and end.
func (t *table) periods() datasets.Sampling {
	l := t.layout
	if 2*t.tally.spans <= t.tally.stamped || l.periods.EndColumn != "" {
		return l.periods
	}
	return datasets.Sampling{StartColumn: l.timeName(l.stamp), EndColumn: l.timeName(l.stamp), ReportedColumn: l.periods.ReportedColumn}
}

func (s *fileSet) datesOnly() bool {
	return !slices.ContainsFunc(s.tables, func(t *table) bool { return t.tally.midnights < t.tally.stamped })
}

func (s *fileSet) describe(t *table) FileSummary {
	file := FileSummary{
		Path: t.path, SHA256: t.input.sha256, Kind: t.kind, Format: s.options.Format, First: t.tally.earliest, Last: t.tally.latest,
		Rows: t.tally.rows, Broken: t.tally.broken, Filtered: t.tally.filtered, Remarks: t.tally.notes,
	}
	format := &file.Format
	format.Timezone, format.Sheet, format.Separator = cmp.Or(format.Timezone, "UTC"), t.sheet, separatorName(t.separator)
	if format.Encoding = t.encoding; t.kind == textFile && t.encoding == "" {
		if format.Encoding = delimited.UTF8; t.tally.legacyLine > 0 {
			format.Encoding = "windows-1252"
		}
	}
	l := t.layout
	if l == nil {
		return file
	}
	if mark := s.verdict.marks[t]; format.Decimal == "" && mark != 0 {
		format.Decimal = string(rune(mark))
	}
	format.HeaderLine, format.TimeColumn, format.TimeLayout = l.headerLine(), l.timeName(l.stamp), l.stamp.layout.String()
	format.DateOrder = cmp.Or(format.DateOrder, string(s.verdict.dates.Order))
	if l.long.exists() {
		format.TagColumn, format.ValueColumn = l.fields[l.long.tag].name, l.fields[l.long.value].name
	}
	return file
}

func (c *pooled) describe() ColumnSummary {
	column := ColumnSummary{Channel: c.Channel, Role: c.role}
	if c.role != RoleChannel {
		column.Channel = datasets.Channel{Name: c.Name}
	}
	for _, m := range c.members {
		if c.role == RoleChannel {
			column.Numbers += m.numbers() - m.censored
			column.Empty += m.kinds[cells.Empty]
			column.Missing += m.kinds[cells.Missing]
			column.Unreadable += m.kinds[cells.Text]
			column.Censored += m.censored
		}
	}
	if c.Spectrum == "" {
		column.Values = c.values()
	}
	return column
}

func (c *pooled) values() (values []CellCount) {
	for _, m := range c.members {
		for _, v := range m.values {
			text := v.text
			if math.IsNaN(v.number) {
				text = shorten(headings.Clean(text))
			}
			if at := slices.IndexFunc(values, func(seen CellCount) bool { return seen.Text == text }); at >= 0 {
				values[at].Rows += v.rows
			} else {
				values = append(values, CellCount{Text: text, Rows: v.rows})
			}
		}
		if m.many || len(values) > fewValues {
			return nil
		}
	}
	slices.SortStableFunc(values, func(a, b CellCount) int { return b.Rows - a.Rows })
	return values
}
