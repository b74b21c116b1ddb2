package tables_test

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/softsensor/softsensor/datasets/tables"
)

// workbook returns a book with a sheet of notes, and the rows on a second sheet, from its second line.
func workbook(tb testing.TB, rows [][]any, edit func(*excelize.File) error) string {
	tb.Helper()
	book := excelize.NewFile()
	_, err := book.NewSheet("Data")
	err = errors.Join(err, book.SetCellStr("Sheet1", "A1", "Notes"), edit(book))
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+2)
		err = errors.Join(err, book.SetSheetRow("Data", cell, &row))
	}
	content, errWrite := book.WriteToBuffer()
	if err = errors.Join(err, errWrite); err != nil {
		tb.Fatal(err)
	}
	return content.String()
}

func asItIs(*excelize.File) error { return nil }

func styled(formats map[string]string) func(*excelize.File) error {
	return func(book *excelize.File) (err error) {
		for column, code := range formats {
			style, errStyle := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			err = errors.Join(err, errStyle, book.SetColStyle("Data", column, style))
		}
		return err
	}
}

func TestWorkbooks(t *testing.T) {
	rows := [][]any{{nil, "a", "b"}, {nil, "mg/l"}, {start, 1.234, "2,5"}, {start.Add(time.Minute), nil, 3}}
	const want = "a [mg/l],b|01-31 10:00 1.234 2.5|01-31 10:01 NaN 3"
	expect(t, format{}, want, `sheet "Data" was read and not Sheet1`, workbook(t, rows, asItIs))
	expect(t, format{Sheet: "data"}, want, "", gzipped(t, workbook(t, rows, asItIs)))
	yes := true
	expect(t, format{Sheet: "Data"}, want, "", workbook(t, rows, func(book *excelize.File) error {
		return book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &yes})
	}))
	_, _, err := tables.Read(t.Context(), save(t, workbook(t, rows, asItIs)), format{Sheet: "Dta"})
	expectError(t, err, `did you mean "Data"`)
	_, _, err = tables.Read(t.Context(), save(t, workbook(t, rows, asItIs)[:900]), format{})
	expectError(t, err, "a.csv: cannot be read as an xlsx workbook")
}

func TestNumberFormatsOfAWorkbook(t *testing.T) {
	content := workbook(t, [][]any{{"Probe", "von", "bis", "CSB", "NH4"}, {45355, 0.25, 0.5, 412.345, 2}},
		styled(map[string]string{"A": "dd/mm/yyyy", "B": "hh:mm", "C": "h:mm AM/PM", "D": "0", "E": `"<"0`}))
	lab, _, err := tables.ReadLab(t.Context(), save(t, content), format{}, sampling{})
	if err != nil {
		t.Fatal(err)
	}
	if got := showLab(lab); got != "03-04 06:00 6h 412.345 below2" || lab.Samples[0].Place.Line != 3 {
		t.Error(got, lab.Samples[0].Place)
	}
}

func TestASheetWithBrokenXMLIsNotReadInPart(t *testing.T) {
	content := workbook(t, [][]any{{"time", "a"}, {start, 1}, {start.Add(time.Minute), 2}}, asItIs)
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	var damaged strings.Builder
	w := zip.NewWriter(&damaged)
	for _, part := range archive.File {
		text, errRead := fs.ReadFile(archive, part.Name)
		out, _ := w.Create(part.Name)
		_, errWrite := io.WriteString(out, strings.Replace(string(text), `<row r="4"`, `<<row r="4"`, 1))
		err = errors.Join(err, errRead, errWrite)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	_, _, err = tables.Read(t.Context(), save(t, damaged.String()), format{})
	expectError(t, err, "a.csv: the workbook is damaged: xl/worksheets/sheet2.xml")
}
