package compare

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	hoursInBin = 2
	leastInBin = 2
	leastBins  = 4
	// longestInProfile is the longest composite that still shows the time of day.
	longestInProfile = 4 * time.Hour
	// kgPerDay is the load of 1 mg/l at 1 l/s.
	kgPerDay = 0.0864
)

// describe sums up the campaign and each of its targets.
func (r *run) describe(ctx context.Context) (comparison.Campaign, error) {
	c := comparison.Campaign{
		Name: r.name, Version: r.Version, Simulated: r.Simulated, Timezone: r.calendar.Zone().String(),
		Periods: r.periods, Length: datasets.Duration(r.periods.length()), Step: r.Data.Step,
		Timeless: r.Timeless(), Rain: evaluation.Undefined(), Excluded: r.periods.shareIn(r.Data.Excluded), Warnings: r.seriousWarnings(),
	}
	if weather := r.campaign.Plan.Weather; weather != nil && weather.DryMean > 0 && !c.Timeless {
		c.Rain = r.periods.shareIn(r.Data.Rain)
	}
	daily, flows, err := r.flows(ctx)
	if err != nil {
		return c, err
	}
	c.DailyFlow = daily.hours()
	for i, t := range r.targets {
		t.describe(flows[i])
	}
	return c, nil
}

func (r *run) seriousWarnings() []results.Warning {
	warnings := slices.Clone(r.Warnings)
	for _, t := range r.Targets {
		warnings = append(warnings, t.Warnings...)
	}
	return slices.DeleteFunc(warnings, func(w results.Warning) bool { return !w.Serious || w.Kind == results.WarnSimulated })
}

// flows returns the flow in l/s by time of day, and by target its mean over each sample's period.
func (r *run) flows(ctx context.Context) (daily profile, means [][][]float64, err error) {
	means = make([][][]float64, len(r.targets))
	weather := r.campaign.Plan.Weather
	if weather == nil {
		return daily, means, nil
	}
	plan := r.campaign.Plan.Keep([]string{weather.Signal})
	loggers, err := r.readingsFor(ctx, plan)
	if err != nil {
		return daily, nil, err
	}
	aligners := make([]*campaign.Aligner, len(r.targets))
	for i, t := range r.targets {
		aligners[i] = t.stored.Alignment.OfEstimates(plan, campaign.Periods(t.samples), []int{0}, 1)
	}
	signal := plan.Signals[0]
	showsHours := max(signal.Interval, plan.Step).Std() <= longestInProfile
	err = campaign.Replay(ctx, plan, loggers, func(frame *features.Frame) {
		for _, aligner := range aligners {
			aligner.Add(frame.Time, []float64{frame.Flow}, 1)
		}
		if showsHours && r.periods.hold(datasets.Period{Start: frame.Time, End: frame.Time}) {
			daily.add(r.calendar.TimeOfDay(frame.Time.Add(-signal.Lag.Std())), frame.Flow)
		}
	})
	for i, aligner := range aligners {
		means[i] = aligner.Finish()
	}
	return daily, means, err
}

func (t *target) describe(flows [][]float64) {
	var values, loads []float64
	var daily profile
	toMass, err := convert(t.Unit, "mg/l")
	hasLoad := err == nil && units.Quantity(t.Unit) == units.Concentration && flows != nil
	for i, s := range t.samples {
		values = append(values, t.toCommon.of(s.Value))
		if hasLoad {
			loads = append(loads, toMass.of(s.Value)*flows[i][0]*kgPerDay)
		}
		if s.Duration() <= longestInProfile {
			daily.add(t.run.calendar.TimeOfDay(s.Start.Add(s.Duration()/2)), values[i])
		}
	}
	t.described = comparison.CampaignTarget{
		Campaign: t.run.name, Source: t.stored.Source, Composite: t.Samples.Composite,
		Values: evaluation.SpreadOf(values), Loads: evaluation.SpreadOf(loads), Daily: daily.hours(),
		Suspect: len(t.Samples.Suspect), Censored: t.Samples.Censored,
	}
	for _, left := range t.Samples.LeftOut {
		t.described.LeftOut += left.Count
	}
	t.describeWinners()
}

// profile collects values by the time of day.
type profile [24 / hoursInBin][]float64

func (p *profile) add(timeOfDay time.Duration, value float64) {
	if bin := timeOfDay / (hoursInBin * time.Hour); !math.IsNaN(value) {
		p[bin] = append(p[bin], value)
	}
}

// hours returns nothing where the values cover too little of the day, as with a grab sample each morning.
func (p *profile) hours() []comparison.Hour {
	var hours []comparison.Hour
	for bin, values := range p {
		if len(values) >= leastInBin {
			hours = append(hours, comparison.Hour{Hour: hoursInBin * (float64(bin) + 0.5), Values: evaluation.SpreadOf(values)})
		}
	}
	if len(hours) < leastBins {
		return nil
	}
	return hours
}
