package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/compare"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/reports/results"
)

func compareCommand() *cobra.Command {
	var out string
	var jobs uint16
	command := &cobra.Command{
		Use:   "compare RUN... --out DIR",
		Short: "Compare campaigns, and try each one's models on the others",
		Long: `Compare sets two or more run folders side by side, runs each campaign's models on
the readings of the others, and advises to keep, correct or retrain them. It
writes report.html, summary.csv and comparison.json.

It needs only the run folders, not the files that they were trained from.`,
		Example: "  softsensor compare runs/spring runs/summer --out comparison",
		RunE: func(cmd *cobra.Command, folders []string) error {
			switch {
			case len(folders) < 2:
				return usagef("name at least two run folders to compare")
			case out == "":
				return usagef("name the folder for the comparison with --out DIR")
			}
			result, err := compare.Into(work.WithWorkers(cmd.Context(), int(jobs)), out, folders)
			if err != nil {
				return err
			}
			notes := &progress{out: cmd.ErrOrStderr()}
			for _, warning := range result.Warnings {
				if warning.Kind != results.WarnSimulated { // the result itself says so
					notes.Note("warning: " + warning.Message)
				}
			}
			if err := result.WriteText(cmd.OutOrStdout()); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "Report:", filepath.Join(out, runfolder.Report))
			return err
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "", "the `folder` to write: new, empty, or an earlier comparison's")
	addJobsFlag(command, &jobs)
	return command
}
