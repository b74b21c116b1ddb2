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

// clockDates are what spreadsheets and data frames put before a time of day that has no date.
var clockDates = [...]string{"1899-12-30", "1899-12-31", "1900-01-01", "1970-01-01", "30.12.1899", "12/30/1899", "30/12/1899"}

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
	if stamp, ok := clockFirst(scanner{text: text}); ok {
		return stamp, true
	}
	if stamp, ok := shortenedDays(scanner{text: text}); ok {
		return stamp, true
	}
	return yearAfterClock(scanner{text: text})
}

// ParseClock reads a time of day, such as "14:05", "2:05 PM" or "14.05.00", or a period such as "08:00-10:00".
func ParseClock(text []byte) (Stamp, bool) {
	for _, origin := range clockDates {
		if len(text) > len(origin) && string(text[:len(origin)]) == origin {
			text = text[len(origin)+1:]
		}
	}
	s, marks := scanner{text: text}, ":hHu"
	if stamp, ok := s.span(true); ok {
		return stamp, true
	}
	dotted := bytes.Count(text, []byte(".")) == 2 || bytes.HasSuffix(text, []byte("Uhr")) || bytes.HasSuffix(text, []byte("uur")) // "8.30" alone is a number
	if dotted && bytes.IndexByte(text, ':') < 0 {
		marks = "."
	}
	stamp, ok := s.clock(marks)
	return stamp, ok && s.done()
}

// ParseHour reads a whole hour from 0 to 24, such as "8", "08h" or "8 Uhr", or a period such as "8-10".
func ParseHour(text []byte) (stamp Stamp, ok bool) {
	s := scanner{text: text}
	stamp.Clock, ok = s.wholeHour()
	stamp.HasClock = true
	if ok && s.until() {
		var end time.Duration
		end, ok = s.wholeHour()
		stamp.Span = spanOfClocks(stamp.Clock, end)
	}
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
	if days, ok := s.untilDate(Stamp{Date: date}); ok { // "31.01.24 - 01.02.24" is no date with the time 01:02:24
		return days, true
	}
	if s.take("Tt _,-:/") == 0 {
		return Stamp{}, false
	}
	s.skip(" ,-")
	if stamp, ok := s.span(date.Open()); ok {
		stamp.Date = date
		return stamp, true
	}
	stamp, ok := s.clock(afterDate)
	stamp.Date = date
	if ok && !s.done() && !stamp.HasOffset {
		return s.untilDate(stamp)
	}
	zoneName := stamp.HasOffset && s.take("[") != 0 && s.text[len(s.text)-1] == ']' // "+01:00[Europe/Berlin]"
	return stamp, ok && (s.done() || zoneName)
}

// dateAndHour reads "2024-01-31 10", "2024-01-31T10Z" and "31.01.2024 10 Uhr".
func dateAndHour(s scanner) (Stamp, bool) {
	date, ok := s.date()
	if !ok || s.take(" T") == 0 {
		return Stamp{}, false
	}
	s.skip(" ")
	stamp := Stamp{Date: date, HasClock: true}
	stamp.Clock, ok = s.wholeHour()
	stamp.Offset, stamp.HasOffset = s.offset()
	return stamp, ok && s.done() && stamp.Offset >= 0 // "08-10" is rather a period than an offset
}

// yearAfterClock reads "Wed Jan 31 10:00:00 CET 2024", as C and Java print a time.
func yearAfterClock(s scanner) (Stamp, bool) {
	if weekdays[s.word()] == 0 {
		return Stamp{}, false
	}
	s.skip(" ")
	month := months[s.word()]
	s.skip(" ")
	n, nn := s.number()
	s.skip(" ")
	stamp, ok := s.clock(":")
	s.skip(" ")
	year, ny := s.number()
	stamp.Date = Date{parts: [3]int16{int16(year), int16(month), int16(n)}}
	return stamp, ok && nn <= 2 && ny == 4 && s.done() && stamp.Date.possible()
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
	date := Date{parts: [3]int16{int16(a), int16(b), int16(c)}, mark: mark}
	switch {
	case na == 4 && (nc == 1 || nc == 2):
		date.mark = 0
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
