package campaign_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	logger = "[[sensors]]\nfiles = ['logger.csv']\n"
	target = "[[targets]]\nname = 'COD'\n"
	lab    = "[lab]\nfiles = ['lab.csv']\n"
	basic  = logger + target + lab

	twoHours = "start,end,COD\n2024-03-04 00:00,2024-03-04 02:00,500\n"
)

func prepare(t *testing.T, j *job.Job) (*campaign.Campaign, *campaign.Prepared) {
	t.Helper()
	c, err := campaign.Open(t.Context(), j)
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := c.Prepare(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c, prepared
}

func header(p *campaign.Prepared) string {
	var names []string
	for _, column := range p.Columns {
		names = append(names, column.Name)
	}
	return strings.Join(names, ",")
}

func expect(t *testing.T, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func stepUp() string {
	return testjob.CSV("c,flow", 120, time.Minute, func(i int) []float64 { return [][]float64{{100, 1}, {300, 3}}[i/60] })
}

func TestCompositesByTimeAndByFlow(t *testing.T) {
	const unfiltered = "[cleaning]\nenabled = false\n"
	files := testjob.Files{"logger.csv": stepUp(), "lab.csv": twoHours}
	_, byTime := prepare(t, testjob.Load(t, basic+unfiltered, files))
	expect(t, byTime.Rows[0], 1e-9, 500, 200, 2)
	_, byFlow := prepare(t, testjob.Load(t, basic+"weight = 'flow'\n"+unfiltered, files))
	expect(t, byFlow.Rows[0], 1e-9, 500, 250, 2.5)
	_, cleaned := prepare(t, testjob.Load(t, basic, files))
	expect(t, cleaned.Rows[0][:2], 2, 500, 200)
}

func TestAChangeOfIntervalDoesNotWeighTheReadings(t *testing.T) {
	readings := testjob.CSV("c", 120, time.Minute, func(i int) []float64 {
		if i >= 60 && i%15 != 0 {
			return nil
		}
		return []float64{float64(100 + 100*(i/60))}
	})
	_, p := prepare(t, testjob.Load(t, basic, testjob.Files{"logger.csv": readings, "lab.csv": twoHours}))
	expect(t, p.Rows[0], 3, 500, 150)
}

func TestEverySampleLeftOutHasItsReason(t *testing.T) {
	sheet := twoHours + `2024-03-04 01:20,2024-03-04 03:20,510
2024-03-04 00:10,2024-03-04 00:20,<15
2024-03-04 00:20,2024-03-04 00:30,
2024-03-04 00:30,2024-03-04 00:40,0
2024-03-05 00:00,2024-03-05 02:00,520
2024-03-04 01:00,2024-03-04 01:05,530
`
	files := testjob.Files{"logger.csv": stepUp(), "lab.csv": sheet, "logbook.csv": "start,end,what\n2024-03-04 00:58,2024-03-04 01:06,cleaning\n"}
	c, p := prepare(t, testjob.Load(t, basic+"[cleaning]\nexclude = ['logbook.csv']\n", files))
	var reasons []string
	for _, left := range c.Targets[0].LeftOut {
		reasons = append(reasons, left.Place.String()+" "+left.Reason)
	}
	slices.Sort(reasons)
	want := []string{
		"lab.csv:3 valid readings cover less than 75 % of its window", "lab.csv:4 the result is below the lab's limit", "lab.csv:5 the sheet has no result",
		"lab.csv:7 there are no readings at its time", "lab.csv:8 the logbook excludes its time",
	}
	if !slices.Equal(reasons, want) || len(p.Rows) != 2 || p.Rows[1][0] != 0 {
		t.Errorf("rows %v, left out:\n%s", p.Rows, strings.Join(reasons, "\n"))
	}
}

func TestCensoredResultsFollowTheRule(t *testing.T) {
	files := testjob.Files{"logger.csv": stepUp(), "lab.csv": "time,COD\n2024-03-04 00:10,<15\n2024-03-04 00:20,>1500\n2024-03-04 00:30,<LOQ\n2024-03-04 00:40,40\n"}
	for rule, want := range map[string][]float64{"drop": {40}, "half": {7.5, 1500, 40}, "limit": {15, 1500, 40}} {
		c, p := prepare(t, testjob.Load(t, basic+"censored = '"+rule+"'\n", files))
		var got []float64
		for _, row := range p.Rows {
			got = append(got, row[0])
		}
		if expect(t, got, 0, want...); c.Targets[0].Censored != 3 {
			t.Errorf("%s: %d counted", rule, c.Targets[0].Censored)
		}
	}
}

func TestMistakesInAJobAreExplained(t *testing.T) {
	files := testjob.Files{"logger.csv": stepUp(), "lab.csv": twoHours, "old.csv": "time,COD\n2023-01-02 10:00,1\n2023-01-15 10:00,2\n"}
	files["logbook.csv"] = "start,end\n03/04/2024 10:00,03/04/2024 11:00\n"
	for text, want := range map[string]string{
		logger + target + "[lab]\nfiles = ['old.csv']":         "from 2023-01-02T10:00:00Z to 2023-01-15T10:00:00Z, the readings from 2024-03-04T00:00:00Z to 2024-03-04T01:59:00Z",
		logger + "[[targets]]\nname = 'CDO'\n" + lab:           `job.toml:4: "CDO" is neither a numeric column of the lab sheet nor a channel`,
		basic + "[inputs]\ncheap = ['flwo']":                   `job.toml:8: there is no channel "flwo"; did you mean "flow"?`,
		basic + "[channels.Q]\ncolumn = 'flo'":                 `job.toml:8: no logger has a numeric column "flo"; did you mean "flow"?`,
		logger + "[[sensors]]\nfiles = ['lab.csv']\n" + target: "job.toml:4: this file holds \"COD\" with a period for each row",
		basic + "[cleaning]\nexclude = ['logbook.csv']":        "a logbook takes no settings",
		basic + "[[sensors]]\nfiles = ['lab.csv']":             "job.toml:8: this is the lab sheet",
		basic + "weight = 'Q'":                                 `job.toml:7: there is no scalar channel "Q"`,
		basic + "[channels.c]\nwavelengths = [220, 700]":       `"c" is no spectrum`,
		basic + "[channels.c]\nrole='lab'\n[inputs]\na=['c']":  `cannot be an input`,
		basic + logger + "[channels.c]\nrange = [0, 9]":        "say which with sensor = 1",
	} {
		if _, err := campaign.Open(t.Context(), testjob.Load(t, text, files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestChannelsAreNamedConvertedAndKeptApart(t *testing.T) {
	spectra := func(offset float64) string {
		return testjob.CSV("250,255,260,265,270,275,280,285,290,295", 120, time.Minute, func(int) []float64 {
			return []float64{offset + 10, offset + 20, 3, 4, 5, 6, 7, 8, 9, 10}
		})
	}
	files := testjob.Files{
		"logger.csv": testjob.CSV("Zulauf [m3/h],COD", 120, time.Minute, func(int) []float64 { return []float64{36, 450} }),
		"a.csv":      spectra(0), "b.csv": spectra(100), "lab.csv": twoHours,
	}
	c, p := prepare(t, testjob.Load(t, basic+`
[[sensors]]
files = ['a.csv']
[[sensors]]
files = ['b.csv']
spectrum = 'outlet'
[channels.flow]
column = 'Zulauf'
unit = 'l/s'
[channels.spectrum]
wavelengths = [250, 260]
[channels.outlet]
wavelengths = [250, 255]
[channels.SAC254]
column = 'outlet'
wavelength = 254
`, files))
	if want := "COD,flow,COD.probe,250,255,260,outlet.250,outlet.255,SAC254"; header(p) != want {
		t.Fatalf("columns %s, want %s", header(p), want)
	}
	expect(t, p.Rows[0], 1e-9, 500, 10, 450, 10, 20, 3, 110, 120, 118)
	if !slices.Contains(c.Notes, `"flow" is taken for the flow`) {
		t.Errorf("notes %v", c.Notes)
	}
}

func TestAResultThatWasReportedLaterCorrectsTheEarlierOnes(t *testing.T) {
	const period = "2024-03-04 00:00,2024-03-04 02:00,"
	sheet := "start,end,reported,COD\n" + period + "2024-03-06 09:00,500\n" + period + "2024-03-05 09:00,50\n" + period + "2024-03-06 09:00,510\n" + period + "2024-03-07 09:00,\n"
	c, p := prepare(t, testjob.Load(t, basic+"reported_column = 'reported'", testjob.Files{"logger.csv": stepUp(), "lab.csv": sheet}))
	if len(p.Rows) != 2 || p.Rows[0][0] != 500 || p.Rows[1][0] != 510 || !strings.Contains(c.Targets[0].WhyLeftOut(), "1 because a result that was reported later") {
		t.Errorf("rows %v%s", p.Rows, c.Targets[0].WhyLeftOut())
	}
}

func TestAStrayStampIsWarnedOf(t *testing.T) {
	for row, want := range map[string]string{"2204-03-04 00:00:00": "1, the first at 2204-03-04", "1970-01-01 00:00:00": "1, the first at 1970-01-01", "2024-09-01 00:00:00": ""} {
		c, _ := prepare(t, testjob.Load(t, basic, testjob.Files{"logger.csv": stepUp() + row + ",1,1\n", "lab.csv": twoHours}))
		if _, got, _ := strings.Cut(strings.Join(c.Remarks(), "\n"), "a year from its others: "); (got == "") != (want == "") || !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", row, got, want)
		}
	}
}

func TestASecondChannelWithOneRoleIsWarnedOf(t *testing.T) {
	files := testjob.Files{"logger.csv": stepUp(), "lab.csv": twoHours}
	c, _ := prepare(t, testjob.Load(t, basic+"[channels.c]\nrole = 'flow'\n[channels.flow]\nrole = 'flow'\n", files))
	if remarks := strings.Join(c.Remarks(), "\n"); !strings.Contains(remarks, `the flow, and "c" is; "flow" is an ordinary input`) {
		t.Errorf("remarks: %s", remarks)
	}
}

func TestAPairedTableKeepsItsRowsAndItsTargetIsNoInput(t *testing.T) {
	table := "time,COD,UV,NO3\n2024-03-04 00:07,10,1,5\n2024-03-04 00:30,20,,5\n2024-03-06 11:00,30,3,6\n2024-03-11 09:13,9000,4,7\n2024-03-13 09:00,50,5,8\n"
	c, p := prepare(t, testjob.Load(t, logger+target+"[channels.NO3]\nrole = 'lab'\n", testjob.Files{"logger.csv": table}))
	if header(p) != "COD,UV" || c.Targets[0].Source != results.PairedTable || len(c.Targets[0].LeftOut) != 1 {
		t.Errorf("columns %s of a %s, left out %v", header(p), c.Targets[0].Source, c.Targets[0].LeftOut)
	}
	expect(t, slices.Concat(p.Rows...), 0, 10, 1, 30, 3, 9000, 4, 50, 5)
}

// wandering returns readings every ten minutes that are alike for about an hour.
func wandering(rows int) []float64 {
	random, values := rand.New(rand.NewPCG(1, 1)), make([]float64, rows)
	for i := 1; i < rows; i++ {
		values[i] = 0.9*values[i-1] + random.NormFloat64()
	}
	return values
}

func TestAnElectrodeIsCalibratedOnTheTrainingPeriodAlone(t *testing.T) {
	level := func(i int) float64 { return 20 + 10*math.Sin(float64(i)/40) }
	readings := testjob.CSV("ISE [mV]", 1200, 10*time.Minute, func(i int) []float64 { return []float64{-80 + 55*math.Log10(level(i))} })
	sheet := testjob.CSV("NH4", 40, 5*time.Hour, func(i int) []float64 { return []float64{level(30*i) * float64(1+i/28)} })
	_, p := prepare(t, testjob.Load(t, logger+lab+`
[[targets]]
name = 'NH4'
[channels.ammonium]
column = 'ISE'
electrode = { calibrate = 'NH4', points = 2 }
`, testjob.Files{"logger.csv": readings, "lab.csv": sheet}))
	if header(p) != "NH4,ammonium" {
		t.Fatalf("columns %s", header(p))
	}
	expect(t, p.Rows[35], 1e-6, 2*level(1050), level(1050))
}

func TestHourlyAndDailyValuesStandForTheTimeAfterThem(t *testing.T) {
	files := testjob.Files{"logger.csv": "time,c,flow\n2024-03-04 00:00,100,1\n2024-03-04 01:00,300,3\n", "lab.csv": twoHours}
	_, p := prepare(t, testjob.Load(t, basic+"weight = 'flow'\n", files))
	expect(t, p.Rows[0], 1e-9, 500, 250, 2.5)

	daily := func(column string) string {
		return testjob.CSV(column, 20, 24*time.Hour, func(i int) []float64 { return []float64{wave(9 * i)} })
	}
	files = testjob.Files{"logger.csv": daily("c"), "lab.csv": daily("COD"), "fast.csv": testjob.CSV("d", 1920, 15*time.Minute, func(i int) []float64 { return []float64{wave(i)} })}
	for _, more := range []string{"", "[[sensors]]\nfiles = ['fast.csv']\n"} {
		if _, p = prepare(t, testjob.Load(t, basic+"composite = '24h'\nstamp = 'start'\n"+more, files)); len(p.Rows) != 20 {
			t.Fatalf("%d samples", len(p.Rows))
		}
		expect(t, p.Rows[5][:2], 0.2, wave(45), wave(45))
	}
}

func TestAnUnevenSlowLoggerServesBesideAFastOne(t *testing.T) {
	slow := testjob.CSV("slow", 600, 5*time.Minute, func(i int) []float64 {
		if !slices.Contains([]int{0, 7, 17, 29}, i%42) { // 35 to 65 min apart
			return nil
		}
		return []float64{wave(i / 10)}
	})
	_, p := prepare(t, testjob.Load(t, basic+"[[sensors]]\nfiles = ['slow.csv']\n", testjob.Files{
		"logger.csv": testjob.CSV("fast", 3000, time.Minute, func(i int) []float64 { return []float64{wave(i)} }),
		"slow.csv":   slow, "lab.csv": "start,end,COD\n2024-03-04 20:00,2024-03-05 00:00,500\n",
	}))
	expect(t, p.Rows[0][2:], 1, wave(26))
}
