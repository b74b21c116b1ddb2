package datasets

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Duration is a length of time that files write as "90s", "3m", "2h30m" or "7d".
type Duration time.Duration

// Std returns d as a time.Duration.
func (d Duration) Std() time.Duration { return time.Duration(d) }

// String returns the duration without zero parts: "2h", not "2h0m0s".
func (d Duration) String() string {
	text := d.Std().String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}

// MarshalText writes the duration as String does.
func (d Duration) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads Go's durations, "min" for minutes, and days of 24 hours as "d".
func (d *Duration) UnmarshalText(text []byte) error {
	compact := strings.NewReplacer(" ", "", "min", "m").Replace(string(text))
	if number, found := strings.CutSuffix(compact, "d"); found {
		if days, err := strconv.ParseFloat(number, 64); err == nil && !math.IsNaN(days) {
			compact = strconv.FormatFloat(24*days, 'f', -1, 64) + "h"
		}
	}
	parsed, err := time.ParseDuration(compact)
	if err != nil {
		return fmt.Errorf(`%q is not a duration; write it with a unit, as in "90s", "3m", "2h" or "7d"`, text)
	}
	*d = Duration(parsed)
	return nil
}
