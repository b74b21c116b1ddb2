// Package workbook reads a sheet of an xlsx workbook as rows of cells.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/softsensor/softsensor/internal/cells"
)

// Limits of a workbook, which is held in memory.
const (
	maxUnpackedBytes = 1 << 30
	maxCells         = 20_000_000
)

// Book is an open workbook.
type Book struct {
	From1904 bool // its serials count from 1904
	file     *excelize.File
	archive  *zip.Reader
}

// Open reads a workbook.
func Open(in io.Reader) (book *Book, err error) {
	defer damaged(&err)
	content, err := io.ReadAll(io.LimitReader(in, maxUnpackedBytes))
	if err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxUnpackedBytes})
	if err != nil {
		return nil, fmt.Errorf("cannot be read as an xlsx workbook: %w", err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errors.Join(errors.New("is a zip archive, but no xlsx workbook; unpack it, or save it as .xlsx or .csv"), file.Close())
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the workbook is damaged: %w", err), file.Close())
	}
	return &Book{file: file, archive: archive, From1904: properties.Date1904 != nil && *properties.Date1904}, nil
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

// Sheet is the content of a sheet.
type Sheet struct {
	Rows         []*cells.Row // those that are not empty, hidden ones too
	Uncalculated []int        // the line of each formula without a stored result; its cell is empty
}

// Sheet reads a sheet. Numbers keep all their digits however they are shown, and dates become ISO 8601.
func (b *Book) Sheet(ctx context.Context, name string) (sheet Sheet, err error) {
	defer damaged(&err)
	marks, err := b.markup(ctx, name)
	if err != nil {
		return sheet, cmp.Or(ctx.Err(), fmt.Errorf("the workbook is damaged: sheet %q: %w", name, err))
	}
	rows, err := b.file.Rows(name)
	if err != nil {
		return sheet, err
	}
	defer rows.Close()
	for line, total := 1, 0; rows.Next() && line <= excelize.TotalRows; line++ {
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return sheet, err
		}
		if total += len(values); max(total, marks.cells) > maxCells {
			return sheet, fmt.Errorf("sheet %q has more than the limit of %d cells; save it as CSV", name, maxCells)
		}
		if len(values) > 0 {
			sheet.Rows = append(sheet.Rows, b.row(line, values, marks))
		}
		for _, shown := range marks.looks[line] {
			if shown == uncalculated {
				sheet.Uncalculated = append(sheet.Uncalculated, line)
			}
		}
	}
	for _, merged := range marks.merged {
		sheet.fillDown(merged)
	}
	return sheet, rows.Error()
}

func (b *Book) markup(ctx context.Context, sheet string) (*markup, error) {
	in, err := b.openSheet(sheet)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return readMarkup(ctx, in, styleLooks(b.file))
}

func (b *Book) row(line int, values []string, marks *markup) *cells.Row {
	row := &cells.Row{Line: line, Text: make([][]byte, len(values)), Numbers: make([]float64, len(values))}
	for j, value := range values {
		text, number := b.cell(value, marks.look(line, j))
		row.Text[j], row.Numbers[j] = []byte(text), number
	}
	return row
}

// fillDown repeats a date or a label in the rows of numbers that its merged cell spans.
// A result is not repeated, or it would count as several; nor is a heading.
func (s Sheet) fillDown(merged area) {
	top, found := slices.BinarySearchFunc(s.Rows, merged.top, func(row *cells.Row, line int) int { return row.Line - line })
	j := merged.left - 1
	if !found || s.Rows[top].Cell(j).Kind != cells.Text {
		return
	}
	for _, row := range s.Rows[top+1:] {
		if row.Line > merged.bottom {
			break
		}
		if row.CountNumbers() == 0 || len(row.Bytes(j)) > 0 {
			continue
		}
		for row.Len() <= j {
			row.Text, row.Numbers = append(row.Text, nil), append(row.Numbers, math.NaN())
		}
		row.Text[j] = s.Rows[top].Text[j]
	}
}
