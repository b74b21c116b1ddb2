// Growth prints the time and the peak memory of the softsensor command on a
// simulated campaign, and on one that is ten times as long. It needs GNU time.
//
//	go run ./internal/peers/growth [-rows prepare,train]
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/softsensor/softsensor/datasets/simulate"
)

const factor = 10

// usage is what one command took.
type usage struct {
	rows      int
	seconds   float64
	kibibytes float64
}

func (u usage) String() string {
	return fmt.Sprintf("%d | %.3g s | %.0f MB", u.rows, u.seconds, u.kibibytes*1024/1e6)
}

// workshop holds the program and the campaigns.
type workshop struct {
	folder string
	rows   map[string]int // of the campaigns that are written, by their folder
}

func main() {
	picked := flag.String("rows", strings.Join(rowNames(), ","), "the `rows` to measure")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := measure(ctx, os.Stdout, strings.Split(*picked, ","))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "growth:", err)
		os.Exit(1)
	}
}

func measure(ctx context.Context, out io.Writer, picked []string) error {
	for _, name := range picked {
		if !slices.Contains(rowNames(), name) {
			return fmt.Errorf("there is no row %q; use %s", name, strings.Join(rowNames(), ", "))
		}
	}
	folder, err := os.MkdirTemp("", "softsensor-growth-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	w := &workshop{folder: folder, rows: map[string]int{}}
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", folder, "./cmd/softsensor").CombinedOutput(); err != nil {
		return fmt.Errorf("run this from the top folder: %w\n%s", err, output)
	}
	fmt.Fprint(out, "| Work | Rows | Time | Peak memory | Rows | Time | Peak memory |\n| --- | --: | --: | --: | --: | --: | --: |\n")
	for _, r := range rows {
		if !slices.Contains(picked, r.name) {
			continue
		}
		var usages [2]usage
		for i, times := range []int{1, factor} {
			if usages[i], err = w.run(ctx, r, times); err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
		}
		fmt.Fprintf(out, "| %s | %v | %v |\n", r.work, usages[0], usages[1])
	}
	return nil
}

// run returns the usage of the row's last command. The others prepare for it.
func (w *workshop) run(ctx context.Context, r row, times int) (u usage, err error) {
	folder, err := w.write(r.plant, times)
	if err != nil {
		return u, err
	}
	if err := os.WriteFile(filepath.Join(folder, "job.toml"), []byte(r.plant.job+r.job), 0o666); err != nil {
		return u, err
	}
	for _, arguments := range r.commands {
		if u, err = w.timed(ctx, folder, strings.Fields(arguments)); err != nil {
			return u, err
		}
	}
	u.rows = w.rows[folder]
	return u, os.RemoveAll(filepath.Join(folder, "run")) // or the next row would resume from it
}

// write returns the folder of the plant's files, over that many times its usual length.
func (w *workshop) write(p plant, times int) (string, error) {
	folder := filepath.Join(w.folder, fmt.Sprint(p.name, times))
	if w.rows[folder] > 0 {
		return folder, nil
	}
	c := p.campaign
	c.Length *= time.Duration(times)
	simulated, err := simulate.Run(c)
	if err != nil {
		return "", err
	}
	if w.rows[folder] = len(simulated.SCADA.Rows); simulated.Spectra != nil {
		w.rows[folder] = len(simulated.Spectra.Rows)
	}
	return folder, simulated.WriteFiles(folder)
}

// timed asks GNU time, because Linux starts the peak memory of a child of ours at our own.
func (w *workshop) timed(ctx context.Context, folder string, arguments []string) (u usage, err error) {
	report := filepath.Join(w.folder, "usage")
	command := exec.CommandContext(ctx, "time", append([]string{"-f", "%e %M", "-o", report, filepath.Join(w.folder, "softsensor")}, arguments...)...)
	var messages strings.Builder
	command.Dir, command.Stderr = folder, &messages
	if err := command.Run(); err != nil {
		return u, fmt.Errorf("%w\n%s", err, &messages)
	}
	text, err := os.ReadFile(report)
	if err == nil {
		_, err = fmt.Sscan(string(text), &u.seconds, &u.kibibytes)
	}
	return u, err
}
