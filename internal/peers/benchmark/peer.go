package main

import (
	"context"
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/evaluation"
)

//go:embed scripts/*.py scripts/*.R
var scripts embed.FS

// call is the name of a script and its arguments.
type call []string

// compare runs the peers' scripts, one after another.
func (b *bench) compare(ctx context.Context, work, figure string, ours result, calls ...call) (comparison, error) {
	c := comparison{work: work, figure: figure, ours: ours}
	fmt.Fprintf(b.log, "  %s\n    %v\n", work, ours)
	for _, script := range calls {
		results, err := b.runScript(ctx, script)
		if err != nil {
			return c, fmt.Errorf("%s: %w; internal/peers/README.md lists the packages that it needs", script[0], err)
		}
		for _, r := range results {
			fmt.Fprintf(b.log, "    %v\n", r)
		}
		c.peers = append(c.peers, results...)
	}
	return c, nil
}

func (b *bench) runScript(ctx context.Context, script call) ([]result, error) {
	program := b.python
	if filepath.Ext(script[0]) == ".R" {
		program = "Rscript"
	}
	command := exec.CommandContext(ctx, program, append([]string{filepath.Join("scripts", script[0])}, script[1:]...)...)
	command.Dir, command.Stderr = b.folder, b.log
	command.Env = append(os.Environ(), "REPEATS="+strconv.Itoa(b.repeats), "CORES="+strconv.Itoa(runtime.GOMAXPROCS(0)))
	// Without these, malloc hands each freed matrix back to the system, and the peers wait for fresh pages.
	command.Env = append(command.Env, "MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=1073741824")
	if script[0] == "pls.R" { // it forks a process a core, and R cannot limit BLAS itself
		command.Env = append(command.Env, "OPENBLAS_NUM_THREADS=1")
	}
	output, err := command.Output()
	if err != nil {
		return nil, err
	}
	return parseResults(string(output))
}

// parseResults reads lines of seconds, score and name.
func parseResults(output string) (results []result, err error) {
	for line := range strings.Lines(output) {
		var r result
		if _, err := fmt.Sscanf(line, "%g %g %q", &r.seconds, &r.score, &r.name); err != nil {
			return nil, fmt.Errorf("it printed %q: %w", line, err)
		}
		results = append(results, r)
	}
	if len(results) == 0 {
		return nil, errors.New("it printed no result")
	}
	return results, nil
}

// share writes a matrix for the scripts: rows, columns and the values by row, all as doubles.
func (b *bench) share(name string, m *mat.Dense) error {
	raw := mat.DenseCopyOf(m).RawMatrix()
	content, err := binary.Append(nil, binary.LittleEndian, append([]float64{float64(raw.Rows), float64(raw.Cols)}, raw.Data...))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(b.folder, name+".f64"), content, 0o666)
}

// shareSplits writes a row for each split, with 1 for a training row and 2 for a validation row.
func (b *bench) shareSplits(name string, samples int, splits ...*evaluation.Split) error {
	roles := mat.NewDense(len(splits), samples, nil)
	for i, split := range splits {
		for role, part := range [][]int{split.Train, split.Validate} {
			for _, row := range part {
				roles.Set(i, row, float64(role+1))
			}
		}
	}
	return b.share(name, roles)
}

func column(values []float64) *mat.Dense { return mat.NewDense(len(values), 1, values) }

func number(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
