package pipeline_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/internal/work"
)

const everyMethod = labJob + "[train]\nruns = 3\n"

// trainInto returns the note on candidates that were reused, or "".
func trainInto(ctx context.Context, t *testing.T, j *job.Job, out string) string {
	t.Helper()
	heard := &listener{}
	if _, err := pipeline.Train(ctx, j, out, heard); err != nil {
		t.Fatal(err)
	}
	if i := slices.IndexFunc(heard.notes, func(note string) bool { return strings.Contains(note, "finished candidates") }); i >= 0 {
		return heard.notes[i]
	}
	return ""
}

// interrupted returns a context and a listener that ends it once that share is done.
func interrupted(t *testing.T, at float64) (context.Context, *listener) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return ctx, &listener{progress: func(share float64) {
		if share > at {
			cancel()
		}
	}}
}

func TestThreadsShardsAndInterruptionsChangeNothing(t *testing.T) {
	j := testjob.Load(t, everyMethod, newPlant(50, 1).files())
	single := t.TempDir()
	trainInto(work.WithWorkers(t.Context(), 1), t, j, single)
	want := contents(t, single)

	threads := t.TempDir()
	trainInto(work.WithWorkers(t.Context(), 7), t, j, threads)
	sameFiles(t, contents(t, threads), want)

	sharded, total := t.TempDir(), 0
	for _, index := range []int{3, 1, 2} {
		count, err := pipeline.TrainShard(t.Context(), j, sharded, pipeline.Shard{Index: index, Count: 3}, &listener{})
		if total += count; err != nil || count == 0 {
			t.Fatalf("shard %d has %d candidates (%v)", index, count, err)
		}
	}
	if note := trainInto(t.Context(), t, j, sharded); total != 18 || !strings.Contains(note, "18 finished") {
		t.Errorf("the shards had %d candidates; %s", total, note)
	}
	sameFiles(t, contents(t, sharded), want)

	resumed := t.TempDir()
	ctx, heard := interrupted(t, 0.5)
	if _, err := pipeline.TrainShard(ctx, j, resumed, pipeline.Shard{Index: 1, Count: 1}, heard); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	entries, _ := filepath.Glob(filepath.Join(resumed, "cache", "*"))
	if err := os.Truncate(entries[0], 100); err != nil {
		t.Fatal(err)
	}
	if trainInto(t.Context(), t, j, resumed) == "" {
		t.Error("nothing was resumed")
	}
	sameFiles(t, contents(t, resumed), want)
}

func TestAChangedJobRedoesOnlyWhatChanged(t *testing.T) {
	p, out := newPlant(50, 1), t.TempDir()
	trainInto(t.Context(), t, testjob.Load(t, everyMethod, p.files()), out)
	changed := testjob.Load(t, everyMethod+"[methods.mlp]\nneurons = 3\n", p.files())
	if note := trainInto(t.Context(), t, changed, out); !strings.Contains(note, "16 finished") {
		t.Errorf("after a change to one method: %q", note)
	}
	_, fresh := train(t, changed)
	sameFiles(t, contents(t, out), contents(t, fresh))

	p.cod[3]++
	if note := trainInto(t.Context(), t, testjob.Load(t, everyMethod, p.files()), out); note != "" {
		t.Errorf("after a change to the data: %q", note)
	}
}

func TestRegroupedProbesAreSelectedAnew(t *testing.T) {
	// The probes keep their names, and the selected set its channels, but the runs choose among other groups.
	files, out := newPlant(50, 1).files(), t.TempDir()
	noise := newPlant(50, 2).readings
	files["noise.csv"] = testjob.CSV("n1,n2,n3", len(noise), interval, func(i int) []float64 { return noise[len(noise)-1-i] })
	grouped := func(first, second string) *job.Job {
		return testjob.Load(t, labJob+quick+"[[sensors]]\nfiles = ['noise.csv']\n[selection]\nby = 'probe'\n[channels.turbidity]\nprobe = 'main'\n[channels.flow]\nprobe = 'main'\n"+
			"[channels.pH]\nprobe = 'a'\n[channels.n1]\nprobe = 'b'\n[channels.n2]\nprobe = '"+first+"'\n[channels.n3]\nprobe = '"+second+"'\n", files)
	}
	trainInto(t.Context(), t, grouped("a", "b"), out)
	if note := trainInto(t.Context(), t, grouped("b", "a"), out); !strings.Contains(note, " 4 finished") {
		t.Errorf("only the 4 candidates of the fixed set may be reused: %q", note)
	}
}

func TestAnEarlierRunAndOtherFoldersStayWhole(t *testing.T) {
	_, out := train(t, testjob.Load(t, labJob+quick, newPlant(40, 1).files()))
	before, other := contents(t, out), testjob.Load(t, labJob+quick, newPlant(40, 2).files())
	for _, share := range []float64{0.3, 0.95} {
		ctx, heard := interrupted(t, share)
		if _, err := pipeline.Train(ctx, other, out, heard); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v, want an interruption", err)
		}
		sameFiles(t, contents(t, out), before)
	}

	foreign := t.TempDir()
	testjob.Files{"results.json": `{"mine": true}`}.Write(t, foreign)
	_, err := pipeline.Train(t.Context(), other, foreign, &listener{})
	if entries, _ := os.ReadDir(foreign); err == nil || !strings.Contains(err.Error(), "not a run folder") || len(entries) != 1 {
		t.Errorf("got %v, and %d files", err, len(entries))
	}
}

func TestANewRunRemovesOnlyTheOldRunsFiles(t *testing.T) {
	files := newPlant(40, 1).files()
	_, out := train(t, testjob.Load(t, labJob+quick, files))
	testjob.Files{"models/mine.json": "{}"}.Write(t, out)
	trainInto(t.Context(), t, testjob.Load(t, strings.Replace(labJob, "name = 'COD'", "name = 'CSB'\ncolumn = 'COD'", 1)+quick, files), out)
	models, _ := filepath.Glob(filepath.Join(out, "models", "*"))
	if len(models) != 2 || filepath.Base(models[0]) != "CSB.json" || filepath.Base(models[1]) != "mine.json" {
		t.Errorf("models: %v", models)
	}
}
