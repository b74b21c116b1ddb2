package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/softsensor/softsensor/internal/delimited"
)

// markup is what the XML of a sheet says beyond the values. The library's row reader tells none of
// it: it gives the text "1.020" as it does a number, and takes a fault in the XML for the end of the rows.
type markup struct {
	looks  map[int][]look // by line, from the first column; a cell that is not listed is a number
	merged []area
	cells  int
}

// area is the first column of merged cells, counted from 1.
type area struct{ left, top, bottom int }

func (m *markup) look(line, j int) look {
	if looks := m.looks[line]; j < len(looks) {
		return looks[j]
	}
	return asNumber
}

// cellXML is a cell. Value and Formula are nil where it lacks them.
type cellXML struct {
	Name    string  `xml:"r,attr"`
	Style   int     `xml:"s,attr"`
	Type    string  `xml:"t,attr"`
	Value   *string `xml:"v"`
	Formula *string `xml:"f"`
}

func (c cellXML) look(styles []look) look {
	switch {
	case c.Formula != nil && (c.Value == nil || *c.Value == "" && c.Type != "str"):
		return uncalculated
	case c.Type == "s" || c.Type == "str" || c.Type == "inlineStr":
		return asText
	case c.Value == nil || c.Type == "b" || c.Style < 0 || c.Style >= len(styles):
		return asNumber
	}
	return styles[c.Style]
}

func newDecoder(in io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) { return delimited.Decode(in, name) }
	return decoder
}

// readMarkup stops early where there are more than maxCells.
func readMarkup(ctx context.Context, in io.Reader, styles []look) (*markup, error) {
	m, decoder := &markup{looks: map[int][]look{}}, newDecoder(in)
	for line, column := 0, 0; m.cells <= maxCells; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "row":
			stated, _ := strconv.Atoi(attribute(element, "r"))
			if line, column, err = line+1, 0, ctx.Err(); stated != 0 {
				line = stated
			}
		case "c":
			var cell cellXML
			if column, err = column+1, decoder.DecodeElement(&cell, &element); err == nil && cell.Name != "" {
				column, _, err = excelize.CellNameToCoordinates(cell.Name)
			}
			m.add(line, column, cell.look(styles))
		case "mergeCell":
			m.addMerged(attribute(element, "ref"))
		}
		if err != nil {
			return nil, err
		}
	}
	return m, nil
}

func attribute(element xml.StartElement, name string) string {
	if at := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
		return element.Attr[at].Value
	}
	return ""
}

func (m *markup) add(line, column int, shown look) {
	if shown == asNumber || column < 1 {
		return
	}
	if lacking := column - len(m.looks[line]); lacking > 0 {
		m.looks[line], m.cells = append(m.looks[line], make([]look, lacking)...), m.cells+lacking
	}
	m.looks[line][column-1] = shown
}

func (m *markup) addMerged(name string) {
	first, last, _ := strings.Cut(name, ":")
	left, top, errFirst := excelize.CellNameToCoordinates(first)
	_, bottom, errLast := excelize.CellNameToCoordinates(last)
	if errFirst == nil && errLast == nil {
		m.merged = append(m.merged, area{left, top, bottom})
	}
}

// openSheet returns the XML of a sheet, whose path the relationships of the workbook give.
func (b *Book) openSheet(name string) (io.ReadCloser, error) {
	const relationships = "/_rels/workbook.xml.rels"
	listing, err := b.openPart(func(part string) bool { return strings.HasSuffix(part, relationships) })
	if err != nil {
		return nil, err
	}
	defer listing.Close()
	var listed struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if err := newDecoder(listing).Decode(&listed); err != nil {
		return nil, err
	}
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		for _, link := range listed.Relationship {
			if sheet.Name == name && link.ID == sheet.ID {
				return b.openPart(func(part string) bool { return strings.HasSuffix(part, partName(link.Target)) })
			}
		}
	}
	return nil, errLacksPart
}

var errLacksPart = errors.New("a part of it is missing")

func (b *Book) openPart(is func(name string) bool) (io.ReadCloser, error) {
	at := slices.IndexFunc(b.archive.File, func(part *zip.File) bool { return is(partName(part.Name)) })
	if at < 0 {
		return nil, errLacksPart
	}
	return b.archive.File[at].Open()
}

// partName spells a path in one way: in lower case, with a slash before each element.
func partName(name string) string {
	return path.Join("/", strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}
