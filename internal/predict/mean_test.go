package predict

import (
	"math"
	"testing"
)

func TestARowOfTheInflowFileKeepsTheLoad(t *testing.T) {
	var byFlow, byTime mean
	for i, c := range []float64{100, 300, math.NaN()} {
		byFlow.add(c, float64(1+2*i))
		byTime.add(c, math.NaN())
	}
	if byFlow.value() != 250 || byTime.value() != 200 {
		t.Errorf("%v by flow and %v without one, want 250 and 200", byFlow.value(), byTime.value())
	}
}
