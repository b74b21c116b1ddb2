package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

// addFormatFlags gives the command a flag for each field of the format, named as in the job file.
func addFormatFlags(cmd *cobra.Command, format *datasets.Format) {
	flags := cmd.Flags()
	flags.StringVar(&format.Timezone, "timezone", "", "`zone` of stamps that carry none, as in Europe/Berlin or +01:00 (default UTC)")
	flags.StringVar(&format.Encoding, "encoding", "", "`name` of the text encoding, as in windows-1250")
	flags.StringVar(&format.Separator, "separator", "", "`character` between cells, or tab or space")
	flags.StringVar(&format.Decimal, "decimal", "", "decimal `mark`: . or ,")
	flags.IntVar(&format.HeaderLine, "header-line", 0, "`line` with the names of the columns, counted from 1")
	flags.StringSliceVar(&format.Columns, "columns", nil, "`names` of the columns, with commas between them, for a file with no header")
	flags.StringVar(&format.Sheet, "sheet", "", "`name` of the workbook's sheet")
	flags.StringVar(&format.TimeColumn, "time-column", "", "`column` with the stamps, or several as in Date+Time")
	flags.StringVar(&format.TimeLayout, "time-layout", "", "`layout` of the stamps: a pattern such as %d/%m/%y, or serial, unix, days, seconds or none")
	flags.StringVar(&format.DateOrder, "date-order", "", "`order` of dates such as 03/04/2024: dmy, mdy or ymd")
	flags.Var(missingFlag{format}, "missing", "a further `cell` that means no value (repeatable)")
	flags.Var(whereFlag{format}, "where", "keep only rows with `column=value` (repeatable)")
	flags.StringVar(&format.TagColumn, "tag-column", "", "`column` of a long table that names the channel")
	flags.StringVar(&format.ValueColumn, "value-column", "", "`column` of a long table that holds the value")
	flags.StringVar(&format.Spectrum, "spectrum", "", "`name` for the file's wavelengths (default spectrum)")
}

// checkFormat returns a usage error for flags that no file could be read with.
func checkFormat(format datasets.Format) error {
	if err := tables.CheckFormat(format); err != nil {
		return usageError{withFlagHint(err)}
	}
	return nil
}

// withFlagHint adds the flag to a message that proposes a setting of the job file.
func withFlagHint(err error) error {
	if bad := new(*tables.Error); errors.As(err, bad) && (*bad).Setting != "" {
		return fmt.Errorf("%w (flag --%s)", err, strings.ReplaceAll((*bad).Setting, "_", "-"))
	}
	return err
}

type missingFlag struct{ format *datasets.Format }

func (f missingFlag) Type() string { return "cell" }

func (f missingFlag) String() string {
	if len(f.format.Missing) == 0 {
		return ""
	}
	return fmt.Sprint(f.format.Missing)
}

func (f missingFlag) Set(text string) error {
	f.format.Missing = append(f.format.Missing, datasets.Cell(text))
	return nil
}

type whereFlag struct{ format *datasets.Format }

func (f whereFlag) Type() string { return "column=value" }

func (f whereFlag) String() string {
	var parts []string
	for _, column := range slices.Sorted(maps.Keys(f.format.Where)) {
		parts = append(parts, column+"="+string(f.format.Where[column]))
	}
	return strings.Join(parts, " ")
}

func (f whereFlag) Set(text string) error {
	column, value, found := strings.Cut(text, "=")
	if column = strings.TrimSpace(column); !found || column == "" {
		return errors.New("write it as column=value")
	}
	if _, twice := f.format.Where[column]; twice {
		return fmt.Errorf("%s is given twice, and a row cannot have two values in it", column)
	}
	if f.format.Where == nil {
		f.format.Where = map[string]datasets.Cell{}
	}
	f.format.Where[column] = datasets.Cell(value)
	return nil
}
