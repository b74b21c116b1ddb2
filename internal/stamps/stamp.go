// Package stamps reads dates and times as loggers and people write them, settles
// the order of day and month, and places wall-clock times in a zone.
package stamps

import (
	"time"
)

const (
	day       = 24 * time.Hour
	firstYear = 1900
	lastYear  = 2260 // nanoseconds since 1970 fit an int64 until 2262
)

// Order is the order of the parts of a date.
type Order string

// The orders.
const (
	DMY Order = "dmy"
	MDY Order = "mdy"
	YMD Order = "ymd"
)

// Date is three numbers as they were written.
type Date struct {
	parts [3]int16
	form  form
	mark  byte // between the parts of an open date
}

type form uint8

const (
	settled  form = iota // year, month, day
	yearLast             // 03/04/2024 or 3/4/24
	anyOrder             // 03/04/24
)

// Open reports whether the order of the date's parts is still to be settled.
func (d Date) Open() bool { return d.form != settled }

// Midnight returns the start of the day as if in UTC, and whether the date exists in that order.
func (d Date) Midnight(order Order) (time.Time, bool) {
	y, m, n := int(d.parts[0]), int(d.parts[1]), int(d.parts[2])
	switch {
	case d.form == settled:
	case order == MDY:
		m, n, y = y, m, n
	case order != YMD:
		n, y = y, n
	case d.form == yearLast && n > 31:
		return time.Time{}, false
	}
	if d.form != settled {
		y = fullYear(y)
	}
	t := time.Date(y, time.Month(m), n, 0, 0, 0, 0, time.UTC)
	return t, y >= firstYear && y <= lastYear && m >= 1 && m <= 12 && n <= 31 && t.Day() == n
}

// fullYear reads 69 to 99 as the last century, as POSIX does.
func fullYear(year int) int {
	switch {
	case year < 69:
		return 2000 + year
	case year < 100:
		return 1900 + year
	}
	return year
}

// Stamp is a date and time whose order of day and month, and whose zone, may still be open.
type Stamp struct {
	Date      Date
	Clock     time.Duration // since midnight; up to 24 h
	Offset    time.Duration // east of UTC
	Span      time.Duration // of a period written in one cell, such as "08:00-10:00"
	HasClock  bool
	HasOffset bool
}

// Wall returns the time on the wall clock as if in UTC, and whether the date exists in that order.
func (s Stamp) Wall(order Order) (time.Time, bool) {
	midnight, ok := s.Date.Midnight(order)
	return midnight.Add(s.Clock), ok
}

// At returns the stamp with the time of day of another.
func (s Stamp) At(clock Stamp) Stamp {
	clock.Date = s.Date
	return clock
}

// fromWall returns the stamp of the wall-clock time that t shows.
func fromWall(t time.Time) (Stamp, bool) {
	y, m, d := t.Date()
	hour, minute, second := t.Clock()
	clock := time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(t.Nanosecond())
	date := Date{parts: [3]int16{int16(y), int16(m), int16(d)}}
	return Stamp{Date: date, Clock: clock, HasClock: true}, y >= firstYear && y <= lastYear
}

func (d Date) possible() bool {
	for _, order := range [...]Order{DMY, MDY, YMD} {
		if _, ok := d.Midnight(order); ok {
			return true
		}
	}
	return false
}
