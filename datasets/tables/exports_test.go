package tables_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

func TestLongTablesOfHistorians(t *testing.T) {
	const want = "q,ph|01-31 10:00 500 NaN|01-31 10:01 NaN 7|01-31 10:02 510 NaN|01-31 10:03 NaN 8"
	rows := func(line func(tag, value string, at time.Time) string) (text string) {
		for i, value := range []string{"500", "7", "510", "8"} {
			text += line([]string{"q", "ph"}[i%2], value, start.Add(time.Duration(i)*time.Minute)) + "\n"
		}
		return text
	}
	plain := rows(func(tag, value string, at time.Time) string {
		return tag + "," + at.Format(time.DateTime) + "," + value
	})
	expect(t, format{}, want, "", "VarName,TimeString,VarValue\n"+plain)
	expect(t, format{}, want, "", "Origin,Time,Value\n"+plain)
	expect(t, format{}, want, "", "result,_field,_time,_value\n,"+strings.ReplaceAll(strings.TrimSpace(plain), "\n", "\n,"))
	expect(t, format{}, want, "", "tagpath,floatvalue,t_stamp\n"+rows(func(tag, value string, at time.Time) string {
		return tag + "," + value + "," + strconv.FormatInt(at.UnixMilli(), 10)
	}))
}

func TestRowsOfSeveralSeriesAreNotMixedInSilence(t *testing.T) {
	const rows = "2024-01-31 10:00,in,500\n2024-01-31 10:05,in,510\n2024-01-31 10:10,out,30\n"
	const read = "|01-31 10:00 500|01-31 10:05 510|01-31 10:10 30"
	expect(t, format{}, "COD"+read, `rows with in, out in column "Sampling point"`, "time,Sampling point,COD\n"+rows)
	expect(t, format{}, "Value"+read, `rows with in, out in column "Origin"`, "time,Origin,Value\n"+rows)
	expect(t, format{}, "COD"+read, "", "time,Operator,COD\n"+rows)
	expect(t, format{}, "Value|01-31 10:00 0|01-31 10:01 1|01-31 10:02 2|01-31 10:03 3", "rows with true, false",
		"time,Value,Good\n"+series(start, time.Minute, 4, time.DateTime, func(i int) string { return fmt.Sprint(",", i, ",", i%2 == 0) }))
}

func TestAUnitRowAboveTheNames(t *testing.T) {
	expect(t, format{}, "Q [l/s],T [°C]|01-31 10:00 1 2", "", ",l/s,°C\ntime,Q,T\n2024-01-31 10:00,1,2\n")
}

func TestAUnitBesideEachValue(t *testing.T) {
	expect(t, format{}, "LF [µS/cm],T [°C]|01-31 10:00 1999 20|01-31 10:05 2500 21|01-31 10:10 NaN 22", `1 cell converted|such as "mV" in column "LF"`,
		"time;LF;Unit;T;Unit2\n2024-01-31 10:00;1999;µS/cm;20;°C\n2024-01-31 10:05;2,5;mS/cm;21;°C\n2024-01-31 10:10;3;mV;22;°C\n")
}

func TestLabSheetsAsTheyAreKept(t *testing.T) {
	for content, want := range map[string]string{
		"time;;COD;;NH4\n31.01.2024 08:00;<;15;;3\n31.01.2024 09:00;;200;>;50\n":               "01-31 08:00 0s below15 3|01-31 09:00 0s 200 above50",
		"time,COD,Flag,NH4\n2024-01-31 08:00,15,<,3\n":                                         "01-31 08:00 0s below15 3",
		"time,NO2,COD\n2024-01-31 08:00,<,15\n":                                                "01-31 08:00 0s belowNaN 15",
		"time,COD,NH4 sign,NH4\n2024-01-31 08:00,15,<,3\n":                                     "01-31 08:00 0s 15 below3",
		"time,Analyte,Result,Qualifier\n2024-01-31 08:00,COD,15,U\n2024-01-31 08:00,NH4,3,J\n": "01-31 08:00 0s below15 3",
		"Datum;Zeit;CSB\n31.01.2024;08:00-10:00;1\n;22:00-00:00;2\n":                           "01-31 08:00 2h 1|01-31 22:00 2h 2",
		"Probe;CSB\n31.01.2024 08:00-10:00;1\n31.01.2024 14:00 bis 16:00 Uhr;2\n":              "01-31 08:00 2h 1|01-31 14:00 2h 2",
		"time,COD\n2024-01-31 08:00 – 08:00,1\n":                                               "01-31 08:00 24h 1",
		"time,COD\n2024-01-31 02:00-05:00,1\n2024-07-31 02:00-04:00,2\n":                       "01-31 07:00 0s 1|07-31 06:00 0s 2",
	} {
		lab, _, err := tables.ReadLab(t.Context(), save(t, content), format{}, sampling{})
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if got := showLab(lab); got != want {
			t.Errorf("%q\ngot  %s\nwant %s", content, got, want)
		}
	}
}

