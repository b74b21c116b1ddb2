package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/reports"
)

func trainCommand() *cobra.Command {
	var out, shard string
	var jobs uint16
	command := &cobra.Command{
		Use:   "train JOB --out DIR",
		Short: "Train and compare models, and write a report and model files",
		Long: `Train reads the files of a job, compares every method on every input set, and
writes a run folder: report.html, results.json, two CSV files and the models.

Finished candidates stay in the folder, so a job that was interrupted resumes,
and a changed job computes only what changed.`,
		Example: `  softsensor train job.toml --out run
  softsensor train job.toml --out run --shard 2/8`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if out == "" {
				return usagef("name the run folder with --out DIR")
			}
			cmd.SetContext(work.WithWorkers(cmd.Context(), int(jobs)))
			if cmd.Flags().Changed("shard") {
				return trainShard(cmd, args[0], out, shard)
			}
			return train(cmd, args[0], out)
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "", "the run `folder`: new, empty, or an earlier run's")
	command.Flags().StringVar(&shard, "shard", "", "compute only share `I/N` of the candidates; a last run without it writes the report")
	addJobsFlag(command, &jobs)
	return command
}

func addJobsFlag(command *cobra.Command, jobs *uint16) {
	command.Flags().Uint16VarP(jobs, "jobs", "j", 0, "the `number` of threads (default: one a core); results do not depend on it")
}

func train(cmd *cobra.Command, jobFile, out string) error {
	j, err := job.Load(jobFile)
	if err != nil {
		return err
	}
	progress := newProgress(cmd.ErrOrStderr())
	run, err := pipeline.Train(cmd.Context(), j, out, progress)
	progress.close()
	if err != nil {
		return err
	}
	if err := reports.WriteText(cmd.OutOrStdout(), run); err != nil {
		return err
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "Report:", filepath.Join(out, runfolder.Report))
	return err
}

func trainShard(cmd *cobra.Command, jobFile, out, text string) error {
	shard, err := pipeline.ParseShard(text)
	if err != nil {
		return usageError{err}
	}
	j, err := job.Load(jobFile)
	if err != nil {
		return err
	}
	progress := newProgress(cmd.ErrOrStderr())
	count, err := pipeline.TrainShard(cmd.Context(), j, out, shard, progress)
	progress.close()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Shard %s has its %d candidates in %s. When all shards are done, train without --shard to write the report.\n", text, count, out)
	return err
}
