// Benchmark runs softsensor and its peers in turn on the same rows and splits, and
// prints the ratio of their times with the error of both.
//
//	go run ./internal/peers/benchmark [-rows svr,svm] [-repeats 5] [-runs 50]
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// row is one kind of work. Its aim is the ratio of the peer's time to ours.
type row struct {
	name string
	aim  float64
	run  func(*bench, context.Context) ([]comparison, error)
}

var rows = []row{
	{"forest", 3, (*bench).forest},
	{"forest-class", 3, (*bench).classForest},
	{"svr", 4, (*bench).svr},
	{"svm", 4, (*bench).svm},
	{"pls", 5, (*bench).pls},
	{"elimination", 50, (*bench).elimination},
	{"mlp", 1, (*bench).mlp},
	{"reading", 2, (*bench).reading},
	{"study", 10, (*bench).study},
}

// bench is what all rows share.
type bench struct {
	folder  string // for the scripts and their data
	python  string
	repeats int
	runs    int // of the study
	log     io.Writer
}

func main() {
	b := &bench{log: os.Stderr}
	picked := flag.String("rows", strings.Join(rowNames(), ","), "the `rows` to measure")
	flag.IntVar(&b.repeats, "repeats", 5, "how often each side does the work, of which the median counts; the study runs once")
	flag.IntVar(&b.runs, "runs", 50, "the Monte Carlo runs of the study, on both sides")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with scikit-learn and pandas")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := b.measure(ctx, os.Stdout, strings.Split(*picked, ","))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func rowNames() (names []string) {
	for _, r := range rows {
		names = append(names, r.name)
	}
	return names
}

func (b *bench) measure(ctx context.Context, out io.Writer, picked []string) (err error) {
	for _, name := range picked {
		if !slices.Contains(rowNames(), name) {
			return fmt.Errorf("there is no row %q; use %s", name, strings.Join(rowNames(), ", "))
		}
	}
	if b.repeats < 1 || b.runs < 1 {
		return fmt.Errorf("-repeats is %d and -runs %d; use 1 or more", b.repeats, b.runs)
	}
	if b.folder, err = os.MkdirTemp("", "softsensor-benchmark-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)
	if err := os.CopyFS(b.folder, scripts); err != nil {
		return err
	}
	var table strings.Builder
	defer func() { fmt.Fprint(out, tableHead, table.String()) }() // also the rows before a failure
	for _, r := range rows {
		if !slices.Contains(picked, r.name) {
			continue
		}
		fmt.Fprintln(b.log, r.name)
		comparisons, err := r.run(b, ctx)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, cmp.Or(ctx.Err(), err))
		}
		for _, c := range comparisons {
			fmt.Fprintln(&table, c.line(r.aim))
		}
	}
	return nil
}
