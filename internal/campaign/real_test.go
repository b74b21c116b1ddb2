package campaign_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/internal/realdata"
	"github.com/softsensor/softsensor/internal/testjob"
)

func TestPileauteAmmoniumJumpsThreeTimes(t *testing.T) {
	text := fmt.Sprintf("[[sensors]]\nfiles = ['%s']\n[[targets]]\nname = 'NH4-N'\n", realdata.Path(t, "pileaute/*.par*"))
	c, _ := prepare(t, testjob.Load(t, text, nil))
	var days []int
	for _, jump := range c.Targets[0].Jumps {
		days = append(days, jump.Period.Start.Day())
	}
	if !slices.Equal(days, []int{3, 7, 10}) {
		t.Errorf("jumps on the days %v", days)
	}
}
