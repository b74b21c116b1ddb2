package evaluation

import (
	"errors"
	"strings"

	"github.com/softsensor/softsensor/models/methods"
)

// Trial is all that it takes to fit one model to a set of inputs.
type Trial struct {
	Method   string           `json:"method"`
	Recipe   Recipe           `json:"recipe"`
	Settings methods.Settings `json:"settings"`
}

// String describes the trial, as in "svr on clock + history (c 4, gamma 0.125)".
func (t Trial) String() string {
	text := t.Method
	if recipe := t.Recipe.String(); recipe != (Recipe{}).String() {
		text += " on " + recipe
	}
	if settings := t.Settings.String(); settings != "" {
		text += " (" + settings + ")"
	}
	return text
}

// Lineup is the trials whose estimates a candidate averages: one, or several for a blend.
type Lineup []Trial

// String lists the trials.
func (l Lineup) String() string {
	parts := make([]string, len(l))
	for i, trial := range l {
		parts[i] = trial.String()
	}
	return strings.Join(parts, "; ")
}

func (t Trial) alike(other Trial) bool {
	other.Recipe.Log = t.Recipe.Log
	return t.Method == other.Method && t.Recipe == other.Recipe
}

func (l Lineup) check() error {
	if len(l) == 0 {
		return errors.New("the lineup has no trial")
	}
	return nil
}
