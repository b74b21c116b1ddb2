package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"

	"github.com/softsensor/softsensor/internal/delimited"
)

// verifySheets checks the XML of the sheets, because the library takes a fault in it for the end of the rows.
func verifySheets(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	for _, part := range archive.File {
		if isSheet, _ := path.Match("xl/worksheets/*.xml", part.Name); isSheet {
			if err := verifyXML(part); err != nil {
				return fmt.Errorf("%s: %w", part.Name, err)
			}
		}
	}
	return nil
}

func verifyXML(part *zip.File) error {
	in, err := part.Open()
	if err != nil {
		return err
	}
	defer in.Close()
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) { return delimited.Decode(in, name) }
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