func TestASignFarDownASheet(t *testing.T) {
	rows := series(start, time.Hour, 200, time.DateTime, func(int) string { return ",,20.5" })
	lab, _, err := tables.ReadLab(t.Context(), save(t, "time,,COD\n"+rows+"2024-03-01 08:00,<,15.5\n"), format{}, sampling{})
	if err != nil {
		t.Fatal(err)
	}
	if got := showLab(lab); !strings.HasSuffix(got, " below15.5") {
		t.Error(got[len(got)-60:])
	}
}

func TestFurtherFormsOfTimes(t *testing.T) {
	for _, content := range []string{
		"Date,Time,AM/PM,a\n1/31/2024,12:00,AM,1\n1/31/2024,1:00,PM,2\n",
		"Date,Time,a\n2024-01-31,1899-12-30 00:00:00,1\n2024-01-31,1899-12-30 13:00:00,2\n",
		"Date,Time,a\n2024-01-31,1900-01-01 00:00:00,1\n2024-01-31,1900-01-01 13:00:00,2\n",
		"Datum;Uhrzeit;a\n31.01.2024;00.00.00;1\n31.01.2024;13.00.00;2\n",
		"time,a\n1/31/2024 12 AM,1\n1/31/2024 1pm,2\n",
		"Datum;a\n2024013100;1\n2024013113;2\n",
		"time,a\nWed Jan 31 00:00:00 2024,1\nWed Jan 31 14:00:00 CET 2024,2\n",
		"time,a\n31.01.2024 00:00:00:000,1\n2024-01-31T14:00+01:00[Europe/Berlin],2\n",
		"Local time,UTC time,a\n2024-01-31 01:00,2024-01-31 00:00,1\n2024-01-31 14:00,2024-01-31 13:00,2\n",
		"Installed,time,a\n2020-01-01 08:00,2024-01-31 00:00,1\n2020-01-01 08:00,2024-01-31 13:00,2\n",
		"31.01.2024 15:22;Logger;4711\ntime;a;Status\n31.01.2024 00:00;1;0\n31.01.2024 13:00;2;0\n",
	} {
		expect(t, format{}, "a|01-31 00:00 1|01-31 13:00 2", "", content)
	}
}

func TestFindingsAboutRows(t *testing.T) {
	const two, read = "2024-01-31 10:00,1\n2024-01-31 10:05,2\n", "a|01-31 10:00 1|01-31 10:05 2"
	expect(t, format{}, read, `skipped 4 lines of text among the data, first "Sum"`, "time,a\n"+two+"Sum,3\nMean,1.5\nMin,1\nMax,2\n")
	expect(t, format{}, read, `first "Resolution"`, "Label,a\nResolution,0.1\nDigits,0\n"+two)
	expect(t, format{}, read, `because "CDT" does not fix their offset`, "Time (CDT),a\n"+two)
	expect(t, format{}, read, `1 row without a date got that of the row above|skipped 1 broken row`, "Date,Time,a\n2024-01-31,10:00,1\n,10:05,2\n,09:00,3\n")
	expect(t, format{}, "a|03-13 00:00 1|12-03 00:00 1", "may have swapped", dated("03/12/2024", "13-03-2024"))
	expect(t, format{}, "a|01-31 10:00 NaN|01-31 10:05 NaN", "", "time,a\n2024-01-31 10:00,-7999\n2024-01-31 10:05,-32768\n")
}

