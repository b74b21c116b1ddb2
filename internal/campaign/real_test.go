package campaign_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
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

func TestReservoirSamplesFindTheSpectraThatTheAuthorsChose(t *testing.T) {
	text := fmt.Sprintf(`
timezone = "America/New_York"
[[sensors]]
files = ['%s']
timezone = "-04:00"
where = { column_224 = 7 }
[lab]
files = ['%s']
where = { Reservoir = "FCR", Site = 50, Depth_m = 9 }
[[targets]]
name = "TFe_mgL"
`, realdata.Path(t, "reservoir/fp/*"), realdata.Path(t, "reservoir/Metals_2014_2021.csv"))
	c, prepared := prepare(t, testjob.Load(t, text, nil))
	chosen, _, err := tables.Read(t.Context(), []string{realdata.Path(t, "reservoir/MUX20_dataWQ_111522.csv")},
		datasets.Format{Timezone: "-04:00", Where: map[string]datasets.Cell{"Depth_m": "9"}})
	if err != nil || len(chosen.Times) != 12 || len(prepared.Rows) != 12 {
		t.Fatalf("%d samples (%v)", len(prepared.Rows), err)
	}
	logger := c.Loggers[0]
	column := slices.IndexFunc(prepared.Columns, func(c datasets.Channel) bool { return c.Name == "255" })
	for i, at := range chosen.Times {
		row := slices.IndexFunc(logger.Times, at.Equal)
		if row < 0 || prepared.Rows[i][column] != logger.Rows[row][logger.Index("255")] {
			t.Errorf("the sample at %v does not have the spectrum of %v", prepared.Periods[i].Start, at)
		}
	}
}
