package campaign_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

func wave(i int) float64 { return 100 + 30*math.Sin(float64(i)/20) }

func TestASlowAnalyserIsPairedWithTheReadingsOfItsMoment(t *testing.T) {
	c, p := prepare(t, testjob.Load(t, logger+"[[sensors]]\nfiles = ['analyser.csv']\n"+target, testjob.Files{
		"logger.csv":   testjob.CSV("c", 1500, 5*time.Minute, func(i int) []float64 { return []float64{wave(i)} }),
		"analyser.csv": testjob.CSV("COD", 20, 6*time.Hour, func(i int) []float64 { return []float64{2 * wave(72*i)} }),
	}))
	if c.Plan.Step.Std() != 5*time.Minute || len(p.Rows) != 20 {
		t.Fatalf("step %v, %d samples", c.Plan.Step, len(p.Rows))
	}
	expect(t, p.Rows[7], 1e-9, 2*wave(504), wave(504))
}

func TestADenseReferenceIsCheckedThoughItsStampsAreUneven(t *testing.T) {
	c, p := prepare(t, testjob.Load(t, logger+target, testjob.Files{"logger.csv": testjob.CSV("COD,c", 2000, 5*time.Minute, func(i int) []float64 {
		switch {
		case i%3 == 2:
			return nil
		case i > 500 && i < 570:
			return []float64{0, wave(i)}
		}
		return []float64{2 * wave(i), wave(i)}
	})}))
	if zero := slices.ContainsFunc(p.Rows, func(row []float64) bool { return row[0] == 0 }); zero || c.Targets[0].Source != results.ReferenceProbe || len(p.Rows) < 1200 {
		t.Errorf("%d samples of a %s; an outage's zero among them: %v", len(p.Rows), c.Targets[0].Source, zero)
	}
}

func TestAPairedTableKeepsReplicatesAndCountsCensoredCells(t *testing.T) {
	files := testjob.Files{"logger.csv": "time,COD,UV\n2024-03-04 00:07,10,1\n2024-03-04 00:07,12,1\n2024-03-06 11:00,<8,3\n2024-03-11 09:13,40,4\n2024-03-13 09:00,50,5\n"}
	c, p := prepare(t, testjob.Load(t, logger+target, files))
	expect(t, slices.Concat(p.Rows...), 0, 10, 1, 12, 1, 40, 4, 50, 5)
	if left := c.Targets[0].LeftOut; c.Targets[0].Censored != 1 || len(left) != 1 || left[0].Place.String() != "logger.csv:4" {
		t.Errorf("left out %v", left)
	}
	_, p = prepare(t, testjob.Load(t, logger+target+"[lab]\ncensored = 'half'\n", files))
	expect(t, p.Rows[2], 0, 4, 3)
}

func TestAvailabilityLeavesOutTheTimeBetweenCampaigns(t *testing.T) {
	const campaigns = "[[campaigns]]\nname = 'a'\nstart = 2024-03-04\nend = 2024-03-05\n[[campaigns]]\nname = 'b'\nstart = 2024-03-07\nend = 2024-03-08\n"
	files := testjob.Files{"logger.csv": testjob.CSV("COD,x,y", 96, time.Hour, func(i int) []float64 {
		if i >= 72 {
			return []float64{float64(200 + i%7), math.NaN(), float64(i % 3)}
		}
		return []float64{float64(200 + i%7), float64(i % 5), float64(i % 3)}
	})}
	c, err := campaign.Open(t.Context(), testjob.Load(t, logger+target+campaigns, files))
	if err != nil {
		t.Fatal(err)
	}
	survey, err := c.Align(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	expect(t, []float64{float64(survey.Data.Channels[1].Availability), float64(survey.Data.Channels[2].Availability)}, 0.03, 0.5, 1)
}

func TestTheCutFollowsFilledCellsAndNotTheirValues(t *testing.T) {
	readings := testjob.CSV("c", 2400, time.Hour, func(i int) []float64 {
		if i < 1200 {
			return []float64{math.NaN()} // the probe was added late
		}
		return []float64{wave(i)}
	})
	sheet := testjob.CSV("COD", 100, 24*time.Hour, func(i int) []float64 { return []float64{float64(1000 + i)} })
	for _, lab := range []string{sheet, strings.ReplaceAll(sheet, ",109", ",<109")} {
		c, _ := prepare(t, testjob.Load(t, basic, testjob.Files{"logger.csv": readings, "lab.csv": lab}))
		if want := testjob.Start.AddDate(0, 0, 85); !c.Targets[0].Cut.Equal(want) {
			t.Errorf("the cut is at %v, want %v", c.Targets[0].Cut, want)
		}
	}
}