func TestALastLineThatEndsInsideANumber(t *testing.T) {
	const rows = "time,a\n2024-01-31 10:00,10.25\n2024-01-31 10:05,10.35\n2024-01-31 10:10,10.5"
	const read = "a|01-31 10:00 10.25|01-31 10:05 10.35|01-31 10:10 10.5"
	expect(t, format{}, read, `a.csv:5: skipped 1 broken row, first here: the file ends inside the number "1"`, rows+"0\n2024-01-31 10:15,1")
	expect(t, format{}, read+"|01-31 10:15 1", "", rows+"0\n2024-01-31 10:15,1.00")
	expect(t, format{}, read+"|01-31 10:15 1", "", rows+"\n2024-01-31 10:15,1")
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"Date,Hour,a\n2024-01-31,0,1\n2024-01-31,100,2\n":                                    `in column "Hour" is no known time of day`,
		"Time [s],a\n36000,1\n36060,2\n":                                                     "set time_layout",
		"time,a\n2401311000,1\n":                                                             "set time_layout",
		"nm,2024-01-31 10:00,2024-01-31 10:05\n200,1.1,1.2\n205,1,2\n":                       "a.csv:1: the times run across",
		"time,a\n2024-01-31 08:00-10:00,1\n2024-01-31 10:00-12:00,2\n":                       "a.csv:3:|could be a period or a time with an offset",
		",in,out\ntime,a,a\n2024-01-31 10:00,5,3\n,out,in\ntime,a,a\n2024-01-31 10:05,3,5\n": "a.csv:4: the header changes",
	} {
		_, _, err := tables.Read(t.Context(), save(t, content), format{})
		expectError(t, err, want)
	}
}

func TestTheRepeatedHourInTwoFilesCutAnywhere(t *testing.T) {
	for _, step := range []time.Duration{30 * time.Minute, time.Hour} {
		lines, from := autumnLines(t, step, "")
		for _, c := range []struct {
			newestFirst bool
			overlap     int
		}{{false, 0}, {true, 0}, {false, 1}, {true, 1}} {
			for cut := 2; cut < len(lines)-2; cut++ {
				var files []string
				for _, part := range [][]string{lines[cut:], lines[:cut+c.overlap]} {
					if part = slices.Clone(part); c.newestFirst {
						slices.Reverse(part)
					}
					files = append(files, "time,a\n"+strings.Join(part, ""))
				}
				readings, summary := read(t, save(t, files...), berlin)
				ok := len(readings.Times) == len(lines) && len(summary.Warnings) == 0
				for i, at := range readings.Times {
					ok = ok && at.Equal(from.Add(time.Duration(i)*step)) && readings.Rows[i][0] == float64(i)
				}
				if !ok {
					t.Errorf("%s, %+v, cut at %d: %s %q", step, c, cut, show(readings), summary.Warnings)
				}
			}
		}
	}
}

func TestTheColumnOfTagsAmongSeveral(t *testing.T) {
	const at = "\n2024-01-31 10:00,"
	expect(t, format{}, "CZV [mg/l],NH4 [mg(N)/l]|01-31 10:00 500 30", "", "time,Grootheid,Parameter.code,Numeriekewaarde,Eenheid.code"+at+"CONCTTE,CZV,500,mg/l"+at+"CONCTTE,NH4,30,mg(N)/l"+
		at+"CONCTTE,CZV,500,mg/l")
	expect(t, format{}, "Value [mg/l],Value_6 [°C]|01-31 10:00 30 12", "", "time,Channel,Value,Unit,Channel,Value,Unit"+at+"NH4,30,mg/l,Temp,12,°C")
	readings, _ := read(t, save(t, "time,ValueID,RealValue"+at+"254,1"+at+"300,2"), format{})
	if c := readings.Channels; len(c) != 2 || c[0].Name != "254" || c[0].Spectrum != "" {
		t.Error(c)
	}
	_, _, err := tables.Read(t.Context(), save(t, "time,Tag,Value,Unit"+at+"COD,500,mg/l"+at+"COD,2000,kg/d"), format{})
	expectError(t, err, `"COD" comes both in mg/l and in kg/d|set where`)
}

func TestRowsOfSeveralProbesGiveAWarning(t *testing.T) {
	expect(t, format{}, "NH4|01-31 10:00 30|01-31 10:01 1|01-31 10:02 31", `rows with S01, S02 in column "Sensor"`,
		"time,Sensor,NH4\n2024-01-31 10:00,S01,30\n2024-01-31 10:01,S02,1\n2024-01-31 10:02,S01,31\n")
}

func TestAPlaceholderWithAThousandsSeparator(t *testing.T) {
	expect(t, format{Missing: []datasets.Cell{"9999"}}, "a|01-31 10:00 1.5|01-31 10:05 NaN|01-31 10:10 NaN", "",
		"time;a\n2024-01-31 10:00;1,5\n2024-01-31 10:05;-9.999\n2024-01-31 10:10;9.999\n")
}
