package tables_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

type sampling = datasets.Sampling

const twoHours = datasets.Duration(2 * time.Hour)

func showLab(lab *datasets.Lab) string {
	var lines []string
	for _, sample := range lab.Samples {
		line := sample.Start.Format("01-02 15:04") + " " + datasets.Duration(sample.Duration()).String()
		for _, result := range sample.Results {
			line += fmt.Sprint(" ", result.Censor, result.Value)
		}
		if !sample.Reported.IsZero() {
			line += sample.Reported.Format(" known 01-02 15:04")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "|")
}

func TestLabSheets(t *testing.T) {
	const timed, dates = "time,COD\n2024-01-31 10:00,1\n", "date,COD\n2024-01-31,1\n"
	for name, c := range map[string]struct {
		sampling                sampling
		content, want, warnings string
	}{
		"grab":            {sampling{}, timed, "01-31 10:00 0s 1", ""},
		"stamp at start":  {sampling{Composite: twoHours, Stamp: "start"}, timed, "01-31 10:00 2h 1", ""},
		"stamp in middle": {sampling{Composite: twoHours, Stamp: "middle"}, timed, "01-31 09:00 2h 1", ""},
		"stamp unsaid":    {sampling{Composite: twoHours}, timed, "01-31 08:00 2h 1", "set stamp"},
		"delay":           {sampling{Delay: twoHours}, timed, "01-31 08:00 0s 1", ""},
		"start and end":   {sampling{}, "Ende,Beginn,CSB\n31.01.2024 24:00,31.01.2024 22:00,1\n", "01-31 22:00 2h 1", ""},
		"named columns":   {sampling{StartColumn: "b", EndColumn: "a"}, "a,b,COD\n2024-01-31 12:00,2024-01-31 10:00,1\n", "01-31 10:00 2h 1", ""},
		"two clocks":      {sampling{}, "Datum;von;bis;CSB\n31.01.2024;23:00;01:00;1\n", "01-31 23:00 2h 1", ""},
		"four columns":    {sampling{}, "Start date,Start time,End date,End time,COD\n2024-01-30,08:00,2024-01-31,08:00,1\n", "01-30 08:00 24h 1", ""},
		"serials":         {sampling{}, "start,end,COD\n45322.25,45322.5,1\n", "01-31 06:00 6h 1", ""},
		"open end":        {sampling{}, "start,end,COD\n2024-01-30 10:00,2024-01-30 12:00,1\n2024-01-31 10:00,,2\n", "01-30 10:00 2h 1|01-31 10:00 0s 2", "a.csv:3: 1 row without an end"},
		"durations":       {sampling{}, "start,duration [min],COD\n2024-01-29 10:00,90,1\n2024-01-30 10:00,2 h,2\n2024-01-31 10:00,24:00,3\n", "01-29 10:00 1h30m 1|01-30 10:00 2h 2|01-31 10:00 24h 3", ""},
		"daily":           {sampling{DayStart: "08:00", Stamp: "start"}, dates, "01-31 08:00 24h 1", ""},
		"daily, ending":   {sampling{DayStart: "08:00", Stamp: "end"}, dates, "01-30 08:00 24h 1", ""},
		"daily in spring": {sampling{DayStart: "08:00"}, "date,COD\n2024-03-30,1\n", "03-30 08:00 23h 1", "taken to start on its date at 08:00"},
		"dates alone":     {sampling{}, dates, "01-31 00:00 0s 1", "set day_start"},
		"reported":        {sampling{}, "reported,sampled,COD\n2024-02-02,2024-01-31 10:00,1\n", "01-31 10:00 0s 1 known 02-03 00:00", ""},
		"replicates":      {sampling{}, "time,bottle,COD\n2024-01-31 10:00,A,5\n2024-01-30 10:00,A,1\n2024-01-31 10:00,B,5\n", "01-30 10:00 0s 1|01-31 10:00 0s 5|01-31 10:00 0s 5", ""},
		"logbook":         {sampling{}, "start,end,why\n2024-01-31 10:00,2024-01-31 12:00,cleaning\n", "01-31 10:00 2h", ""},
		"five things":     {sampling{}, "time;a;b;c;d;e;f\n2024-01-31 10:00;<15;>1500;<LOQ;;0;≤ 0,5 mg/l\n", "01-31 10:00 0s below15 above1500 belowNaN NaN 0 below0.5", ""},
		"broken rows":     {sampling{}, timed + "2024-01-32 10:00,2\n,3\n2024-02-01 10:00,4\n", "01-31 10:00 0s 1|02-01 10:00 0s 4", "a.csv:3: skipped 2|a.csv:4: skipped: the time is missing"},
		"long": {sampling{}, "time,parameter,sign,result,unit\n2024-01-31 10:00,COD,,400,mg/l\n2024-01-31 10:00,NH4,<,2,mg/l\n2024-01-31 10:00,COD,,0.5,g/l\n",
			"01-31 10:00 0s 400 below2|01-31 10:00 0s 500 NaN", "COD from g/l to mg/l"},
	} {
		t.Run(name, func(t *testing.T) {
			lab, summary, err := tables.ReadLab(t.Context(), save(t, c.content), berlin, c.sampling)
			if err != nil {
				t.Fatal(err)
			}
			if got := showLab(lab); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			expectWarnings(t, summary, c.warnings)
		})
	}
}

func TestACopyInAnotherFileIsNoReplicate(t *testing.T) {
	paths := save(t, "Lab\n\ntime,COD\n2024-01-31 10:00,1\n", "time,COD\n2024-01-31 10:00,1\n2024-01-31 10:00,2\n")
	lab, summary, err := tables.ReadLab(t.Context(), paths, format{}, sampling{})
	if err != nil || len(lab.Samples) != 2 || summary.Repeated != 1 {
		t.Fatal(lab, summary, err)
	}
	if a, b := lab.Samples[0].Place, lab.Samples[1].Place; a.String() != paths[0]+":4" || b.String() != paths[1]+":3" {
		t.Error(a, b)
	}
}

func TestLabRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		sampling sampling
		content  string
	}{
		"a.csv:2: the sample ends":         {sampling{}, "start,end,COD\n2024-01-31 10:00,2024-01-30 10:00,1\n"},
		`a.csv:2: "2" in column|[h]`:       {sampling{}, "start,duration,COD\n2024-01-31 10:00,2,1\n"},
		`end_column names the column "to"`: {sampling{EndColumn: "to"}, clean},
		"set day_start":                    {sampling{DayStart: "8 o'clock"}, clean},
		"set stamp":                        {sampling{Stamp: "top"}, clean},
	} {
		_, _, err := tables.ReadLab(t.Context(), save(t, c.content), format{}, c.sampling)
		expectError(t, err, want)
	}
}
