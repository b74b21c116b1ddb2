package station

import "fmt"

// Refusal is the error for a request that has changed nothing.
type Refusal struct {
	Kind    Kind
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// Kind is why a request was refused.
type Kind int

// The kinds of refusal.
const (
	Unusable Kind = iota // its content is wrong
	Unknown              // it names a target that no model estimates
	Untimely             // it does not fit where the sensor stands in time
	TooMuch              // it has to be split
	Unsaved              // the state folder cannot be written
)

func refuse(kind Kind, format string, args ...any) error {
	return &Refusal{kind, fmt.Sprintf(format, args...)}
}
