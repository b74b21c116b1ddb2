package datasets

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // plant computers often have no zone database
)

// LoadZone returns the time zone with an IANA name such as "Europe/Berlin", or
// with a fixed offset such as "+01:00". The empty name is UTC. "Local" is
// refused, because it would give other results on another machine.
func LoadZone(name string) (*time.Location, error) {
	if strings.HasPrefix(name, "+") || strings.HasPrefix(name, "-") {
		for _, layout := range []string{"-07:00", "-0700", "-07"} {
			if t, err := time.Parse(layout, name); err == nil {
				_, offset := t.Zone()
				return time.FixedZone(name, offset), nil
			}
		}
	} else if zone, err := time.LoadLocation(name); err == nil && name != "Local" {
		return zone, nil
	}
	return nil, fmt.Errorf(`unknown time zone %q; use a name such as "Europe/Berlin", or an offset such as "+01:00" for a clock without summer time`, name)
}
