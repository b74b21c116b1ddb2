package tables

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/workbook"
)

// table is one file, and what is known about it so far.
type table struct {
	path      string
	options   *options
	input     *input
	kind      string
	encoding  string
	separator byte
	sheet     string
	content   workbook.Sheet
	layout    *layout // nil where the file has no data rows
	tally     *tally  // of the latest pass, or of the first rows before there was one
}

func openTable(ctx context.Context, path string, o *options) (_ *table, err error) {
	defer func() { err = placed(err, path, 0) }()
	t := &table{path: path, options: o, tally: &tally{}}
	if t.input, err = openInput(ctx, path); err != nil {
		return nil, err
	}
	if err := t.detect(ctx); err != nil {
		return nil, err
	}
	t.input.head = nil
	if t.kind == workbookFile {
		return t, t.chooseSheet(ctx)
	}
	return t, t.survey(ctx)
}

// survey finds the layout in the first rows, and tallies them.
func (t *table) survey(ctx context.Context) error {
	sample, err := t.sample(ctx)
	if err != nil {
		return err
	}
	if t.layout, err = findLayout(t, sample); err != nil || t.layout == nil {
		return err
	}
	p := newPass(t, &heldRows{rows: sample}, &plan{}, filePlan{}, newClocks())
	for more := true; more; {
		if more, err = p.next(ctx); err != nil {
			return err
		}
	}
	t.tally = p.tally
	return nil
}

// chooseSheet takes the sheet that the format names, or else the first with a table of times.
func (t *table) chooseSheet(ctx context.Context) error {
	content, err := t.input.content()
	if err != nil {
		return err
	}
	defer content.Close()
	book, err := workbook.Open(content)
	if err != nil {
		return err
	}
	defer book.Close()
	sheets := book.Sheets()
	if wanted := t.options.Sheet; wanted != "" {
		at := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, wanted) })
		if at < 0 {
			return &Error{Place: datasets.Place{File: t.path}, Setting: "sheet", Message: fmt.Sprintf("has no sheet %q; %s", wanted, names.Suggest(wanted, sheets))}
		}
		sheets = sheets[at : at+1]
	}
	var first error
	for i, sheet := range sheets {
		if t.content, err = book.Sheet(ctx, sheet); err != nil {
			return err
		}
		t.sheet = sheet
		if err = t.survey(ctx); err == nil && t.layout != nil {
			t.warnOfWorkbook(book, slices.Delete(sheets, i, i+1))
			return nil
		}
		if bad, found := errors.AsType[*Error](err); found && first == nil && len(sheets) > 1 {
			bad.Message = fmt.Sprintf("in sheet %q, %s", sheet, bad.Message)
		}
		if first == nil {
			first = err
		}
	}
	return first
}

func (t *table) warnOfWorkbook(book *workbook.Book, otherSheets []string) {
	l := t.layout
	if len(otherSheets) > 0 {
		l.warn(0, "sheet %q was read and not %s; set sheet to choose", t.sheet, names.List(otherSheets))
	}
	if lines := t.content.Uncalculated; len(lines) > 0 {
		l.warn(lines[0], "%s without a stored result taken as empty, first here; open the workbook in a spreadsheet and save it", counted(len(lines), "formula"))
	}
	if book.From1904 && l.stamp.layout.String() == "serial" {
		l.warn(0, `the workbook counts days from 1904, but times without a date format were counted from 1900; set time_layout = "days since 1904-01-01" if they are four years early`)
	}
}
