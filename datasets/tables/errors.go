package tables

import (
	"errors"
	"fmt"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/delimited"
)

// Limits of what is read. A year of one-minute spectra has about 1 GiB, 526,000 rows and 116 million values.
const (
	maxFileBytes = 16 << 30 // also after unpacking
	maxColumns   = delimited.MaxColumns
	maxRows      = 50_000_000  // held in memory
	maxValues    = 500_000_000 // held in memory
)

// ErrNoRows is the cause where none of the files has a row of data.
var ErrNoRows = errors.New("has no rows of data with a time and a value")

// Error is a fault in a file, or in the format given for it.
type Error struct {
	Place   datasets.Place
	Message string // the cause and the way out
	Setting string // the job file's key that the message proposes, if any
}

func (e *Error) Error() string {
	if e.Place.File == "" {
		return e.Message
	}
	return e.Place.String() + ": " + e.Message
}

func fault(path string, line int, format string, args ...any) *Error {
	return &Error{Place: datasets.Place{File: path, Line: line}, Message: fmt.Sprintf(format, args...)}
}

// orSet is set for a message that has named another way out, and says for which case the setting is.
func (e *Error) orSet(when, setting, values string) *Error {
	e.Setting = setting
	e.Message += ", or, " + when + ", set " + setting + " " + values
	return e
}

// set ends the message with the setting that is the way out.
func (e *Error) set(setting, values string) *Error {
	e.Setting = setting
	e.Message += "; set " + setting + " " + values
	return e
}

// example is a cell that a message quotes.
type example struct {
	line int
	text string
}

// note keeps the first example that it is given.
func (e *example) note(line int, text []byte) {
	if e.line == 0 {
		*e = example{line, shorten(string(text))}
	}
}

func shorten(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// counted returns "1 row" or "2 rows".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
