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

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

// workbook returns a book with a sheet of notes, and the rows on a second sheet, from its second line.
func workbook(tb testing.TB, rows [][]any, edit func(*excelize.File) error) string {
	tb.Helper()
	book := excelize.NewFile()
	_, err := book.NewSheet("Data")
	err = errors.Join(err, book.SetCellStr("Sheet1", "A1", "Notes"), edit(book))
	for i, row := range rows {
		for j, value := range row {
			if cell, _ := excelize.CoordinatesToCellName(j+1, i+2); value != nil {
				err = errors.Join(err, book.SetCellValue("Data", cell, value))
			}
		}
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
	expectError(t, err, "a.csv: the workbook is damaged: sheet \"Data\"")
}

var onData = format{Sheet: "Data"}

func TestTextInAWorkbookIsNotTakenForAStoredNumber(t *testing.T) {
	rows := [][]any{{"time", "a", "b"}, {start, "1.020", 1.234}, {start.Add(time.Minute), "990,5", 2}}
	expect(t, onData, "a,b|01-31 10:00 1020 1.234|01-31 10:01 990.5 2", "read with a thousands separator", workbook(t, rows, asItIs))
}

func TestFormatsThatChangeWhatANumberMeans(t *testing.T) {
	rows := [][]any{{"time", "a", "b", "c", "d"}, {start, 0.07, 500, 45322, 3}}
	formats := map[string]string{"B": "0.0%", "C": `[<15]"<15";0`, "D": `#,##0 "m³/d"`, "E": `0.0\%`}
	expect(t, onData, "a,b,c,d|01-31 10:00 7 500 45322 3", "", workbook(t, rows, styled(formats)))
}

func TestAFormulaWithoutAResultGivesAWarning(t *testing.T) {
	content := workbook(t, [][]any{{"time", "a", "b"}, {start, 1}}, func(book *excelize.File) error { return book.SetCellFormula("Data", "C3", "2*B3") })
	expect(t, onData, "a,b|01-31 10:00 1 NaN", "a.csv:3: 1 formula without a stored result", content)
}

func TestMergedCellsAndHiddenRows(t *testing.T) {
	rows := [][]any{{"time", "Site", "COD", "NH4"}, {nil, nil, "mg/l", "mg/l"}, {start, "in", 500, 30}, {nil, nil, 510}}
	content := workbook(t, rows, func(book *excelize.File) error {
		return errors.Join(book.MergeCell("Data", "A2", "A3"), book.MergeCell("Data", "A4", "A5"), book.MergeCell("Data", "B4", "B5"),
			book.MergeCell("Data", "D4", "D5"), book.SetRowVisible("Data", 5, false))
	})
	lab, _, err := tables.ReadLab(t.Context(), save(t, content), format{Where: map[string]datasets.Cell{"Site": "in"}}, sampling{})
	if err != nil {
		t.Fatal(err)
	}
	if got := showLab(lab); got != "01-31 10:00 0s 500 30|01-31 10:00 0s 510 NaN" || lab.Columns[0].Unit != "mg/l" {
		t.Error(got, lab.Columns)
	}
}

func TestAHiddenSheetComesLast(t *testing.T) {
	content := workbook(t, [][]any{{"time", "a"}, {start, 1}}, func(book *excelize.File) error {
		book.SetActiveSheet(1)
		return errors.Join(book.SetSheetRow("Sheet1", "A1", &[]any{"time", "old"}), book.SetSheetRow("Sheet1", "A2", &[]any{start, 9}),
			book.SetSheetVisible("Sheet1", false))
	})
	expect(t, format{}, "a|01-31 10:00 1", `sheet "Data" was read and not Sheet1`, content)
}

func TestBareSerialsInAWorkbookOf1904(t *testing.T) {
	content := workbook(t, [][]any{{"Date", "a"}, {43860, 1}}, func(book *excelize.File) error {
		return book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	})
	expect(t, onData, "a|2020-01-30 00:00 1", "counts days from 1904", content)
	expect(t, format{Sheet: "Data", TimeLayout: "days since 1904-01-01"}, "a|01-31 00:00 1", "", content)
}
