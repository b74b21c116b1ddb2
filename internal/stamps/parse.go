package stamps

import (
	"bytes"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
)

const (
	longestStamp = 64
	afterDate    = ":.-hHu" // after a date, a time may have any of these marks, or none
)

// Parse reads a date, with or without a time of day and an offset. Bare numbers are left to Layout.
func Parse(text []byte) (Stamp, bool) {
	if len(text) < 6 || len(text) > longestStamp {
		return Stamp{}, false
	}
	if _, kind := cells.ShortNumber(text); kind != cells.Text {
		return Stamp{}, false
	}
	if bytes.IndexByte(text, 0xa0) >= 0 || bytes.IndexByte(text, 0xaf) >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")), []byte("\u202f"), []byte(" "))
	}
	if stamp, ok := dateFirst(scanner{text: text}); ok {
		return stamp, true
	}
	return clockFirst(scanner{text: text})
}

// ParseClock reads a time of day, such as "14:05" or "2:05 PM".
func ParseClock(text []byte) (Stamp, bool) {
	s := scanner{text: text}
	stamp, ok := s.clock(":hHu")
	return stamp, ok && s.done()
}

// ParseOffset reads "UTC", "CET", "GMT-04:00" or "+01:00".
func ParseOffset(text string) (time.Duration, bool) {
	s := scanner{text: []byte(text)}
	offset, ok := s.offset()
	return offset, ok && s.done()
}

func dateFirst(s scanner) (Stamp, bool) {
	date, ok := s.date()
	if !ok || s.done() {
		return Stamp{Date: date}, ok
	}
	if s.take("Tt _,-:/") == 0 {
		return Stamp{}, false
	}
	s.skip(" ,-")
	stamp, ok := s.clock(afterDate)
	stamp.Date = date
	return stamp, ok && s.done()
}

func clockFirst(s scanner) (Stamp, bool) {
	stamp, ok := s.clock(":")
	if !ok || s.take(" ,") == 0 {
		return Stamp{}, false
	}
	s.skip(" ")
	stamp.Date, ok = s.date()
	return stamp, ok && s.done()
}

func (s *scanner) date() (Date, bool) {
	start := *s
	if weekdays[s.word()] > 0 {
		s.skip("., ")
		start = *s
	}
	*s = start
	date, ok := s.numericDate()
	if !ok {
		*s = start
		date, ok = s.namedDate()
	}
	if !ok {
		*s = start
		date, ok = s.compactDate()
	}
	return date, ok && date.possible()
}

func (s *scanner) numericDate() (Date, bool) {
	a, na := s.number()
	mark := s.take("-./_")
	s.take(" ")
	b, nb := s.number()
	if mark == 0 || s.take("-./_") != mark || nb == 0 || nb > 2 {
		return Date{}, false
	}
	s.take(" ")
	c, nc := s.number()
	date := Date{parts: [3]int16{int16(a), int16(b), int16(c)}, dotted: mark == '.'}
	switch {
	case na == 4 && (nc == 1 || nc == 2):
		date.dotted = false
	case na == 2 && nb == 2 && nc == 2:
		date.form = anyOrder
	case (na == 1 || na == 2) && (nc == 2 || nc == 4 && c >= firstYear):
		date.form = yearLast
	default:
		return Date{}, false
	}
	return date, true
}

// namedDate reads "31 Jan 2024", "31-JAN-24", "2024-Jan-31" and "January 31, 2024".
func (s *scanner) namedDate() (Date, bool) {
	const between = " .,-/"
	n, nn := s.number()
	s.skip(between)
	month := months[s.word()]
	s.skip(between)
	if nn == 0 {
		n, nn = s.number()
		s.skip(between)
	}
	year, ny := s.number()
	if nn == 4 {
		n, nn, year, ny = year, ny, n, nn
	}
	if ny == 2 {
		year = fullYear(year)
	}
	return Date{parts: [3]int16{int16(year), int16(month), int16(n)}}, month > 0 && (nn == 1 || nn == 2) && (ny == 2 || ny == 4)
}

