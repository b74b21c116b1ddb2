package loggers

import (
	"fmt"
	"regexp"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/units"
)

// pH is a name such as "pH", "pH-Wert" or "inlet_ph".
var pH = regexp.MustCompile(`(?i)(^|\PL)ph(\PL|$)`)

// CheckUnit judges the unit that comes with readings of a signal which was trained
// without one, so that nothing can be converted. It is an error where the unit
// measures something else, as mV does for a pH, and a doubt where it may be the wrong size.
func CheckUnit(signal features.Signal, unit string) (doubt string, err error) {
	if isNoUnit(unit) || !isNoUnit(signal.Unit) {
		return "", nil
	}
	switch stated, expected := units.Quantity(unit), quantityOf(signal); {
	case stated == units.Acidity && expected == units.Acidity:
		return "", nil
	case stated != units.Unknown && expected != units.Unknown && stated != expected:
		return "", fmt.Errorf("channel %q: %s is a unit of %s, not of %s; give it as the training files had it, without a unit", signal.Name, unit, stated, expected)
	}
	return fmt.Sprintf("%s had no unit in training, so its values in %s are taken as they are", signal.Name, unit), nil
}

func isNoUnit(unit string) bool { return unit == "" || unit == "-" }

func quantityOf(signal features.Signal) units.Kind {
	switch {
	case signal.Role == features.RoleFlow:
		return units.Flow
	case signal.Role == features.RoleTemperature:
		return units.Temperature
	case pH.MatchString(signal.Name):
		return units.Acidity
	}
	return units.Unknown
}
