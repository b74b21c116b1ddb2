package evaluation_test

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testtable"
)

func flat(rows int) evaluation.Table {
	return testtable.New(rows, nil, 1, func([]float64, func() float64) float64 { return 0 })
}

func TestDrawsHoldOutWholeDays(t *testing.T) {
	splits, days := testtable.DailySplits(flat(20*24), 50)
	if len(splits) != 50 || days != 20 {
		t.Fatalf("%d splits of %d days", len(splits), days)
	}
	for _, split := range splits {
		if len(split.Validate) != 6*24 || len(split.Train) != 14*24 {
			t.Fatalf("%d rows against %d, want 70:30", len(split.Train), len(split.Validate))
		}
		for day := range slices.Chunk(split.Validate, 24) {
			if day[0]%24 != 0 || day[23] != day[0]+23 {
				t.Fatalf("rows %v are no whole day", day)
			}
		}
	}
	if slices.Equal(splits[0].Validate, splits[1].Validate) {
		t.Error("the splits do not differ")
	}
}

func TestNoSplitTrainsOnOrNearWhatItValidates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var table evaluation.Table
		at := testtable.Start
		for range rapid.IntRange(10, 80).Draw(t, "rows") {
			at = at.Add(time.Duration(rapid.IntRange(0, 9).Draw(t, "later")) * time.Hour) // 0 makes replicates
			table.Samples = append(table.Samples, evaluation.Sample{Period: datasets.Period{Start: at, End: at.Add(2 * time.Hour)}})
		}
		s := evaluation.Splitter{Table: table, Gap: time.Duration(rapid.IntRange(0, 5).Draw(t, "gap")) * time.Hour}
		rows := table.Rows()
		for _, split := range slices.Concat(s.Folds(rows, 5), s.ShuffledFolds(rows, 5, 1), s.Draws(s.Blocks(rows, 24*time.Hour, time.UTC), 5, 1), s.Draws(s.Replicates(rows), 5, 1)) {
			for _, a := range table.Periods(split.Train) {
				for _, b := range table.Periods(split.Validate) {
					if max(a.Start.Sub(b.End), b.Start.Sub(a.End)) < s.Gap {
						t.Fatalf("trains on %v and validates on %v", a, b)
					}
				}
			}
		}
	})
}

func TestPartialSamplesAreNeverScored(t *testing.T) {
	table := flat(50)
	table.Samples[7].Partial = true
	trained := 0
	for _, fold := range (evaluation.Splitter{Table: table}).Folds(table.Rows(), 5) {
		if slices.Contains(fold.Validate, 7) {
			t.Error("a partial sample is scored")
		}
		if slices.Contains(fold.Train, 7) {
			trained++
		}
	}
	if trained != 4 {
		t.Errorf("it is trained on in %d folds, want 4", trained)
	}
}

func TestBlockLengthFollowsTheCampaign(t *testing.T) {
	const day = 24 * time.Hour
	for _, c := range []struct {
		days              int
		correlation, want time.Duration
	}{{2, 0, 6 * time.Hour}, {14, 0, day}, {28, 36 * time.Hour, 3 * day}, {200, 0, 10 * day}} {
		table := flat(24 * c.days)
		if got := (evaluation.Splitter{Table: table}).BlockLength(table.Rows(), c.correlation, time.UTC); got != c.want {
			t.Errorf("%d days: blocks of %v, want %v", c.days, got, c.want)
		}
	}
}
