package compare_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/testjob"
)

// pooled is a plant whose files run from day 0 to day 40, and whose job pools its first and last days.
func pooled() plant {
	campaign := func(name string, from, to int) string {
		day := func(n int) string { return testjob.Start.AddDate(0, 0, n).Format(time.DateOnly) }
		return fmt.Sprintf("[[campaigns]]\nname = %q\nstart = %s\nend = %s\n", name, day(from), day(to))
	}
	return plant{name: "pooled", seed: 1, from: 0, to: 40}.with(
		usualJob+"[cleaning]\nexclude = ['logbook.csv']\n"+campaign("late", 34, 40)+campaign("early", 0, 5)+campaign("middle", 6, 11),
		func(plant) testjob.Files {
			return testjob.Files{"logbook.csv": "start,end\n2024-03-05 00:00,2024-03-05 12:00\n2024-03-20 00:00,2024-03-22 00:00\n"}
		})
}

func TestPooledRunIsOnlyItsCampaigns(t *testing.T) {
	first := pooled().train(t)
	c := compared(t, first, summer.train(t))
	if got := c.Campaigns[0]; len(got.Periods) != 3 || got.Length.Std() != 16*24*time.Hour-tick {
		t.Errorf("it lasts %v, in the periods %v", got.Length, got.Periods)
	}
	near(t, "the excluded share", c.Campaigns[0].Excluded, 0.5/16, 1e-4)

	// Summer lies between the pooled campaigns, so neither model has seen the other's water.
	if len(c.Warnings) > 0 {
		t.Errorf("the warnings are %v", c.Warnings)
	}
	for _, transfer := range c.Targets[0].Transfers {
		if transfer.Advice != comparison.Keep || len(transfer.Notes) > 0 {
			t.Fatalf("%s in %s: %s. %s %v", transfer.Model, transfer.Data, transfer.Advice, transfer.Reason, transfer.Notes)
		}
		near(t, "the error", transfer.Scores.AsIs.RMSE, labNoise, 1)
	}

	// One of its own campaigns is no transfer.
	if transfer := forward(t, compared(t, first, plant{name: "late", seed: 1, from: 34, to: 40}.train(t))); transfer.Advice != comparison.SameData {
		t.Errorf("on one of its own campaigns: %s. %s", transfer.Advice, transfer.Reason)
	}
}
