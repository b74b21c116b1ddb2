package hours

import (
	"fmt"
	"testing"
	"time"
)

func TestUnsampled(t *testing.T) {
	at := func(from, to time.Duration) Span { return Span{from * time.Hour, to * time.Hour} }
	for want, sampled := range map[string][]Span{
		"[16:30 to 06:30]":                {at(7, 7), at(12, 12), at(14, 16)},
		"[09:30 to 08:30]":                {at(9, 9)},
		"[02:30 to 21:30]":                {at(-2, 2)},
		"[12:30 to 23:15 00:15 to 11:30]": {at(12, 12), {-15 * time.Minute, -15 * time.Minute}},
	} {
		if got := Unsampled(sampled); fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	for name, sampled := range map[string][]Span{
		"every six hours": {at(0, 0), at(6, 6), at(12, 12), at(18, 18)}, "a week's composite": {at(8, 176)}, "no sample": nil,
	} {
		if got := Unsampled(sampled); got != nil {
			t.Errorf("%s: got %v, want no gap", name, got)
		}
	}
}

func TestASpanReachesOverMidnight(t *testing.T) {
	night := Span{From: 20 * time.Hour, To: 30 * time.Hour}
	for hour, want := range map[time.Duration]bool{20: false, 23: true, 0: true, 5: true, 6: false, 12: false} {
		if night.Contains(hour*time.Hour) != want {
			t.Errorf("hour %d: want %v", hour, want)
		}
	}
}
