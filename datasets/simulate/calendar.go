package simulate

import (
	"math"
	"time"
)

// profile holds a factor for each full hour of a working day. Its mean is about 1.
type profile [24]float64

// Water use and COD stay high through the day; urine peaks briefly in the morning.
var (
	waterProfile = profile{
		0.74, 0.58, 0.47, 0.42, 0.42, 0.50, 0.74, 1.08, 1.30, 1.36, 1.34, 1.30,
		1.28, 1.24, 1.17, 1.12, 1.12, 1.17, 1.24, 1.27, 1.21, 1.10, 1.00, 0.88,
	}
	organicProfile = profile{
		0.56, 0.35, 0.22, 0.15, 0.13, 0.16, 0.34, 0.78, 1.28, 1.58, 1.70, 1.71,
		1.68, 1.60, 1.48, 1.37, 1.32, 1.35, 1.41, 1.39, 1.23, 0.99, 0.82, 0.70,
	}
	urineProfile = profile{
		0.72, 0.54, 0.43, 0.38, 0.40, 0.56, 1.02, 1.70, 2.05, 1.85, 1.48, 1.24,
		1.12, 1.05, 0.98, 0.93, 0.91, 0.94, 0.99, 1.01, 0.99, 0.96, 0.93, 0.86,
	}
)

func (p *profile) at(hour float64) float64 {
	whole, part := math.Modf(hour + 24)
	i := int(whole)
	return (1-part)*p[i%24] + part*p[(i+1)%24]
}

const weekendDelay = 1.5 // hours by which people get up later

// habits returns the hour of a working day that the local time is like, and how far
// it is weekend, from 0 to 1. The change takes the first three hours of Saturday and of Monday.
func habits(t time.Time) (hour, weekend float64) {
	h, m, _ := t.Clock()
	hour = float64(h) + float64(m)/60
	switch t.Weekday() {
	case time.Saturday:
		weekend = min(hour/3, 1)
	case time.Sunday:
		weekend = 1
	case time.Monday:
		weekend = max(1-hour/3, 0)
	}
	return hour - weekendDelay*weekend, weekend
}

// summerness follows the ground's temperature: 0 in mid-February, 1 in mid-August.
func summerness(t time.Time) float64 {
	const secondsPerYear, coldestDay = 365.2425 * 86400, 45
	return (1 - math.Cos(2*math.Pi*(float64(t.Unix())-coldestDay*86400)/secondsPerYear)) / 2
}

func between(winter, summer, summerness float64) float64 { return winter + (summer-winter)*summerness }
