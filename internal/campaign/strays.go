package campaign

import (
	"time"

	"github.com/softsensor/softsensor/reports/results"
)

// Rows stray where they are under a hundredth of a logger's, and lie further from the rest than this.
const strayDistance = 366 * 24 * time.Hour

// warnOfStrays names stamps such as 1970 from a clock that was reset, or a mistyped 2204.
func (c *Campaign) warnOfStrays(logger int) {
	times := c.Loggers[logger].Times
	for i := 1; i < len(times); i++ {
		strays, first := len(times)-i, times[i]
		if i < strays {
			strays, first = i, times[0]
		}
		if times[i].Sub(times[i-1]) > strayDistance && 100*strays < len(times) {
			c.warn(results.WarnReading, false, "Rows of logger %d that lie more than a year from its others: %d, the first at %s. They are used as they are; check their stamps.", logger+1, strays, c.Clock(first))
			return
		}
	}
}
