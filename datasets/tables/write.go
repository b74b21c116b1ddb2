package tables

import (
	"io"

	"github.com/softsensor/softsensor/internal/tableout"
)

// Table is tableout.Table.
type Table = tableout.Table

// CheckOutput is tableout.CheckName.
func CheckOutput(path string) error { return tableout.CheckName(path) }

// Write is tableout.Write.
func Write(path string, stdout io.Writer, table Table) error {
	return tableout.Write(path, stdout, table)
}
