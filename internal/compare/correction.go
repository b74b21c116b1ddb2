package compare

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/sums"
)

const (
	firstSamples = 8
	firstSpan    = 48 * time.Hour // of a reference probe, whose first readings all show the same water
	leastFirst   = 3
	leastLater   = 6
	// leastSlope is in standard errors. A slope that the samples do not settle would spoil all later estimates.
	leastSlope = 3
)

// splitFirst returns the samples to fit the quick correction to, which are at most a third, and those after them.
func splitFirst(points []point, probe bool) (first, later []point) {
	n := min(firstSamples, len(points)/3)
	for probe && n < len(points)/3 && points[n].Start.Sub(points[0].Start) < firstSpan {
		n++
	}
	// Replicates and overlapping composites hold the same water, so they stay on one side.
	for n > 0 && n < len(points) && (points[n].Start.Equal(points[n-1].Start) || points[n].Start.Before(points[n-1].End)) {
		if n++; n > len(points)/2 {
			break // composites that all overlap have no clean boundary
		}
	}
	return points[:n], points[n:]
}

// fitCorrection fits measured = slope · estimate + offset by least squares.
func fitCorrection(points []point) comparison.Correction {
	x, y := lists.Each(points, estimate), lists.Each(points, measured)
	offset, slope := stat.LinearRegression(x, y, nil, false)
	// A slope is r·√((n − 2) / (1 − r²)) standard errors from zero.
	r := stat.Correlation(x, y, nil)
	settled := r*math.Sqrt(float64(independent(points)-2)/max(1-r*r, 0)) >= leastSlope
	if !settled {
		slope, offset = 1, sums.Mean(y)-sums.Mean(x)
	}
	return comparison.Correction{
		Slope: evaluation.Figure(slope), Offset: evaluation.Figure(offset), OffsetOnly: !settled,
		Samples: len(points), Period: datasets.Period{Start: points[0].Start, End: points[len(points)-1].End},
	}
}

// independent counts the samples that are at least an hour apart.
func independent(points []point) int {
	n, last := 1, points[0].Start
	for _, p := range points {
		if p.Start.Sub(last) >= time.Hour {
			n, last = n+1, p.Start
		}
	}
	return n
}
