package main

import "testing"

func TestOnlyALargeHeapGetsLessRoom(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 50 << 20: 100, 192 << 20: 50, 640 << 20: 15, 8 << 30: 12} {
		if got := growthPercent(live); got != want {
			t.Errorf("a heap of %d MiB may grow by %d %%, want %d %%", live>>20, got, want)
		}
	}
}
