package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/demo"
	"github.com/softsensor/softsensor/internal/work"
)

func demoCommand() *cobra.Command {
	var out string
	var jobs uint16
	command := &cobra.Command{
		Use:   "demo [--out DIR]",
		Short: "Simulate two campaigns and train on the first",
		Long: `Demo needs no files. It simulates a spring and a summer campaign, writes them
under DIR/data as a plant would have them, and trains DIR/job.toml into DIR.`,
		Example: "  softsensor demo --out demo",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cmd.SetContext(work.WithWorkers(cmd.Context(), int(jobs)))
			if err := demo.Write(out); err != nil {
				return err
			}
			if err := train(cmd, filepath.Join(out, demo.SpringJob), out); err != nil {
				return err
			}
			summer := filepath.Join(out, "summer")
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "\nTo train the summer campaign and compare the two:\n  softsensor train %s --out %s\n  softsensor compare %s %[2]s --out %[4]s\n",
				filepath.Join(out, demo.SummerJob), summer, out, filepath.Join(out, "comparison"))
			return err
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "demo", "the `folder` for the data and the run")
	addJobsFlag(command, &jobs)
	return command
}
