package campaign_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/testjob"
)

func TestALabClockThatIsOffIsReportedAndNotShifted(t *testing.T) {
	c := wandering(1500)
	readings := testjob.CSV("c", len(c), 10*time.Minute, func(i int) []float64 { return []float64{20 + c[i]} })
	for rowsOff, want := range map[int]string{0: "", 6: "shifted 1 h later", -12: "shifted 2 h earlier"} {
		sheet := testjob.CSV("COD", 48, 5*time.Hour, func(i int) []float64 { return []float64{200 + 10*c[max(0, 30*i+rowsOff)] + float64(i%3)} })
		opened, p := prepare(t, testjob.Load(t, basic, testjob.Files{"logger.csv": readings, "lab.csv": sheet}))
		if got := fmt.Sprint(opened.Targets[0].Warnings); !strings.Contains(got, want) || want == "" && got != "[]" {
			t.Errorf("%d rows off: %s", rowsOff, got)
		}
		expect(t, p.Rows[10][1:], 1e-9, 20+c[300])
	}
}

func TestDailyCompositesOfTheWrongDayAreReported(t *testing.T) {
	c := wandering(24 * 42)
	readings := testjob.CSV("c", len(c), time.Hour, func(i int) []float64 { return []float64{20 + c[i]} })
	sheet := testjob.CSV("COD", 40, 24*time.Hour, func(i int) []float64 { return []float64{200 + 10*stat.Mean(c[24*i:24*i+24], nil) + float64(i%3)} })
	for stamp, want := range map[string]string{"start": "[]", "end": "shifted 24 h later"} {
		opened, _ := prepare(t, testjob.Load(t, basic+"composite = '24h'\nstamp = '"+stamp+"'\nday_start = '00:00'", testjob.Files{"logger.csv": readings, "lab.csv": sheet}))
		if got := fmt.Sprint(opened.Targets[0].Warnings); !strings.Contains(got, want) {
			t.Errorf("stamp = %s: %s", stamp, got)
		}
	}
}

func TestASampleLeftOutDoesNotUpsetTheClockCheck(t *testing.T) {
	c := wandering(3000)
	readings := testjob.CSV("c", len(c), 10*time.Minute, func(i int) []float64 {
		if i > 12 && i < 22 {
			return nil
		}
		return []float64{20 + c[i]}
	})
	sheet := testjob.CSV("COD", 240, 2*time.Hour, func(i int) []float64 { return []float64{200 + stat.Mean(c[12*i:12*i+12], nil)} })
	opened, err := campaign.Open(t.Context(), testjob.Load(t, basic+"composite = '2h'\nstamp = 'start'\n", testjob.Files{"logger.csv": readings, "lab.csv": sheet}))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := opened.Align(t.Context()); err != nil || len(opened.Targets[0].LeftOut) != 1 || len(opened.Targets[0].Warnings) > 0 {
		t.Errorf("left out %v, warnings %v (%v)", opened.Targets[0].LeftOut, opened.Targets[0].Warnings, err)
	}
}
