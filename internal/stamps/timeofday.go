package stamps

import "time"

func (s *scanner) wholeHour() (time.Duration, bool) {
	hour, digits := s.number()
	hour, ok := s.halfDay(hour)
	return time.Duration(hour) * time.Hour, ok && (digits == 1 || digits == 2) && hour <= 24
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
	if s.halfDayFollows() { // "2 PM"
		return hour, 0, 0, true
	}
	mark := s.take(marks)
	if minute, ok = s.twoDigits(); mark == 0 || !ok {
		return 0, 0, 0, false
	}
	if !s.done() && s.text[s.at] == mark {
		s.at++
		second, ok = s.twoDigits()
		return hour, minute, second, ok
	}
	return hour, minute, 0, s.done() || s.text[s.at] != '.' // "10:05.5" is minutes and seconds, as a spreadsheet cuts them
}

func (s *scanner) fraction() time.Duration {
	before := *s
	mark := s.take(".,:")
	if mark == 0 {
		return 0
	}
	value, digits := s.number()
	if digits == 0 || mark == ':' && digits != 3 {
		*s = before
		return 0
	}
	for ; digits < 9; digits++ {
		value *= 10
	}
	return time.Duration(value)
}

func (s *scanner) halfDayFollows() bool {
	rest := *s
	rest.skip(" ")
	word := rest.word()
	return word == "am" || word == "pm"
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
		minutes, ok = s.twoDigits()
	}
	offset := time.Duration(hours*60+minutes) * time.Minute
	if sign == '-' {
		offset = -offset
	}
	return offset, ok && sign != 0 && hours <= 14 && minutes < 60
}
