package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
)

// book returns a workbook with that XML as the content of its only sheet. Style 1 is a date, and style 2 a duration.
func book(tb testing.TB, sheet string) io.Reader {
	tb.Helper()
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const main = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="` + office + `"`
	link := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="` +
			office + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"_rels/.rels":                link("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": link("worksheet", "/xl/worksheets/sheet7.xml"),
		"xl/workbook.xml":            `<workbook ` + main + `><sheets><sheet name="Data" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/styles.xml":              `<styleSheet ` + main + `><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet7.xml":   `<worksheet ` + main + `>` + sheet + `</worksheet>`,
	} {
		part, err := w.Create(name)
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return &content
}

func read(t *testing.T, xml string) (Sheet, error) {
	t.Helper()
	b, err := Open(book(t, xml))
	if err != nil {
		return Sheet{}, err
	}
	defer b.Close()
	return b.Sheet(t.Context(), "Data")
}

// Other programs leave out the names of rows and cells, and store dates as ISO 8601.
const otherWriters = `<sheetData><row><c s="1"><v>45322</v></c><c s="2"><v>1.25</v></c><c t="inlineStr" s="1"><is><t>45322</t></is></c></row>
<row r="4"><c r="B4" t="d" s="1"><v>2024-01-31T10:00:00</v></c><c t="b"><v>1</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>
<row><c s="1"><f>A1+1</f><v>45323</v></c><c><f>A1</f><v/></c><c t="str"><f>""</f><v/></c></row></sheetData>`

func TestCellsAsOtherProgramsWriteThem(t *testing.T) {
	sheet, err := read(t, otherWriters)
	var got strings.Builder
	for _, row := range sheet.Rows {
		fmt.Fprintf(&got, "%d %q %v\n", row.Line, row.Text, row.Numbers)
	}
	const want = `1 ["2024-01-31" "30:00:00" "45322"] [NaN NaN NaN]
4 ["" "2024-01-31T10:00:00" "" "#DIV/0!"] [NaN NaN 1 NaN]
5 ["2024-02-01" "" ""] [NaN NaN NaN]
`
	if err != nil || got.String() != want || fmt.Sprint(sheet.Uncalculated) != "[5]" {
		t.Error(got.String(), sheet.Uncalculated, err)
	}
}

func TestCustomLook(t *testing.T) {
	for want, codes := range map[look][]string{
		asNumber:  {"General", "@", "0.00E+00", `0.0 "mg/l"`, `General" h"`, `0.0\ \m\g`, "0 mg", `[Red]#,##0_);(#,##0)`, `[<15]"<15";0`, `0"%"`},
		asDate:    {"dd/mm/yyyy", `[$-407]d\.\ mmmm\ yyyy;@`, "dddd", "MMM-YY"},
		asTime:    {"hh:mm", "[h]:mm", "[mm]", "mm:ss.0", `yyyy\-mm\-dd\ hh:mm:ss.000`, "h AM/PM", `hh\.mm "Uhr"`},
		asPercent: {"0%", "0.0 %;[Red]-0.0 %"},
		asBelow:   {`"<"0`, `\<0.00`, `[Blue]"< "General`},
		asAbove:   {`">"0;0`},
	} {
		for _, code := range codes {
			if got := customLook(code); got != want {
				t.Errorf("%s has look %d, want %d", code, got, want)
			}
		}
	}
}

// FuzzSheet wants rows in order, each with a number or a NaN for every cell, and no panic that had to be recovered.
func FuzzSheet(f *testing.F) {
	f.Add(otherWriters + `<mergeCells><mergeCell ref="B4:B5"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, xml string) {
		sheet, err := read(t, xml)
		if err != nil && strings.Contains(err.Error(), "damaged: runtime error") {
			t.Error(err)
		}
		for i, row := range sheet.Rows {
			if len(row.Numbers) != row.Len() || i > 0 && row.Line <= sheet.Rows[i-1].Line {
				t.Errorf("%+v", row)
			}
		}
	})
}
