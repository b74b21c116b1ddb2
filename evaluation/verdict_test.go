package evaluation

import (
	"testing"
)

func TestJudge(t *testing.T) {
	good := Evidence{RMSE: 1, BaselineRMSE: 3, Relative: 0.1, NMSE: 0.1}
	rough, flat, idle := good, good, good
	rough.Relative, flat.NMSE, idle.RMSE = 0.21, 0.7, 2.8
	for i, c := range []struct {
		validation, test Evidence
		doubt            bool
		want             Verdict
	}{
		{good, good, false, FitForControl}, {good, good, true, TrendOnly}, {good, rough, false, TrendOnly}, {flat, good, false, TrendOnly},
		{idle, good, false, NoBetter}, {good, idle, false, NoBetter}, {good, Evidence{RMSE: Undefined()}, false, NoBetter},
	} {
		if got := Judge(c.validation, c.test, c.doubt); got != c.want {
			t.Errorf("case %d: %s, want %s", i, got, c.want)
		}
	}
}
