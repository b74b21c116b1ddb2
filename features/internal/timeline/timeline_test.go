package timeline_test

import (
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/features/internal/timeline"
)

func TestStampsRunFrom1960To2229(t *testing.T) {
	first, end := time.Date(1960, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2230, 1, 1, 0, 0, 0, 0, time.UTC)
	for stamp, valid := range map[time.Time]bool{
		{}: false, first.Add(-1): false, first: true, end.Add(-1): true, end: false, end.AddDate(5000, 0, 0): false,
	} {
		instant, err := timeline.Of(stamp)
		if (err == nil) != valid || valid && !instant.In(time.UTC).Equal(stamp) {
			t.Errorf("%v gives %v, %v", stamp, instant.In(time.UTC), err)
		}
	}
	if timeline.Forever.Add(timeline.MaxDuration).Sub(timeline.Never) < 0 {
		t.Error("the longest difference overflows")
	}
}

func TestGridOnBothSidesOfTheEpoch(t *testing.T) {
	grid := timeline.Grid{Step: 10, Phase: 3}
	for at, want := range map[timeline.Instant][2]timeline.Instant{-8: {-17, -7}, -7: {-7, -7}, 0: {-7, 3}, 3: {3, 3}, 4: {3, 13}} {
		if got := [2]timeline.Instant{grid.Floor(at), grid.Ceil(at)}; got != want {
			t.Errorf("%d lies between %v, want %v", at, got, want)
		}
	}
}

func TestQueueSortsByStampAndThenByArrival(t *testing.T) {
	q := timeline.Queue{Width: 2}
	for i, stamp := range []timeline.Instant{5, 3, 5, 1, 3} {
		q.Push(stamp)[1] = float64(i)
	}
	var got []float64
	for ; q.First() != timeline.Forever; q.Pop() {
		got = append(got, q.Row(0)[1])
	}
	if want := []float64{3, 1, 4, 0, 2}; !slices.Equal(got, want) {
		t.Errorf("the rows came as %v, want %v", got, want)
	}
}
