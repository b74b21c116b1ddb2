package campaign

import (
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// LeaveOut lists a sample as not used. Steps of a probe that follow each other for one reason make one entry.
func (t *Target) LeaveOut(s Sample, reason string, step time.Duration) {
	if n := len(t.LeftOut); n > 0 && t.Source == results.ReferenceProbe {
		if last := &t.LeftOut[n-1]; last.Reason == reason && s.Start.After(last.End) && s.Start.Sub(last.End) <= step {
			last.End = s.End
			last.Count++
			return
		}
	}
	t.LeftOut = append(t.LeftOut, results.LeftOut{Period: s.Period, Count: 1, Place: s.Place, Reason: reason})
}

// drop leaves out each sample for which there is a reason. It asks in order, with each sample's position.
func (t *Target) drop(step time.Duration, reason func(i int, s Sample) string) {
	i := -1
	t.Samples = slices.DeleteFunc(t.Samples, func(s Sample) bool {
		i++
		why := reason(i, s)
		if why != "" {
			t.LeaveOut(s, why, step)
		}
		return why != ""
	})
}

// WhyLeftOut counts the samples that were left out by reason, in brackets, or is empty.
func (t *Target) WhyLeftOut() string {
	var reasons []string
	counts := map[string]int{}
	for _, left := range t.LeftOut {
		if counts[left.Reason] == 0 {
			reasons = append(reasons, left.Reason)
		}
		counts[left.Reason] += left.Count
	}
	if len(reasons) == 0 {
		return ""
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%d because %s", counts[reason], reason)
	}
	return " (left out: " + names.List(reasons) + ")"
}

// SortedLeftOut returns the samples that were left out, in time order.
func (t *Target) SortedLeftOut() []results.LeftOut {
	return slices.SortedStableFunc(slices.Values(t.LeftOut), func(a, b results.LeftOut) int { return a.Start.Compare(b.Start) })
}
