package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/draft"
)

func initCommand() *cobra.Command {
	var format datasets.Format
	var out string
	command := &cobra.Command{
		Use:   "init FILE...",
		Short: "Print a commented job file for logger files and a lab sheet",
		Long: `Init reads the files, tells the lab sheet and any logbook from the loggers, and
prints a job that trains on them. Its guesses stand in comments.`,
		Example: "  softsensor init scan/*.fp scada.csv lab.xlsx --timezone Europe/Berlin > job.toml",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := checkFormat(format); err != nil {
				return err
			}
			d, err := draft.New(cmd.Context(), cmp.Or(out, "job.toml"), paths, format)
			if err != nil {
				return withFlagHint(err)
			}
			for _, warning := range d.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			if out == "" {
				_, err = io.WriteString(cmd.OutOrStdout(), d.Text)
				return err
			}
			return writeNew(out, d.Text)
		},
	}
	addFormatFlags(command, &format)
	command.Flags().StringVarP(&out, "out", "o", "", "write to a new `file`, with paths relative to it")
	return command
}

func writeNew(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is left alone; name another file with --out", path)
	} else if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
