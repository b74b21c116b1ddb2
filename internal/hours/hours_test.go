package hours

import (
	"fmt"
	"slices"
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

func TestStraysAndALongCompositeCloseNoGap(t *testing.T) {
	var office []Span
	for i := range 90 {
		at := time.Duration(8+i%3*4) * time.Hour
		office = append(office, Span{at, at})
	}
	night := func(hour time.Duration) Span { return Span{hour * time.Hour, hour * time.Hour} }
	for _, c := range []struct {
		more []Span
		want string
	}{
		{[]Span{{7 * time.Hour, 31 * time.Hour}}, "[16:30 to 07:30]"},
		{[]Span{night(21), night(2)}, "[16:30 to 07:30]"},
		{slices.Repeat([]Span{night(21), night(2)}, 3), "[]"},
	} {
		if got := Unsampled(slices.Concat(office, c.more)); fmt.Sprint(got) != c.want {
			t.Errorf("with %v: got %v, want %s", c.more, got, c.want)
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
