package job

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
)

// Numbers is one number or a list of them.
type Numbers []float64

// UnmarshalTOML reads a number or a list. Anything else becomes NaN, which the
// checks then refuse with its line.
func (n *Numbers) UnmarshalTOML(raw []byte) error {
	text := strings.TrimSpace(string(raw))
	if !strings.HasPrefix(text, "[") {
		text = "[" + text + "]"
	}
	var document struct{ Values []float64 }
	if toml.Unmarshal([]byte("values = "+text), &document) != nil {
		document.Values = []float64{math.NaN()}
	}
	*n = document.Values
	return nil
}

// Stamp is a date or a time, with or without quotes. It is kept as text because
// its zone is the job's, which may come later in the file.
type Stamp struct{ text string }

// UnmarshalTOML takes the value as it is written.
func (s *Stamp) UnmarshalTOML(raw []byte) error {
	return s.UnmarshalText([]byte(strings.Trim(string(raw), `"' `)))
}

// UnmarshalText takes the text as it is.
func (s *Stamp) UnmarshalText(text []byte) error {
	s.text = string(text)
	return nil
}

// MarshalText returns the text.
func (s Stamp) MarshalText() ([]byte, error) { return []byte(s.text), nil }

// String returns the text.
func (s Stamp) String() string { return s.text }

// Share returns the value where it is a plain number.
func (s Stamp) Share() (float64, bool) {
	share, err := strconv.ParseFloat(s.text, 64)
	return share, err == nil
}

// Time returns the time, in that zone unless it has an offset of its own.
func (s Stamp) Time(zone *time.Location) (time.Time, error) {
	text := strings.Replace(s.text, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.ParseInLocation(layout, text, zone); err == nil {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf(`%q is not a time; write it as "2024-05-31" or "2024-05-31 14:00"`, s.text)
}
