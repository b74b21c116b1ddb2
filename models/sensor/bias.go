package sensor

import (
	"cmp"
	"math"
	"slices"
	"time"
)

const (
	band95     = 1.96
	gate       = 3 // standard deviations of the innovation, beyond which a result is held back
	slipRatio  = 5 // a result this many times the estimate, or as much smaller, looks like a slipped decimal point
	persistent = 3 // results in a row

	// Results nearer in time than this may be one sample, sent again with its time corrected.
	sampleSpacing = time.Hour
)

// bias is what the lab has shown about one tier: result minus uncorrected estimate.
type bias struct {
	Filters  filters   `json:"filters"`
	Time     time.Time `json:"time"`           // that the filters are at; zero before the first step
	Held     []finding `json:"held,omitempty"` // the latest results, all doubted, and on one side
	Streak   int       `json:"streak"`         // results in a row outside the 95 % band of no bias; negative below it
	Drifting bool      `json:"drifting"`
}

func (b *bias) clone() bias {
	copied := *b
	copied.Held = slices.Clone(b.Held)
	return copied
}

func (b *bias) valid() bool { return b.Filters.valid() && len(b.Held) < persistent }

// finding is a lab result beside a tier's estimate.
type finding struct {
	Time     time.Time `json:"time"` // the middle of the sample
	Estimate float64   `json:"estimate"`
	Error    float64   `json:"error"`
}

// correct takes a result, and reports whether it moved the bias.
func (b *bias) correct(f Feedback, result finding) bool {
	if !result.Time.Equal(b.Time) { // replicates count once
		b.count(f, result.Error)
	}
	noise, days := f.Noise, result.Time.Sub(b.Time).Hours()/24
	if days >= 0 {
		b.Filters.wait(f, days)
		b.Time = result.Time
	} else {
		noise = math.Sqrt(noise*noise - f.Drift*f.Drift*days) // the bias has moved on since
	}

	before, used := b.Filters, true
	if b.doubts(f, result, noise) {
		used = b.hold(f, result)
	} else {
		b.Filters.forget(max(days, 0))
		b.Filters.update(f, result.Estimate, result.Error, noise)
		b.Held = b.Held[:0]
	}
	if !b.Filters.valid() { // absurd numbers overflow
		b.Filters, used = before, false
	}
	large := math.Abs(b.Filters.at(f, f.Typical).Mean) > f.band()/2
	b.Drifting = large && (b.Drifting || b.Streak >= persistent || b.Streak <= -persistent)
	return used
}

func (b *bias) doubts(f Feedback, result finding, noise float64) bool {
	belief := b.Filters.at(f, result.Estimate)
	distance, variance := belief.Innovation(result.Error, noise)
	size := math.Abs(distance) / math.Sqrt(variance)
	measured, corrected := result.Estimate+result.Error, result.Estimate+belief.Mean
	slipped := corrected > 0 && (measured > slipRatio*corrected || measured < corrected/slipRatio)
	return size > gate || size > 1 && slipped
}

// hold keeps a doubtful result, and reports whether it shows, with those before
// it, that the bias has jumped: two in a row agree, or three lie on one side.
// Results of one sample do not vouch for each other.
func (b *bias) hold(f Feedback, next finding) bool {
	above := func(r finding) bool { return r.Error > b.Filters.at(f, r.Estimate).Mean }
	if i := slices.IndexFunc(b.Held, func(r finding) bool { return r.Time.Sub(next.Time).Abs() < sampleSpacing }); i >= 0 {
		next.Time = b.Held[i].Time // it takes that one's place
	}
	b.Held = slices.DeleteFunc(b.Held, func(r finding) bool { return r.Time.Equal(next.Time) || above(r) != above(next) })
	b.Held = append(b.Held, next)
	switch first := b.Held[0]; {
	case len(b.Held) == persistent:
		slices.SortFunc(b.Held, func(x, y finding) int { return cmp.Compare(x.Error, y.Error) })
		b.Filters.jump(f, b.Held[1].Estimate, b.Held[1].Error)
	case len(b.Held) == 2 && f.agree(first, next):
		b.Filters.jump(f, (first.Estimate+next.Estimate)/2, (first.Error+next.Error)/2)
	default:
		return false
	}
	b.Held = b.Held[:0]
	return true
}

func (f Feedback) agree(a, b finding) bool {
	days := b.Time.Sub(a.Time).Abs().Hours() / 24
	return math.Abs(a.Error-b.Error) <= band95*math.Sqrt(2*f.Noise*f.Noise+f.Drift*f.Drift*days)
}

func (b *bias) count(f Feedback, err float64) {
	switch {
	case err > f.band():
		b.Streak = min(max(b.Streak, 0)+1, persistent)
	case err < -f.band():
		b.Streak = max(min(b.Streak, 0)-1, -persistent)
	default:
		b.Streak = 0
	}
}

// band holds 95 % of the errors of a tier that has not drifted.
func (f Feedback) band() float64 { return band95 * math.Hypot(f.Noise, f.Start) }
