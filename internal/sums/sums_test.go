package sums_test

import (
	"testing"

	"github.com/softsensor/softsensor/internal/sums"
)

func TestASumDoesNotDependOnItsPlaceInMemory(t *testing.T) {
	memory := make([]float64, 8)
	for offset := range 2 {
		copy(memory[offset:], []float64{1e16, 1, -1e16, 1})
		if got := sums.Sum(memory[offset:][:4]); got != 1 {
			t.Errorf("at offset %d the sum is %v, want 1 as from left to right", offset, got)
		}
	}
	if mean, squares := sums.Squares([]float64{1, 2, 6}); mean != 3 || squares != 14 {
		t.Errorf("mean %v, squares %v", mean, squares)
	}
}
