package datasets_test

import (
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

func minutes(offsets ...int) (times []time.Time) {
	for _, offset := range offsets {
		times = append(times, time.Unix(60*int64(offset), 0))
	}
	return times
}

func TestDurationsReadAndWrite(t *testing.T) {
	for text, want := range map[string]string{"90s": "1m30s", "3 min": "3m", "2h": "2h", "2h30m": "2h30m", "1.5d": "36h", "10m": "10m", "0": "0s"} {
		var d datasets.Duration
		err := d.UnmarshalText([]byte(text))
		if written, _ := d.MarshalText(); err != nil || string(written) != want {
			t.Errorf("%q is %s (%v), want %s", text, written, err, want)
		}
	}
	for _, text := range []string{"", "2", "d", "NaNd", "1e9d", "2 weeks"} {
		if new(datasets.Duration).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q was read", text)
		}
	}
}

func TestUsualInterval(t *testing.T) {
	for _, c := range []struct {
		times   []time.Time
		usual   time.Duration
		regular bool
	}{
		{minutes(0), 0, false},
		{minutes(0, 2, 4, 6, 8, 500), 2 * time.Minute, true},
		{minutes(0, 2, 4, 6, 500), 2 * time.Minute, false},
	} {
		if usual, regular := datasets.UsualInterval(c.times); usual != c.usual || regular != c.regular {
			t.Errorf("%d times: %v, %v", len(c.times), usual, regular)
		}
	}
}

func TestLoadZone(t *testing.T) {
	for name, want := range map[string]string{"": "Z", "Europe/Berlin": "+02:00", "+01:00": "+01:00", "-0430": "-04:30"} {
		zone, err := datasets.LoadZone(name)
		if err != nil || time.Date(2024, 7, 1, 0, 0, 0, 0, zone).Format("Z07:00") != want {
			t.Errorf("%q: %v, %v", name, zone, err)
		}
	}
	for _, name := range []string{"Local", "Europe/Berln", "+1h"} {
		if _, err := datasets.LoadZone(name); err == nil {
			t.Errorf("%q was loaded", name)
		}
	}
}

func TestEndsAreExcluded(t *testing.T) {
	times := minutes(0, 1, 2)
	if period := (datasets.Period{Start: times[0], End: times[2]}); !period.Contains(times[0]) || period.Contains(times[2]) {
		t.Error("a period holds its start and not its end")
	}
	readings := datasets.Readings{Times: times, Rows: [][]float64{{1}, {2}, {3}}}
	before := readings.Before(times[2])
	before.Rows = append(before.Rows, []float64{9})
	if len(before.Times) != 2 || readings.Rows[2][0] != 3 {
		t.Error(before, readings)
	}
}

func TestNames(t *testing.T) {
	lab := datasets.Lab{Columns: []datasets.Channel{datasets.WavelengthChannel("outlet", 202.5)}}
	if lab.Index("outlet.202.5") != 0 || lab.Index("202.5") != -1 {
		t.Error(lab.Columns)
	}
	if a, b := (datasets.Place{File: "lab.csv", Line: 14}), (datasets.Place{File: "lab.csv"}); a.String() != "lab.csv:14" || b.String() != "lab.csv" {
		t.Error(a, b)
	}
}
