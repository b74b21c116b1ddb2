package job

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// Campaign is one of several periods that a job pools.
type Campaign struct {
	Name  string `toml:"name"  json:"name"`
	Start Stamp  `toml:"start" json:"start"`
	End   Stamp  `toml:"end"   json:"end"`
}

// CampaignAt returns the position of the campaign that holds t, or -1.
func (j *Job) CampaignAt(t time.Time) int {
	return slices.IndexFunc(j.periods, func(p datasets.Period) bool { return p.Contains(t) })
}

// BetweenCampaigns reports whether the job lists campaigns, and none of them holds t.
func (j *Job) BetweenCampaigns(t time.Time) bool { return len(j.periods) > 0 && j.CampaignAt(t) < 0 }

// TimeInCampaigns returns how much of a period lies within the job's campaigns: all of it where it lists none.
func (j *Job) TimeInCampaigns(p datasets.Period) time.Duration {
	if len(j.periods) == 0 {
		return p.Duration()
	}
	var total time.Duration
	for _, campaign := range j.periods {
		total += max(0, min(p.Duration(), campaign.End.Sub(p.Start))-max(0, campaign.Start.Sub(p.Start)))
	}
	return total
}

// Period returns the campaign's time.
func (c Campaign) Period(zone *time.Location) (datasets.Period, error) {
	start, err := c.Start.Time(zone)
	if err != nil {
		return datasets.Period{}, err
	}
	end, err := c.End.Time(zone)
	return datasets.Period{Start: start, End: end}, err
}
