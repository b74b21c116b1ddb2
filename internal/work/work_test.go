package work_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/softsensor/softsensor/internal/work"
)

func TestNestedLoopsShareTheLimit(t *testing.T) {
	for _, limit := range []int{1, 2, 5} {
		ctx := work.WithWorkers(t.Context(), limit)
		var mu sync.Mutex
		var busy, peak, calls int
		change := func(by int) {
			mu.Lock()
			defer mu.Unlock()
			busy += by
			peak = max(peak, busy)
			calls++
		}
		err := work.Each(ctx, 7, func(int) error {
			return work.Each(ctx, 300, func(int) error {
				change(1)
				runtime.Gosched()
				change(-1)
				return nil
			})
		})
		if err != nil || calls != 2*7*300 || peak > limit {
			t.Errorf("limit %d: error %v, %d calls, %d at once", limit, err, calls/2, peak)
		}
	}
}

func TestTheFirstErrorWins(t *testing.T) {
	err := work.Each(work.WithWorkers(t.Context(), 4), 100, func(i int) error {
		if i >= 10 {
			return fmt.Errorf("task %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "task 10" {
		t.Errorf("got %v, want task 10", err)
	}
}

func TestCancellingStopsTheLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(work.WithWorkers(t.Context(), 1))
	calls := 0
	err := work.Each(ctx, 100, func(int) error {
		calls++
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}
