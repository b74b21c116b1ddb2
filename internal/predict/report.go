package predict

import (
	"fmt"
	"strings"
	"time"

	"github.com/softsensor/softsensor/models/sensor"
)

// tally sums up the steps of a run.
type tally struct {
	steps, invalid, degraded, outside int
	alarm                             time.Time // when the drift alarm was first raised
}

func (t *tally) add(e sensor.Estimate) {
	t.steps++
	switch e.Status {
	case sensor.Invalid:
		t.invalid++
	case sensor.Degraded:
		t.degraded++
	case sensor.OutOfDomain:
		t.outside++
	}
	if e.Drifting && t.alarm.IsZero() {
		t.alarm = e.Time
	}
}

type count struct {
	n    int
	what string
}

// list joins the counts that are not zero.
func list(counts ...count) string {
	var parts []string
	for _, c := range counts {
		if c.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c.n, c.what))
		}
	}
	return strings.Join(parts, ", ")
}

// report tells of every reading and lab result that was not used as it came.
func (r *run) report(t tally) {
	model := r.sensor.Model()
	target := model.Target.Name
	if model.Origin.Simulated {
		r.Note("the model for " + target + " was trained on simulated data")
	}
	var spikes []count
	for _, c := range r.sensor.Counts() {
		spikes = append(spikes, count{c.Spikes, "of " + c.Signal})
		if changed := list(
			count{c.Missing, "missing"}, count{c.OutOfRange, "out of range"}, count{c.Excluded, "in excluded periods"},
			count{c.Stuck, "stuck"}, count{c.Zero, "at zero"}, count{c.Saturated, "saturated"}, count{c.Incomplete, "incomplete"},
			count{c.Patched, "patched"},
		); changed != "" {
			r.warnf("%s: of %d readings, %s", c.Signal, c.Readings+c.Missing, changed)
		}
	}
	if replaced := list(spikes...); replaced != "" {
		r.Note("readings replaced as spikes: " + replaced)
	}
	if flagged := list(count{t.invalid, "invalid"}, count{t.degraded, "degraded"}, count{t.outside, "out of domain"}); flagged != "" {
		r.warnf("%s: of %d steps, %s", target, t.steps, flagged)
	}
	if t.steps == 0 {
		r.warnf("the files end before the first step of %s is complete", model.Plan.Step)
	}
	if len(r.Lab.Files) > 0 {
		r.reportLab(t.alarm)
	}
}

func (r *run) reportLab(alarm time.Time) {
	target, c := r.sensor.Model().Target.Name, r.sensor.LabCounts()
	later := len(r.lab) - c.Used - c.Corrected - c.Doubted - c.Repeated - c.Unmatched
	if rest := list(
		count{c.Corrected, "used in place of an earlier one"}, count{c.Doubted, "held back as far off"}, count{c.Repeated, "repeated"},
		count{c.Unmatched, "without estimates for their time"}, count{later, "known only after the last step"},
	); rest != "" {
		r.warnf("%s: of %d lab results, %d used, %s", target, len(r.lab), c.Used, rest)
	} else if c.Used == 0 {
		r.warnf("%s: the lab sheet has no results", target)
	}
	if !alarm.IsZero() {
		r.warnf("%s: from %s the lab results show a lasting bias; check the probes, and train again", target, alarm.Format(time.RFC3339))
	}
}
