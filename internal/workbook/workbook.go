// Package workbook reads a sheet of an xlsx workbook as rows of cells.
package workbook

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/softsensor/softsensor/internal/cells"
)

// Limits of a workbook, which is held in memory.
const (
	MaxUnpackedBytes = 1 << 30
	MaxCells         = 20_000_000
)

// Book is an open workbook.
type Book struct {
	file     *excelize.File
	from1904 bool
}

// Open reads a workbook.
func Open(in io.Reader) (book *Book, err error) {
	defer damaged(&err)
	content, err := io.ReadAll(io.LimitReader(in, MaxUnpackedBytes))
	if err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: MaxUnpackedBytes})
	if err != nil {
		return nil, fmt.Errorf("cannot be read as an xlsx workbook: %w", err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errors.Join(errors.New("is a zip archive, but no xlsx workbook; unpack it, or save it as .xlsx or .csv"), file.Close())
	}
	if err := verifySheets(content); err != nil {
		return nil, errors.Join(fmt.Errorf("the workbook is damaged: %w", err), file.Close())
	}
	return &Book{file: file, from1904: properties.Date1904 != nil && *properties.Date1904}, nil
}

// damaged turns a panic of the library into an error.
func damaged(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the workbook is damaged: %v", cause)
	}
}

// Close removes the temporary files of a large workbook.
func (b *Book) Close() error { return b.file.Close() }

// Sheets returns the names of the sheets, the hidden ones last.
func (b *Book) Sheets() []string {
	var shown, hidden []string
	for _, name := range b.file.GetSheetList() {
		if visible, _ := b.file.GetSheetVisible(name); visible {
			shown = append(shown, name)
		} else {
			hidden = append(hidden, name)
		}
	}
	return slices.Concat(shown, hidden)
}

// Rows returns the rows of a sheet that are not empty. Numbers keep 15 digits however they are shown, and dates become ISO 8601.
func (b *Book) Rows(ctx context.Context, sheet string) (rows []*cells.Row, err error) {
	defer damaged(&err)
	// Only the way in which a number is shown tells that it is a date, so the sheet is read both ways.
	stored, err := b.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	shown, err := b.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer shown.Close()
	for line, total := 1, 0; stored.Next() && shown.Next() && line <= excelize.TotalRows; line++ {
		values, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		looks, errShown := shown.Columns()
		if err := errors.Join(errStored, errShown, ctx.Err()); err != nil {
			return nil, err
		}
		if total += len(values); total > MaxCells {
			return nil, fmt.Errorf("sheet %q has more than the limit of %d cells; save it as CSV", sheet, MaxCells)
		}
		if len(values) > 0 {
			rows = append(rows, b.row(line, values, looks))
		}
	}
	return rows, errors.Join(stored.Error(), shown.Error())
}

func (b *Book) row(line int, values, looks []string) *cells.Row {
	row := &cells.Row{Line: line, Text: make([][]byte, len(values)), Numbers: make([]float64, len(values))}
	for j, value := range values {
		look := value
		if j < len(looks) {
			look = strings.TrimSpace(looks[j])
		}
		text, number := b.cell(value, look)
		if row.Numbers[j] = number; math.IsNaN(number) {
			row.Text[j] = []byte(text)
		}
	}
	return row
}
