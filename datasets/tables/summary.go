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
	Files     []File   `json:"files"` // in the order given
	Columns   []Column `json:"columns"`
	Readings  int      `json:"readings"`            // different times, or the samples of a lab sheet
	Repeated  int      `json:"repeated,omitempty"`  // rows that agree with an earlier one of their stamp
	Conflicts int      `json:"conflicts,omitempty"` // rows that disagree with it, and were dropped
	DatesOnly bool     `json:"dates_only,omitempty"`

	// Sampling is how ReadLab took the periods. Read gives the columns that
	// ReadLab would take; it is zero where there is only one column of times.
	Sampling datasets.Sampling `json:"sampling,omitzero"`

	Warnings []string `json:"warnings,omitempty"` // each starts with its place
}

// File says how one file was read.
type File struct {
	Path     string          `json:"path"`
	SHA256   string          `json:"sha256"`
	Kind     string          `json:"kind"`   // "text", "xlsx", "parquet" or "arrow"
	Format   datasets.Format `json:"format"` // with the guesses filled in
	Rows     int             `json:"rows"`   // data rows, with the broken and the filtered ones
	Broken   int             `json:"broken,omitempty"`
	Filtered int             `json:"filtered,omitempty"` // dropped by Format.Where
	Remarks  int             `json:"remarks,omitempty"`  // lines of text among the data
	First    time.Time       `json:"first,omitzero"`
	Last     time.Time       `json:"last,omitzero"`
}

// Role is what a column is for.
type Role string

// The roles. Only channels are read as values.
const (
	RoleChannel  Role = "channel"
	RoleTime     Role = "time"
	RoleText     Role = "text"
	RoleStatus   Role = "status"
	RoleFilter   Role = "filter"    // named in Format.Where
	RoleRowName  Role = "row name"  // a first column without a heading
	RoleLongForm Role = "long form" // the tags, values, units and signs of a long table
	roleBlank    Role = "blank"
)

// Column describes the columns of one name, in all files.
type Column struct {
	datasets.Channel
	Role       Role    `json:"role"`
	Numbers    int     `json:"numbers,omitempty"`
	Empty      int     `json:"empty,omitempty"`
	Missing    int     `json:"missing,omitempty"`    // cells such as NaN or -9999
	Unreadable int     `json:"unreadable,omitempty"` // other text in a channel
	Censored   int     `json:"censored,omitempty"`   // cells such as <15
	Values     []Value `json:"values,omitempty"`     // the different cells, the most frequent first; nil where there are more than 24
}

// Value is a cell's content and the number of rows that have it.
type Value struct {
	Text string `json:"text"`
	Rows int    `json:"rows"`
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
	summary.Sampling = s.first().layout.periods
	summary.Warnings = s.warnings(summary, m)
	return summary
}

func (s *fileSet) datesOnly() bool {
	return !slices.ContainsFunc(s.tables, func(t *table) bool { return t.tally.midnights < t.tally.stamped })
}

func (s *fileSet) describe(t *table) File {
	file := File{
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

func (c *pooled) describe() Column {
	column := Column{Channel: c.Channel, Role: c.role}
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

func (c *pooled) values() (values []Value) {
	for _, m := range c.members {
		for _, v := range m.values {
			text := v.text
			if math.IsNaN(v.number) {
				text = shorten(headings.Clean(text))
			}
			if at := slices.IndexFunc(values, func(seen Value) bool { return seen.Text == text }); at >= 0 {
				values[at].Rows += v.rows
			} else {
				values = append(values, Value{Text: text, Rows: v.rows})
			}
		}
		if m.many || len(values) > fewValues {
			return nil
		}
	}
	slices.SortStableFunc(values, func(a, b Value) int { return b.Rows - a.Rows })
	return values
}
