package tables

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/delimited"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

// options is a format that has been checked and parsed.
type options struct {
	datasets.Format
	sampling  *datasets.Sampling // nil for a logger
	zone      *time.Location
	separator byte
	layout    stamps.Layout
	missing   []pattern
}

var separators = map[string]byte{"tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';'}

// CheckFormat returns an *Error for a format that no file could be read with.
func CheckFormat(format datasets.Format) error {
	_, err := newOptions(format, nil)
	return err
}

func newOptions(format datasets.Format, sampling *datasets.Sampling) (*options, error) {
	o := &options{Format: format, sampling: sampling, separator: separators[format.Separator]}
	var err error
	if o.zone, err = datasets.LoadZone(format.Timezone); err != nil {
		return nil, &Error{Message: err.Error(), Setting: "timezone"}
	}
	if o.layout, err = stamps.NewLayout(format.TimeLayout); err != nil {
		return nil, &Error{Message: err.Error(), Setting: "time_layout"}
	}
	if _, err = delimited.Decode(strings.NewReader(""), format.Encoding); err != nil {
		return nil, fault("", 0, "%v", err).set("encoding", `to a name such as "utf-8" or "windows-1252"`)
	}
	if len(format.Separator) == 1 && !strings.ContainsAny(format.Separator, "\"\r\n") {
		o.separator = format.Separator[0]
	}
	switch {
	case format.Separator != "" && o.separator == 0:
		return nil, fault("", 0, "%q cannot separate cells", format.Separator).set("separator", `to one ASCII character, "tab" or "space"`)
	case !slices.Contains([]string{"", ".", ","}, format.Decimal):
		return nil, fault("", 0, "%q is no decimal mark", format.Decimal).set("decimal", `= "." or ","`)
	case !slices.Contains([]stamps.Order{"", stamps.DMY, stamps.MDY, stamps.YMD}, stamps.Order(format.DateOrder)):
		return nil, fault("", 0, "%q is no order of dates", format.DateOrder).set("date_order", `= "dmy", "mdy" or "ymd"`)
	case format.HeaderLine < 0:
		return nil, fault("", 0, "there is no line %d", format.HeaderLine).set("header_line", "to 1 or more")
	}
	if o.Spectrum == "" {
		o.Spectrum = datasets.DefaultSpectrum
	}
	for _, cell := range format.Missing {
		o.missing = append(o.missing, newPattern(cell))
	}
	return o, nil
}

func separatorName(separator byte) string {
	switch separator {
	case 0:
		return ""
	case '\t':
		return "tab"
	case ' ':
		return "space"
	}
	return string(rune(separator))
}

// pattern matches cells with the same number, or else with the same text in any letter case.
type pattern struct {
	text   string
	number float64
}

func newPattern(cell datasets.Cell) pattern {
	p := pattern{text: headings.Clean(string(cell)), number: math.NaN()}
	if parsed := cells.Parse([]byte(p.text)); parsed.Side == cells.Exact {
		p.number = parsed.Value
	}
	return p
}

func (p pattern) matches(row *cells.Row, j int, cell cells.Cell) bool {
	if cell.IsNumber() && cell.Side == cells.Exact {
		return cell.Value == p.number
	}
	text := row.String(j)
	return strings.EqualFold(text, p.text) || strings.EqualFold(headings.Clean(text), p.text)
}
