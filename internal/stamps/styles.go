package stamps

// Styles notices the work of a spreadsheet that expected the other order: it swaps day and
// month in the dates up to the 12th, and leaves the later ones as they were written. The zero value is ready to use.
type Styles struct {
	early, late [256]bool // by the mark between the parts
}

// Add takes note of a date.
func (s *Styles) Add(date Date) {
	a, b := date.parts[0], date.parts[1]
	if !date.Open() {
		a = date.parts[2]
	}
	if max(a, b) > 12 {
		s.late[date.mark] = true
	} else if a != b {
		s.early[date.mark] = true
	}
}

// Split reports whether the dates up to the 12th are written in one way, and all later ones in another.
func (s *Styles) Split() bool {
	early, late := false, false
	for mark := range s.early {
		if s.early[mark] && s.late[mark] {
			return false
		}
		early, late = early || s.early[mark], late || s.late[mark]
	}
	return early && late
}
