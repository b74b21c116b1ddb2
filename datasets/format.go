package datasets

// Format says how to read a file. The reader works out every field that is left
// at its zero value. A model file keeps the formats of its job.
type Format struct {
	Timezone    string          `json:"timezone,omitempty"     toml:"timezone"`     // for stamps that carry no zone; default UTC
	Encoding    string          `json:"encoding,omitempty"     toml:"encoding"`     // such as "utf-8" or "windows-1252"
	Separator   string          `json:"separator,omitempty"    toml:"separator"`    // one character, "tab" or "space"
	Decimal     string          `json:"decimal,omitempty"      toml:"decimal"`      // "." or ","
	HeaderLine  int             `json:"header_line,omitempty"  toml:"header_line"`  // counted from 1
	Columns     []string        `json:"columns,omitempty"      toml:"columns"`      // names for a file with no header
	Sheet       string          `json:"sheet,omitempty"        toml:"sheet"`        // of a workbook
	TimeColumn  string          `json:"time_column,omitempty"  toml:"time_column"`  // the column with the stamps, or several as in "Date+Time"
	TimeLayout  string          `json:"time_layout,omitempty"  toml:"time_layout"`  // a pattern such as "%d/%m/%y", or "serial", "unix", "days", "none"
	DateOrder   string          `json:"date_order,omitempty"   toml:"date_order"`   // "dmy", "mdy" or "ymd"
	Missing     []Cell          `json:"missing,omitempty"      toml:"missing"`      // further cells that mean "no value"
	Where       map[string]Cell `json:"where,omitempty"        toml:"where"`        // keep only rows with these cells, by column; "column_7" is the seventh
	TagColumn   string          `json:"tag_column,omitempty"   toml:"tag_column"`   // long form: the column that names the channel
	ValueColumn string          `json:"value_column,omitempty" toml:"value_column"` // long form: the column that holds the value
	Spectrum    string          `json:"spectrum,omitempty"     toml:"spectrum"`     // the name of the file's wavelengths; default "spectrum"
}

// Cell is the content of a table cell, given in a job file as text or as a
// number. Two cells that are both numbers match when the numbers are equal.
type Cell string

// UnmarshalText takes the text as it is.
func (c *Cell) UnmarshalText(text []byte) error {
	*c = Cell(text)
	return nil
}

// Sampling says which period each row of a lab sheet stands for. The zero value
// takes start and end columns where the sheet has them, and grab samples otherwise.
type Sampling struct {
	StartColumn    string   `json:"start_column,omitempty"    toml:"start_column"`
	EndColumn      string   `json:"end_column,omitempty"      toml:"end_column"`
	DurationColumn string   `json:"duration_column,omitempty" toml:"duration_column"`
	ReportedColumn string   `json:"reported_column,omitempty" toml:"reported_column"` // when each result became known
	Composite      Duration `json:"composite,omitempty"       toml:"composite"`       // the length of every composite
	Stamp          string   `json:"stamp,omitempty"           toml:"stamp"`           // the end of the window that the time marks: "start", "middle" or "end"
	DayStart       string   `json:"day_start,omitempty"       toml:"day_start"`       // "08:00": the hour that a date without a time stands for
	Delay          Duration `json:"delay,omitempty"           toml:"delay"`           // travel time from probe to sampler; periods are moved back by it
}
