package main

import (
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/tableout"
)

func convertCommand() *cobra.Command {
	var format datasets.Format
	var out string
	cmd := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Print the readings of one logger as clean CSV, or write them as Parquet or Arrow",
		Example: `  softsensor convert scada.csv --timezone Europe/Berlin
  softsensor convert scan/*.fp --out spectra.parquet`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := checkFormat(format); err != nil {
				return err
			}
			if err := checkTableOutput(out, paths); err != nil {
				return err
			}
			readings, err := tables.Scan(cmd.Context(), paths, format)
			if err != nil {
				return withFlagHint(err)
			}
			defer readings.Close()
			for _, warning := range readings.Summary().Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			zone, err := datasets.LoadZone(format.Timezone)
			if err != nil {
				return err
			}
			return tableout.Write(out, cmd.OutOrStdout(), tableOf(readings, zone))
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "`file` to write, ending in .csv, .parquet or .arrow")
	addFormatFlags(cmd, &format)
	return cmd
}

func tableOf(readings *tables.Scanner, zone *time.Location) tableout.Table {
	rows := func(yield func([]time.Time, []float64) bool) {
		for times := make([]time.Time, 1); readings.Next(); {
			if times[0] = readings.Time(); !yield(times, readings.Row()) {
				return
			}
		}
	}
	return tableout.Table{TimeColumns: []string{tableout.TimeHeading}, Zone: zone, Channels: readings.Channels(), Rows: rows, Err: readings.Err}
}

// checkTableOutput refuses an --out of unknown type, and one that would replace an input.
func checkTableOutput(out string, inputs []string) error {
	if err := tableout.CheckName(out); err != nil {
		return usageError{err}
	}
	existing, _ := os.Stat(out)
	for _, path := range inputs {
		if input, err := os.Stat(path); err == nil && existing != nil && os.SameFile(input, existing) {
			return usagef("%s is one of the input files; choose another name for --out", out)
		}
	}
	return nil
}
