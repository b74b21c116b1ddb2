package campaign

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	mostMoments     = 4000
	mostListed      = 300 // faults or gaps of a channel
	shownWavelength = 254
	gapIntervals    = 3 // of a regular channel; irregular ones get gapIntervals² of their usual
)

// quality watches a replay, and describes the campaign's data.
type quality struct {
	*Campaign
	stream       *features.Stream
	shown        []int // the column that stands for each signal
	times        []time.Time
	values       [][]float64 // by signal
	faults       [][]results.Fault
	rain         []datasets.Period
	wet          bool
	moments      []evaluation.Sample
	stride       int
	globalCounts []int
}

func newQuality(c *Campaign, stream *features.Stream) *quality {
	signals := c.Plan.Signals
	q := &quality{Campaign: c, stream: stream, values: make([][]float64, len(signals)), faults: make([][]results.Fault, len(signals)), stride: 1}
	for _, s := range signals {
		q.shown = append(q.shown, c.shownColumn(s.Name))
	}
	stream.OnEvent(func(e features.Event) {
		if i := c.Plan.Index(e.Signal); e.Kind != features.FaultSpike && len(q.faults[i]) < mostListed {
			q.faults[i] = append(q.faults[i], results.Fault{Kind: string(e.Kind), Period: e.Period})
		}
	})
	return q
}

// shownColumn returns the column that stands for an input in charts: of a spectrum, the wavelength at or after 254 nm.
func (c *Campaign) shownColumn(input string) int {
	start, count := features.SpectrumColumns(c.Columns, input)
	if count == 0 {
		return c.Column(input)
	}
	nearest, _ := slices.BinarySearch(features.Wavelengths(c.Columns, input), shownWavelength)
	return start + min(nearest, count-1)
}

func (q *quality) add(frame *features.Frame) {
	if len(q.times)%q.stride == 0 {
		q.keepMoment(frame)
	}
	q.times = append(q.times, frame.Time)
	for i, j := range q.shown {
		q.values[i] = append(q.values[i], frame.Values[j])
	}
	if frame.Wet && !q.wet {
		q.rain = append(q.rain, datasets.Period{Start: frame.Time})
	}
	if q.wet = frame.Wet; q.wet {
		q.rain[len(q.rain)-1].End = frame.Time
	}
}

// keepMoment halves the moments whenever they get too many, since the number of steps is not known beforehand.
func (q *quality) keepMoment(frame *features.Frame) {
	q.moments = append(q.moments, evaluation.Sample{Period: datasets.Period{Start: frame.Time, End: frame.Time}, Inputs: slices.Clone(frame.Values), Wet: frame.Wet})
	if len(q.moments) == mostMoments {
		q.moments, q.stride = thin.Evenly(q.moments, mostMoments/2), 2*q.stride
	}
}

func (q *quality) describe() results.Data {
	data := results.Data{Step: q.Plan.Step, Steps: len(q.times), Rain: q.rain}
	if len(q.times) == 0 {
		return data
	}
	data.Period = datasets.Period{Start: q.times[0], End: q.times[len(q.times)-1]}
	if data.Step > 0 {
		data.Steps = int(q.Job.TimeInCampaigns(data.Period)/data.Step.Std()) + 1
	}
	for _, p := range q.Plan.Exclude {
		if p.End.After(data.Period.Start) && p.Start.Before(data.Period.End) {
			data.Excluded = append(data.Excluded, p)
		}
	}
	for i, counts := range q.stream.Counts() {
		data.Channels = append(data.Channels, q.channel(i, counts, data))
		if signal := q.Plan.Signals[i]; signal.IsSpectrum() {
			data.Spectra = append(data.Spectra, q.spectrum(signal))
		}
	}
	return data
}

func (q *quality) channel(i int, counts features.Counts, data results.Data) results.Channel {
	signal := q.Plan.Signals[i]
	channel := results.Channel{
		Name: signal.Name, Unit: signal.Unit, Probe: signal.Probe, Role: string(signal.Role), Wavelength: q.Columns[q.shown[i]].Wavelength,
		Values: evaluation.SpreadOf(q.values[i]), Readings: counts.Readings, Counts: listCounts(counts), Faults: q.faults[i],
	}
	if q.globalCounts != nil && q.globalCounts[i] > 0 {
		channel.Counts = append(channel.Counts, results.Count{Kind: "global_filter", Count: q.globalCounts[i]})
	}
	var valid []results.TimePoint
	counted := 0 // as data.Steps counts
	for step, value := range q.values[i] {
		if !math.IsNaN(value) {
			valid = append(valid, results.TimePoint{Time: q.times[step], Value: evaluation.Figure(value)})
			if data.Step == 0 || !q.Job.BetweenCampaigns(q.times[step]) {
				counted++
			}
		}
	}
	channel.Availability = min(1, evaluation.Figure(counted)/evaluation.Figure(data.Steps))
	longest := gapIntervals * max(signal.Interval, data.Step).Std()
	if data.Step == 0 {
		longest *= gapIntervals
	}
	channel.Gaps = gaps(valid, data.Period, longest)
	channel.Timeline = Timeline(valid, channel.Gaps)
	return channel
}

func listCounts(c features.Counts) []results.Count {
	return slices.DeleteFunc([]results.Count{
		{Kind: "missing", Count: c.Missing}, {Kind: "repeated", Count: c.Repeated}, {Kind: "too_late", Count: c.TooLate},
		{Kind: string(features.FaultOutOfRange), Count: c.OutOfRange}, {Kind: string(features.FaultExcluded), Count: c.Excluded},
		{Kind: string(features.FaultIncomplete), Count: c.Incomplete}, {Kind: "patched", Count: c.Patched},
		{Kind: string(features.FaultStuck), Count: c.Stuck}, {Kind: string(features.FaultZero), Count: c.Zero},
		{Kind: string(features.FaultSaturated), Count: c.Saturated}, {Kind: string(features.FaultSpike), Count: c.Spikes},
		{Kind: string(features.FaultJump), Count: c.Jumps}, {Kind: "held", Count: c.HeldSteps},
	}, func(count results.Count) bool { return count.Count == 0 })
}

func (q *quality) spectrum(signal features.Signal) results.Spectrum {
	spectrum := results.Spectrum{Name: signal.Name, Unit: signal.Unit, Wavelengths: signal.Wavelengths}
	start, count := features.SpectrumColumns(q.Columns, signal.Name)
	moments := thin.Evenly(q.moments, mostMoments/4)
	values := make([]float64, len(moments))
	for j := start; j < start+count; j++ {
		for i, moment := range moments {
			values[i] = moment.Inputs[j]
		}
		spectrum.Values = append(spectrum.Values, evaluation.SpreadOf(values))
	}
	return spectrum
}
