package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/inspection"
	"github.com/softsensor/softsensor/internal/predict"
)

func inspectCommand() *cobra.Command {
	var format datasets.Format
	var merge bool
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Say how each file is read, and what channels, units, times and gaps it has; or describe a model",
		Example: `  softsensor inspect scada.csv lab.xlsx
  softsensor inspect --merge scan/*.fp
  softsensor inspect run/models/COD.json`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := checkFormat(format); err != nil {
				return err
			}
			if merge {
				return inspectData(cmd, paths, format)
			}
			var failures []error
			for i, path := range paths {
				if i > 0 {
					fmt.Fprintln(cmd.OutOrStdout())
				}
				if err := inspectFile(cmd, path, format); cmd.Context().Err() != nil {
					return cmd.Context().Err()
				} else if err != nil {
					failures = append(failures, err)
				}
			}
			return errors.Join(failures...)
		},
	}
	cmd.Flags().BoolVar(&merge, "merge", false, "read the files together, as those of one logger")
	addFormatFlags(cmd, &format)
	return cmd
}

// inspectFile describes one file, whatever its kind.
func inspectFile(cmd *cobra.Command, path string, format datasets.Format) error {
	if predict.LooksLikeModel(path) {
		return inspectModel(cmd, path)
	}
	err := inspectData(cmd, []string{path}, format)
	if errors.Is(err, tables.ErrNoRows) && cmd.Flags().NArg() > 1 {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n  rows  0\n", path)
	}
	return err
}

func inspectData(cmd *cobra.Command, paths []string, format datasets.Format) error {
	readings, summary, err := tables.Read(cmd.Context(), paths, format)
	if err != nil {
		return withFlagHint(err)
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), inspection.Describe(readings, summary))
	for _, warning := range summary.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return err
}
