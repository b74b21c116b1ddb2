package stamps

import "time"

const longestSpan = 14 * day

// span reads the rest as "08:00 - 10:00" or "08:00 bis 10:00", and where tight also as
// "08:00-10:00", which after an ISO date is a time and an offset. It does not move the scanner.
func (s *scanner) span(tight bool) (Stamp, bool) {
	rest := *s
	from, ok := rest.hourAndMinute()
	if !ok {
		return Stamp{}, false
	}
	rest.skip(" ")
	if rest.take("-") != 0 {
		ok = rest.take(" ") != 0 || tight
	} else {
		ok = untilWords[rest.word()] > 0
	}
	rest.skip(" ")
	to, ended := rest.hourAndMinute()
	rest.skip(" ")
	if word := rest.word(); !ok || !ended || !rest.done() || word != "" && word != "uhr" && word != "uur" && word != "h" {
		return Stamp{}, false
	}
	return Stamp{Clock: from, Span: spanOfClocks(from, to), HasClock: true}, true
}

// spanOfClocks takes an end that is not after the start for that of the next day.
func spanOfClocks(from, to time.Duration) time.Duration {
	if to <= from {
		to += day
	}
	return to - from
}

// until reads a dash or a word such as "bis" with the spaces around it, and otherwise stays where it is.
func (s *scanner) until() bool {
	rest := *s
	rest.skip(" ")
	if rest.take("T") != 0 || rest.take("-") == 0 && untilWords[rest.word()] == 0 { // the T of ISO 8601 is spared an allocation
		return false
	}
	rest.skip(" ")
	*s = rest
	return true
}

var untilWords = index("– to bis à tot")

func (s *scanner) hourAndMinute() (time.Duration, bool) {
	hour, digits := s.number()
	mark := s.take(":")
	minute, ok := s.twoDigits()
	clock := time.Duration(hour*60+minute) * time.Minute
	return clock, ok && mark != 0 && (digits == 1 || digits == 2) && minute < 60 && clock <= day
}

// untilDate reads the rest as the end of "31.01.2024 - 01.02.2024", where both or neither may have a time of day. While the
// order of day and month is open, the shortest period counts: the other order turns days into months. It does not move the scanner.
func (s *scanner) untilDate(start Stamp) (Stamp, bool) {
	rest := *s
	if !rest.until() {
		return Stamp{}, false
	}
	end, ok := dateFirst(rest)
	if !ok || end.HasClock != start.HasClock || end.HasOffset || end.Span > 0 || end.Date.mark != start.Date.mark {
		return Stamp{}, false
	}
	for _, order := range [...]Order{DMY, MDY, YMD} {
		from, starts := start.Wall(order)
		to, ends := end.Wall(order)
		if span := to.Sub(from); starts && ends && span > 0 && (start.Span == 0 || span < start.Span) {
			start.Span = span
		}
	}
	return start, start.Span > 0 && start.Span <= longestSpan
}

// shortenedDays reads "30./31.01.2024" and "31.01.-01.02.2024", whose start lacks what it shares with the end.
func shortenedDays(s scanner) (Stamp, bool) {
	first, _ := s.number()
	if s.take(".") == 0 {
		return Stamp{}, false
	}
	month, digits := s.number()
	if digits > 0 && s.take(".") == 0 {
		return Stamp{}, false
	}
	if s.take("/") == 0 && !s.until() {
		return Stamp{}, false
	}
	last, ok := s.numericDate()
	end, exists := last.Midnight(DMY)
	for span := day; ok && exists && s.done() && last.mark == '.' && span <= longestSpan; span += day {
		if y, m, n := end.Add(-span).Date(); n == first && (digits == 0 || int(m) == month) {
			stamp := Stamp{Date: Date{parts: [3]int16{int16(y), int16(m), int16(n)}}, Span: span}
			return stamp, stamp.Date.possible()
		}
	}
	return Stamp{}, false
}
