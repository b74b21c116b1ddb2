package stamps

import "strings"

// scanner walks through a cell. Copying it saves its place.
type scanner struct {
	text []byte
	at   int
}

func (s *scanner) done() bool { return s.at == len(s.text) }

// number reads a run of digits and returns its length, which is 0 where there is none.
func (s *scanner) number() (value, digits int) {
	for ; !s.done() && s.text[s.at]-'0' <= 9; s.at++ {
		if digits++; digits <= 9 {
			value = value*10 + int(s.text[s.at]-'0')
		}
	}
	return value, digits
}

func (s *scanner) twoDigits() (value int, ok bool) {
	const n = 2
	part := scanner{text: s.text[s.at:min(s.at+n, len(s.text))]}
	value, digits := part.number()
	if digits != n {
		return 0, false
	}
	s.at += n
	return value, true
}

// take reads one of the bytes in set and returns it, or 0.
func (s *scanner) take(set string) byte {
	if s.done() || strings.IndexByte(set, s.text[s.at]) < 0 {
		return 0
	}
	s.at++
	return s.text[s.at-1]
}

func (s *scanner) skip(set string) {
	for !s.done() && strings.IndexByte(set, s.text[s.at]) >= 0 {
		s.at++
	}
}

// word reads a run of letters, in lower case.
func (s *scanner) word() string {
	start := s.at
	for !s.done() && (s.text[s.at]|0x20-'a' < 26 || s.text[s.at] >= 0x80) {
		s.at++
	}
	switch s.at - start {
	case 0:
		return ""
	case 1:
		if s.text[start] == 'Z' {
			return "z" // spares the usual case an allocation
		}
	}
	return strings.ToLower(string(s.text[start:s.at]))
}

// English, German, French and Dutch.
var months = index(
	"jan january januar jän jänner janv janvier januari",
	"feb february februar fév févr fevr février fevrier februari",
	"mar march mär märz mrz maerz mars mrt maart",
	"apr april avr avril",
	"may mai mei",
	"jun june juni juin",
	"jul july juli juil juillet",
	"aug august août aout augustus",
	"sep sept september septembre",
	"oct october okt oktober octobre",
	"nov november novembre",
	"dec december dez dezember déc décembre decembre",
)

var weekdays = index(`mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday
	mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag
	lun mer jeu ven sam dim lundi mardi mercredi jeudi vendredi samedi dimanche
	ma wo vr za zo maandag dinsdag woensdag donderdag vrijdag zaterdag zondag`)

// zoneHours holds the abbreviations that mean one offset everywhere.
var zoneHours = map[string]int{
	"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3,
	"edt": -4, "est": -5, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8,
}

// index numbers the words of each list from 1.
func index(lists ...string) map[string]int {
	numbers := map[string]int{}
	for i, list := range lists {
		for word := range strings.FieldsSeq(list) {
			numbers[word] = i + 1
		}
	}
	return numbers
}
