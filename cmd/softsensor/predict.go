package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/atomicfile"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/predict"
	"github.com/softsensor/softsensor/models/sensor"
)

type predictFlags struct {
	input       predict.Input
	out, format string
	loggers     []string
	limit       *float64
	fractions   []string
	interval    *time.Duration
}

func predictCommand() *cobra.Command {
	var f predictFlags
	cmd := &cobra.Command{
		Use:   "predict MODEL FILE...",
		Short: "Run a model over logger files, and print an estimate for each step",
		Long: `Predict prints time,estimate,lower,upper,status and more, one row a step. It works
out which file belongs to which of the model's loggers, and reads it as the job did.

With --format asm1 it takes two models, for COD and for NH4-N, and writes the
inflow file of a plant simulator.`,
		Example: `  softsensor predict run/models/COD.json scan/*.fp scada.csv
  softsensor predict run/models/COD.json scada.csv --lab lab.xlsx --limit 300 --out cod.csv
  softsensor predict --format asm1 run/models/COD.json run/models/NH4-N.json scada.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.out, "out", "o", "", "`file` to write")
	flags.StringVar(&f.format, "format", "csv", "`layout` of the output: csv or asm1")
	flags.Func("limit", "add the probability of passing this `value`", f.setLimit)
	flags.StringArrayVar(&f.input.Lab.Files, "lab", nil, "lab `sheet` whose results correct the bias from when they were known (repeatable)")
	flags.StringVar(&f.input.Lab.Column, "lab-column", "", "`column` of the lab sheet that holds the target")
	flags.Func("composite", "`length` of the lab's composites, which end at the sheet's time unless the job said otherwise", setDuration(&f.input.Lab.Composite))
	flags.Func("turnaround", "`time` from the end of a sample until its result is known", setDuration(&f.input.Lab.Turnaround))
	flags.StringSliceVar(&f.fractions, "fractions", nil, "asm1: `shares` such as S_I=0.1,S_S=0.3; S_I, S_S, X_I, X_S and X_BH must sum to 1")
	flags.Func("interval", "asm1: `time` between rows (default 15m)", setDuration(&f.interval))
	flags.StringArrayVar(&f.loggers, "logger", nil, "give logger N the files of a pattern, as `N=PATTERN`, where their channels do not tell (repeatable)")
	flags.BoolVar(&f.input.Detect, "detect", false, "work out the files' format anew, and keep only the job's time zones")
	addFormatFlags(cmd, &f.input.Format)
	flags.Lookup("timezone").Usage = "`zone` of stamps that carry none, as in Europe/Berlin or +01:00 (default: the job's)"
	return cmd
}

func (f *predictFlags) setLimit(text string) error {
	limit, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(limit) || math.IsInf(limit, 0) {
		return errors.New("write a number, as in 300 or 12.5")
	}
	f.limit = &limit
	return nil
}

func setDuration(to **time.Duration) func(string) error {
	return func(text string) error {
		var d datasets.Duration
		if err := d.UnmarshalText([]byte(text)); err != nil {
			return err
		}
		if d < 0 {
			return errors.New("it cannot be negative")
		}
		*to = new(d.Std())
		return nil
	}
}

func (f *predictFlags) run(cmd *cobra.Command, args []string) error {
	count, err := f.check(args)
	if err != nil {
		return err
	}
	inflow := predict.Inflow{Interval: 15 * time.Minute}
	if inflow.Fractions, err = predict.ParseFractions(f.fractions); err != nil {
		return usageError{err}
	}
	if f.interval != nil {
		inflow.Interval = *f.interval
	}
	models := make([]*sensor.Model, count)
	for i := range models {
		if models[i], err = sensor.Load(args[i]); errors.Is(err, sensor.ErrNotModel) {
			return fmt.Errorf("%w; %s", err, f.order())
		} else if err != nil {
			return err
		}
	}
	f.input.Warn = func(warning string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning) }
	f.input.Note = func(note string) { fmt.Fprintln(cmd.ErrOrStderr(), "note:", note) }
	write := func(out io.Writer) error {
		if count == 1 {
			return withFlagHint(predict.CSV(cmd.Context(), out, models[0], f.input, f.limit))
		}
		inflow.COD, inflow.Ammonium = models[0], models[1]
		return withFlagHint(predict.ASM1(cmd.Context(), out, inflow, f.input))
	}
	if f.out == "" {
		return write(cmd.OutOrStdout())
	}
	return atomicfile.Write(f.out, write)
}

func (f *predictFlags) order() string {
	if f.format == "asm1" {
		return "give the model for COD, the model for NH4-N, and then the logger files"
	}
	return "give one model, and then the logger files"
}

// check fills in the input, and returns how many of the arguments are models.
func (f *predictFlags) check(args []string) (models int, err error) {
	lab := f.input.Lab
	switch models = map[string]int{"csv": 1, "asm1": 2}[f.format]; {
	case models == 0:
		return 0, usagef("--format is csv or asm1, not %q", f.format)
	case len(args) < models || len(args)+len(f.loggers) == models || slices.ContainsFunc(args[models:], predict.LooksLikeModel):
		return 0, usagef("%s", f.order())
	case models == 1 && (f.fractions != nil || f.interval != nil):
		return 0, usagef("--fractions and --interval need --format asm1")
	case models == 2 && (f.limit != nil || lab.Column != ""):
		return 0, usagef("--limit and --lab-column are for one target, so not for --format asm1")
	case f.interval != nil && *f.interval < time.Second:
		return 0, usagef("--interval must be at least 1s")
	case lab.Files == nil && (lab.Column != "" || lab.Composite != nil || lab.Turnaround != nil):
		return 0, usagef("--lab-column, --composite and --turnaround need --lab")
	}
	if f.input.Files, err = parseLoggers(f.loggers); err != nil {
		return 0, err
	}
	for _, path := range args[models:] {
		f.input.Files = append(f.input.Files, loggers.File{Path: path})
	}
	if err := checkPredictOutput(f.out, slices.Concat(args[:models], f.input.Paths())); err != nil {
		return 0, err
	}
	return models, checkFormat(f.input.Format)
}

func parseLoggers(settings []string) (files []loggers.File, err error) {
	for _, setting := range settings {
		number, pattern, _ := strings.Cut(setting, "=")
		n, err := strconv.Atoi(number)
		if err != nil || n < 1 || pattern == "" {
			return nil, usagef("write --logger as in 2=outlet.csv, not %q", setting)
		}
		paths := []string{pattern} // a name that matches nothing is reported when it is read
		if _, err := os.Stat(pattern); err != nil {
			if matches, _ := filepath.Glob(pattern); matches != nil {
				paths = matches
			}
		}
		for _, path := range paths {
			files = append(files, loggers.File{Path: path, Logger: n})
		}
	}
	return files, nil
}

func checkPredictOutput(out string, inputs []string) error {
	if slices.Contains([]string{".parquet", ".arrow", ".xlsx", ".json", ".gz"}, strings.ToLower(filepath.Ext(out))) {
		return usagef("predict writes plain text; give --out a name such as estimates.csv")
	}
	existing, _ := os.Stat(out)
	for _, path := range inputs {
		if input, err := os.Stat(path); err == nil && existing != nil && os.SameFile(input, existing) {
			return usagef("%s is one of the input files; choose another name for --out", out)
		}
	}
	return nil
}
