package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/internal/job"
)

// Shard is one of several shares of a job's candidates, counted from 1.
type Shard struct{ Index, Count int }

// ParseShard reads "2/8".
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.ParseInt(index, 10, 32)
	n, countErr := strconv.ParseInt(count, 10, 32)
	if errors.Join(indexErr, countErr) != nil || i < 1 || i > n {
		return Shard{}, fmt.Errorf("%q is no shard; write I/N with I from 1 to N, as in 2/8", text)
	}
	return Shard{Index: int(i), Count: int(n)}, nil
}

// TrainShard computes a share of the candidates into the run folder's cache, and
// returns how many that were. A later Train finds them there.
func TrainShard(ctx context.Context, j *job.Job, out string, shard Shard, listener Listener) (int, error) {
	t, err := start(ctx, j, out, listener)
	if err != nil {
		return 0, err
	}
	t.progress.plan(t.studies, shard, false)
	count := 0
	for i, entries := range shard.of(t.studies) {
		if _, err := t.studies[i].evaluate(ctx, entries); err != nil {
			return 0, err
		}
		count += len(entries)
	}
	t.progress.finish()
	return count, nil
}

// of returns the shard's entries by study. They follow each other, so that few shards screen the same input set.
func (s Shard) of(studies []*study) [][]entry {
	total, before := 0.0, 0.0
	for _, study := range studies {
		for _, e := range study.entries() {
			total += e.cost()
		}
	}
	shares := make([][]entry, len(studies))
	for i, study := range studies {
		for _, e := range study.entries() {
			if int((before+e.cost()/2)/total*float64(s.Count)) == s.Index-1 {
				shares[i] = append(shares[i], e)
			}
			before += e.cost()
		}
	}
	return shares
}
