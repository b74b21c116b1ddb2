package tables_test

import (
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets/tables"
)

func TestHoursWithoutMinutes(t *testing.T) {
	for _, content := range []string{
		"time,a\n2024-01-31 09,1.5\n2024-01-31 24,2\n",
		"time,a\n2024-01-31T09Z,1.5\n2024-02-01T00Z,2\n",
		"Zeit;a\n31.01.2024 9 Uhr;1,5\n31.01.2024 24 Uhr;2\n",
		"Date,Hour,a\n2024-01-31,9,1.5\n2024-02-01,0,2\n",
		"Hour,Date,a\n9,2024-01-31,1.5\n24,2024-01-31,2\n",
		"Datum;Std;a\n31.01.2024;9;1,5\n31.01.2024;24;2\n",
		"Date;Heure;a\n31/01/2024;09h;1,5\n31/01/2024;24h;2\n",
		"YYYYMMDD,HH,a\n20240131,9,1.5\n20240131,24,2\n",
		"Year,Month,Day,Hour,a\n2024,1,31,9,1.5\n2024,2,1,0,2\n",
	} {
		expect(t, format{}, "a|01-31 09:00 1.5|02-01 00:00 2", "", content)
	}
}

func TestTheHeaderTellsAnHourFromADecimalComma(t *testing.T) {
	const rows = "2024-01-30 10,5\n2024-01-31 11,5\n"
	expect(t, format{}, "a|01-30 10:00 5|01-31 11:00 5", "", "time,a\n"+rows)
	expect(t, format{}, "a|01-30 00:00 10.5|01-31 00:00 11.5", "", "time a\n"+rows)
}

func TestAnHourAloneAmongWholeStampsIsBroken(t *testing.T) {
	expect(t, format{}, "a|01-31 10:05 1|01-31 10:10 1|01-31 10:15 1", `"2024-01-31 1" is not a time`,
		dated("2024-01-31 10:05", "2024-01-31 10:10", "2024-01-31 10:15", "2024-01-31 1"))
}

func TestMinutesInAColumnOfTheirOwn(t *testing.T) {
	const want = "a|01-31 00:05 1|01-31 00:30 2"
	expect(t, format{}, want, "", "Date,Hour,Minute,a\n2024-01-31,0,5,1\n2024-01-31,0,30,2\n")
	expect(t, format{}, want, "", "Year,Month,Day,Time,a\n2024,1,31,00:05,1\n2024,1,31,00:30,2\n")
	expect(t, format{}, want, "", "Tag;Monat;Jahr;Stunde;Minute;a\n31;1;2024;0;5;1\n31;1;2024;0;30;2\n")
	expect(t, format{}, "Hour|01-31 10:05 10|01-31 10:30 10", "", "Date,Hour,Time\n2024-01-31,10,10:05\n2024-01-31,10,10:30\n")
	expect(t, format{}, "Min|01-31 10:00 1.5|01-31 11:00 2", "", "Date,Hour,Min\n2024-01-31,10,1.5\n2024-01-31,11,2\n")
}

func TestSmallWholeNumbersThatAreNoHours(t *testing.T) {
	expect(t, format{}, "h|01-30 00:00 3|01-31 00:00 4", "", "Date,h\n2024-01-30,3\n2024-01-31,4\n")
	for content, want := range map[string]string{
		"time a\n2024-01-31 10 1.5\n2024-01-31 11 2.5\n":      `a.csv:2: "10" after the date could be an hour|set columns`,
		"2024-01-31 10,1\n2024-01-31 11,2\n":                  `"10,1" after the date could be an hour and a value|set separator`,
		"time;a\n31.01.2024 10-12;1\n31.01.2024 22-00;2\n":    "could be a period or a time",
		"Date,Time [min],a\n2024-01-31,0,1\n2024-01-31,5,2\n": "is no known time of day",
		"Date,Hour,a\n2024-01-30,24,1\n2024-01-31,24,2\n":     "is no known time of day",
	} {
		_, _, err := tables.Read(t.Context(), save(t, content), format{})
		expectError(t, err, want)
	}
}

func TestHoursAndMinutesAsOneNumber(t *testing.T) {
	expect(t, format{TimeColumn: "Date+Time", TimeLayout: "%Y-%m-%d %H%M"}, "a|01-31 00:05 1|01-31 01:30 2|01-31 13:00 3", "",
		"Date,Time,a\n2024-01-31,5,1\n2024-01-31,130,2\n2024-01-31,1300,3\n")
}

func TestHoursUnderAnUnknownHeading(t *testing.T) {
	content := "Date,HE,a\n" + series(start, time.Hour, 14, "2006-01-02,15", func(int) string { return ",1.5" })
	_, _, err := tables.Read(t.Context(), save(t, content), format{})
	expectError(t, err, `set time_column = "Date+HE" or "Date"`)
	if readings, _ := read(t, save(t, content), format{TimeColumn: "Date+HE"}); !strings.HasSuffix(show(readings), "|01-31 22:00 1.5|01-31 23:00 1.5") {
		t.Error(show(readings))
	}
}

func TestManyTimesOfDayUnderAnUnknownHeading(t *testing.T) {
	content := "Date,a,Clk\n" + series(start, time.Minute, 6, "2006-01-02,7,15:04", func(int) string { return "" })
	if readings, _ := read(t, save(t, content), format{}); !strings.HasSuffix(show(readings), "|01-31 10:05 7") {
		t.Error(show(readings))
	}
}
