package evaluation

import (
	"math/rand/v2"
	"slices"
	"time"
)

// validationShare is the share of the rows that a Monte Carlo run holds out.
const validationShare = 0.3

// FoldCount is the number of consecutive folds for tuning.
const FoldCount = 5

// Split divides rows of a table. Both lists are in time order.
type Split struct {
	Train, Validate []int
}

// Splitter divides rows of a table so that nothing it validates on was trained on:
// replicates stay together, and training rows that overlap a validation row, or
// come nearer to it than Gap, are left out. So is a split with nothing to validate
// on, or with fewer than three rows to train on: there may be fewer than asked for.
type Splitter struct {
	Table Table
	Gap   time.Duration
}

// Draws returns random 70:30 splits that keep each block whole.
func (s Splitter) Draws(blocks [][]int, runs int, seed uint64) []*Split {
	const attemptsPerRun = 20
	random := rand.New(rand.NewPCG(seed, 0))
	rows := slices.Sorted(slices.Values(slices.Concat(blocks...)))
	wanted := validationShare * float64(len(rows))
	var splits []*Split
	for attempt := 0; len(splits) < runs && attempt < attemptsPerRun*runs; attempt++ {
		var held []int
		for _, b := range random.Perm(len(blocks)) {
			if len(held) == 0 || float64(len(held))+float64(len(blocks[b]))/2 <= wanted {
				held = append(held, blocks[b]...)
			}
		}
		slices.Sort(held)
		splits = s.appendSplit(splits, rows, held)
	}
	return splits
}

// LeaveOneOut returns a split for each block, which validates on it and trains on the others.
func (s Splitter) LeaveOneOut(blocks [][]int) []*Split {
	rows := slices.Sorted(slices.Values(slices.Concat(blocks...)))
	var splits []*Split
	for _, block := range blocks {
		splits = s.appendSplit(splits, rows, block)
	}
	return splits
}

// Folds cuts the rows into k consecutive parts with about the same number of
// rows to score, and leaves out each in turn.
func (s Splitter) Folds(rows []int, k int) []*Split {
	if k < 2 {
		return nil
	}
	total, seen := len(s.scored(rows)), 0
	parts := make([][]int, k)
	for _, group := range s.Replicates(rows) {
		part := min(seen*k/max(total, 1), k-1)
		parts[part] = append(parts[part], group...)
		seen += len(s.scored(group))
	}
	return s.LeaveOneOut(parts)
}

// ShuffledFolds deals the rows into k parts at random, and leaves out each in turn.
func (s Splitter) ShuffledFolds(rows []int, k int, seed uint64) []*Split {
	if k < 2 {
		return nil
	}
	groups := s.Replicates(rows)
	parts := make([][]int, k)
	for i, place := range rand.New(rand.NewPCG(seed, 1)).Perm(len(groups)) {
		parts[place%k] = append(parts[place%k], groups[i]...)
	}
	return s.LeaveOneOut(parts)
}

// Replicates groups the rows that share a period. As blocks, they give shuffled splits.
func (s Splitter) Replicates(rows []int) [][]int {
	return consecutive(rows, func(a, b int) bool { return s.Table.Samples[a].Coincides(s.Table.Samples[b].Period) })
}

func consecutive(rows []int, together func(a, b int) bool) [][]int {
	var groups [][]int
	start := 0
	for i := range rows {
		if i+1 == len(rows) || !together(rows[i], rows[i+1]) {
			groups = append(groups, rows[start:i+1:i+1])
			start = i + 1
		}
	}
	return groups
}

func (s Splitter) scored(rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return s.Table.Samples[row].Partial })
}

// appendSplit adds the split that holds out those rows, unless a side of it is too small to use.
func (s Splitter) appendSplit(splits []*Split, rows, held []int) []*Split {
	const leastTraining = 3
	split := &Split{Train: s.apart(rows, held), Validate: s.scored(held)}
	if len(split.Validate) == 0 || len(s.scored(split.Train)) < leastTraining {
		return splits
	}
	return append(splits, split)
}

// apart returns the rows that keep their distance from all held rows.
func (s Splitter) apart(rows, held []int) []int {
	samples := s.Table.Samples
	var kept []int
	var heldUntil time.Time // the latest end among the held rows passed so far
	next := 0
	for _, row := range rows {
		if next < len(held) && held[next] == row {
			if next == 0 || samples[row].End.After(heldUntil) {
				heldUntil = samples[row].End
			}
			next++
			continue
		}
		nearEarlier := next > 0 && samples[row].Start.Sub(heldUntil) < s.Gap
		nearLater := next < len(held) && samples[held[next]].Start.Sub(samples[row].End) < s.Gap
		if !nearEarlier && !nearLater {
			kept = append(kept, row)
		}
	}
	return kept
}
