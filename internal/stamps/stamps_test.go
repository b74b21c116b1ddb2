package stamps_test

import (
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/stamps"
)

func inUTC(stamp stamps.Stamp) time.Time {
	wall, ok := stamp.Wall(stamps.DMY)
	if !ok {
		wall, _ = stamp.Wall(stamps.MDY)
	}
	return wall.Add(-stamp.Offset)
}

func TestParse(t *testing.T) {
	for want, texts := range map[string][]string{
		"2024-01-31T14:05:00Z": {
			"31.01.2024 14:05", "2024.01.31  14:05:00", "1/31/2024 2:05 PM", "1/31/24 2:05\u202fp.m.", "31-01-24 14:05", "31. 1. 2024, 14.05 Uhr",
			"31-JAN-2024 14:05", "Wed, 31 Jan 2024 15:05:00 +0100", "January 31, 2024 14:05", "31 janvier 2024 14h05", "14:05 31/01/2024",
			"20240131T140500Z", "2024-01-31_14-05-00", "2024-01-31 15:05:00 CET", "2024-01-31 10:05:00-04", "2024-01-31 16:05 UTC+2", "31Jan2024:14:05:00",
		},
		"2024-02-01T00:00:00Z":    {"31.01.2024 24:00", "2024-02-01", "Feb 1, 2024 12:00 AM"},
		"1999-12-31T23:59:59.25Z": {"31/12/99 23:59:59,25", "1999-12-31T23:59:59.250000000000Z"},
	} {
		for _, text := range texts {
			if stamp, ok := stamps.Parse([]byte(text)); !ok || inUTC(stamp).Format(time.RFC3339Nano) != want {
				t.Errorf("%q is %v (%v), want %s", text, inUTC(stamp), ok, want)
			}
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{
		"2020.10.18  23::", "2024-01-31 10:0", "2024-01-31 24:01", "2024-02-30", "31.31.2024", "1/31/2024 13:05 PM", "2024-01-31 10:05 -2", "2024-01-31T10:05Z -3",
		"2024-01-31 10:05 IST", "20240131", "1.234.567", "10:05", "9999-01-01", "2024-01-31 05:30.5",
	} {
		if _, ok := stamps.Parse([]byte(text)); ok {
			t.Errorf("%q was read", text)
		}
	}
}

func TestInstants(t *testing.T) {
	zone, _ := datasets.LoadZone("Australia/Lord_Howe") // its clocks move by half an hour
	early, late, ok := stamps.Instants(time.Date(2024, 4, 7, 1, 45, 0, 0, time.UTC), zone)
	if !ok || late.Sub(early) != 30*time.Minute || early.Format("15:04") != "01:45" || late.Format("15:04") != "01:45" {
		t.Error(early, late, ok)
	}
	if _, _, ok := stamps.Instants(time.Date(2024, 10, 6, 2, 15, 0, 0, time.UTC), zone); ok {
		t.Error("a skipped time exists")
	}
}

// FuzzParse wants the moment that package time reads, wherever both read one.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2024-01-31T10:00:00.5+01:00", "3/4/24 2:05 PM", "Wed, 31 Jan 2024", "45322.5", "D-1/3/90", "31.01.-01.02.2024", "1/2/24 8:00 to 1/3/24 8:00"} {
		f.Add(seed, "D-%d/%m/%y")
		f.Add(seed, "days since 2024-01-01")
	}
	f.Fuzz(func(t *testing.T, text, name string) {
		if layout, err := stamps.NewLayout(name); err == nil {
			if stamp, ok := layout.Parse([]byte(text)); ok && (stamp.Clock < 0 || stamp.Clock > 24*time.Hour) {
				t.Errorf("%q in %q is %v", text, name, stamp)
			}
		}
		stamp, ok := stamps.Parse([]byte(text))
		if want, err := time.Parse(time.RFC3339, text); ok && err == nil && !inUTC(stamp).Equal(want) {
			t.Errorf("%q is %v", text, inUTC(stamp))
		}
		if ok {
			var dates stamps.Dates
			dates.Add(stamp.Date, "a.csv", 1, []byte(text))
			if verdict := dates.Decide(); stamp.Date.Open() && verdict.Order == "" {
				t.Errorf("%q has no order", text)
			}
		}
	})
}