// compactDate reads "20240131" where a time follows.
func (s *scanner) compactDate() (Date, bool) {
	n, digits := s.number()
	return Date{parts: [3]int16{int16(n / 1e4), int16(n / 100 % 100), int16(n % 100)}}, digits == 8 && !s.done()
}

// clock reads a time of day whose parts are separated by one of marks, and what may follow it.
func (s *scanner) clock(marks string) (Stamp, bool) {
	hour, minute, second, ok := s.clockParts(marks)
	if !ok || minute > 59 || second > 59 {
		return Stamp{}, false
	}
	rest := time.Duration(minute*60+second)*time.Second + s.fraction()
	hour, ok = s.halfDay(hour)
	stamp := Stamp{Clock: time.Duration(hour)*time.Hour + rest, HasClock: true}
	stamp.Offset, stamp.HasOffset = s.offset()
	return stamp, ok && stamp.Clock <= day
}

func (s *scanner) clockParts(marks string) (hour, minute, second int, ok bool) {
	hour, digits := s.number()
	switch {
	case digits == 4 && marks == afterDate:
		return hour / 100, hour % 100, 0, true
	case digits == 6 && marks == afterDate:
		return hour / 1e4, hour / 100 % 100, hour % 100, true
	case digits == 0 || digits > 2:
		return 0, 0, 0, false
	}
	mark := s.take(marks)
	if minute, ok = s.fixed(2); mark == 0 || !ok {
		return 0, 0, 0, false
	}
	if !s.done() && s.text[s.at] == mark {
		s.at++
		second, ok = s.fixed(2)
		return hour, minute, second, ok
	}
	return hour, minute, 0, s.done() || s.text[s.at] != '.' // "10:05.5" is minutes and seconds, as a spreadsheet cuts them
}

func (s *scanner) fraction() time.Duration {
	before := *s
	if s.take(".,") == 0 {
		return 0
	}
	value, digits := s.number()
	if digits == 0 {
		*s = before
	}
	for ; digits < 9; digits++ {
		value *= 10
	}
	return time.Duration(value)
}

func (s *scanner) halfDay(hour int) (int, bool) {
	before := *s
	s.skip(" ")
	word := s.word()
	if (word == "a" || word == "p") && s.take(".") != 0 {
		word += s.word()
		s.take(".")
	}
	switch word {
	case "am":
		return hour % 12, hour <= 12
	case "pm":
		return hour%12 + 12, hour >= 1 && hour <= 12
	case "uhr", "uur", "h":
	default:
		*s = before
	}
	return hour, true
}

// offset reads a zone if one follows, and otherwise stays where it is.
func (s *scanner) offset() (time.Duration, bool) {
	before := *s
	s.skip(" ")
	word := s.word()
	hours, named := zoneHours[word]
	afterName := *s
	s.skip(" ")
	sign := s.at
	offset, ok := s.signedOffset()
	numberLike := word == "" && sign > 0 && s.text[sign-1] == ' ' && s.at-sign < len("+0100") // "10:05 -2" is a time and a value
	if ok && !numberLike && (word == "" || word == "utc" || word == "gmt") {
		afterOffset := *s
		s.skip(" ")
		if _, repeated := zoneHours[s.word()]; !repeated { // "+0100 CET"
			*s = afterOffset
		}
		return offset, true
	}
	if *s = before; named {
		*s = afterName
	}
	return time.Duration(hours) * time.Hour, named
}

func (s *scanner) signedOffset() (time.Duration, bool) {
	sign := s.take("+-")
	hours, digits := s.number()
	minutes, ok := 0, digits == 1 || digits == 2 || digits == 4
	if digits == 4 {
		hours, minutes = hours/100, hours%100
	} else if ok && s.take(":") != 0 {
		minutes, ok = s.fixed(2)
	}
	offset := time.Duration(hours*60+minutes) * time.Minute
	if sign == '-' {
		offset = -offset
	}
	return offset, ok && sign != 0 && hours <= 14 && minutes < 60
}
