package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/tableout"
)

func prepareCommand() *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "prepare JOB [--out FILE]",
		Short: "Print one row a sample, cleaned and aligned",
		Long: `Prepare prints start,end,<target>...,<channel>... for each sample of a job, with
the cleaned readings averaged over its period. It lists every sample that it
leaves out, with the reason, on standard error.`,
		Example: `  softsensor prepare job.toml
  softsensor prepare job.toml --out samples.parquet`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := tableout.CheckName(out); err != nil {
				return usageError{err}
			}
			j, err := job.Load(args[0])
			if err != nil {
				return err
			}
			c, err := campaign.Open(cmd.Context(), j)
			if err != nil {
				return err
			}
			if err := c.CheckNotInput(out); err != nil {
				return err
			}
			prepared, err := c.Prepare(cmd.Context())
			if err != nil {
				return err
			}
			printLines(cmd.ErrOrStderr(), c.Remarks())
			if len(prepared.Rows) == 0 {
				return fmt.Errorf("%s: every sample was left out", args[0])
			}
			return tableout.Write(out, cmd.OutOrStdout(), prepared.Table(j.Zone()))
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "", "write to a .csv, .parquet or .arrow `file`")
	return command
}

func printLines(w io.Writer, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(w, line)
	}
}
