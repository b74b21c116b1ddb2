package main

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"time"
)

// result is how one side did the work.
type result struct {
	name    string
	seconds float64 // by the clock
	score   float64
}

func (r result) String() string { return fmt.Sprintf("%s: %.3g s, %.5g", r.name, r.seconds, r.score) }

// comparison is one line of the table.
type comparison struct {
	work, figure string // figure names the score, of which less is better
	ours         result
	peers        []result
}

const tableHead = `
| Work | Ours | Fastest peer | Its time | Ratio | Aim | Figure | Ours | Peer's | Difference |
| --- | --: | --- | --: | --: | --: | --- | --: | --: | --: |
`

// line compares with the fastest peer.
func (c comparison) line(aim float64) string {
	peer := slices.MinFunc(c.peers, func(a, b result) int { return cmp.Compare(a.seconds, b.seconds) })
	return fmt.Sprintf("| %s | %.3g s | %s | %.3g s | %.1f× | %g× | %s | %.4g | %.4g | %+.1f %% |",
		c.work, c.ours.seconds, peer.name, peer.seconds, peer.seconds/c.ours.seconds, aim,
		c.figure, c.ours.score, peer.score, 100*(c.ours.score/peer.score-1))
}

// measured returns the median time of do and the mean of its scores, over the seeds
// from 1 to repeats. Scoring is not timed. The scripts measure in the same way.
func measured[T any](repeats int, do func(seed uint64) (T, error), score func(T) float64) (result, error) {
	r, seconds := result{name: "softsensor"}, make([]float64, repeats)
	for i := range seconds {
		runtime.GC()
		start := time.Now()
		outcome, err := do(uint64(i + 1))
		if err != nil {
			return r, err
		}
		seconds[i] = time.Since(start).Seconds()
		r.score += score(outcome) / float64(repeats)
	}
	slices.Sort(seconds)
	r.seconds = (seconds[(repeats-1)/2] + seconds[repeats/2]) / 2
	return r, nil
}
