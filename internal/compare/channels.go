package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	// clearShift is in robust standard deviations.
	clearShift = 1
	// normalIQR is the distance between the quartiles of a normal distribution, in standard deviations.
	normalIQR = 1.349
	// nearWavelength is how many nm apart two wavelengths may lie and still be held against each other.
	nearWavelength = 3
)

// compareChannels joins the channels of all campaigns, under the name and unit that each first has.
// Readings in a unit that does not convert become a channel of their own, with a warning.
func compareChannels(runs []*run) ([]comparison.Channel, []results.Warning) {
	var compared []comparison.Channel
	var warnings []results.Warning
	for k, r := range runs {
		earlier := earlierNames(r, runs[:k])
		for _, channel := range r.Data.Channels {
			alike := func(c comparison.Channel) bool { return slices.Contains(earlier[channel.Name], c.Name) }
			i := slices.IndexFunc(compared, func(c comparison.Channel) bool {
				return alike(c) && converts(channel.Unit, c.Unit) && c.Campaigns[len(c.Campaigns)-1].Campaign != r.name
			})
			if i < 0 {
				i, compared = len(compared), append(compared, comparison.Channel{Name: r.freeName(channel.Name, compared), OtherUnits: map[string]string{}})
			}
			c := &compared[i]
			c.Unit, r.common[channel.Name] = cmp.Or(c.Unit, channel.Unit), c.Name
			c.Campaigns = append(c.Campaigns, r.describeChannel(channel, c.Unit))
			for _, other := range compared {
				if alike(other) && !converts(c.Unit, other.Unit) {
					warnings = append(warnings, setApart(*c, other, r.name))
				}
			}
		}
	}
	for _, c := range compared {
		measureShifts(c.Campaigns)
	}
	return compared, warnings
}

// setApart notes in each of two channels that the campaigns of the other have it too, in their unit.
func setApart(c, earlier comparison.Channel, campaign string) results.Warning {
	earlier.OtherUnits[campaign] = c.Unit
	for _, other := range earlier.Campaigns {
		c.OtherUnits[other.Campaign] = earlier.Unit
	}
	return results.Warning{
		Kind:    comparison.UnitWarning,
		Message: fmt.Sprintf("%s is in %s in %s, which cannot be converted to %s, so the two are shown apart.", earlier.Name, c.Unit, campaign, earlier.Unit),
	}
}

// earlierNames returns, for each channel of a run, the common names that it has in the earlier runs.
func earlierNames(r *run, earlier []*run) map[string][]string {
	common := map[string][]string{}
	for _, other := range earlier {
		for name, signal := range match(other, r) {
			common[signal.Name] = append(common[signal.Name], other.common[name])
		}
	}
	return common
}

func (r *run) freeName(name string, compared []comparison.Channel) string {
	for slices.ContainsFunc(compared, func(c comparison.Channel) bool { return c.Name == name }) {
		name = fmt.Sprintf("%s (%s)", name, r.name)
	}
	return name
}

func (r *run) describeChannel(channel results.Channel, unit string) comparison.CampaignChannel {
	toCommon, _ := convert(channel.Unit, unit) // only channels whose units convert are joined
	described := comparison.CampaignChannel{
		Campaign: r.name, Name: channel.Name, Wavelength: channel.Wavelength, Values: toCommon.spread(channel.Values),
		Shift: evaluation.Undefined(), Availability: channel.Availability, Counts: channel.Counts,
	}
	for _, spectrum := range r.Data.Spectra {
		if spectrum.Name == channel.Name && len(spectrum.Values) == len(spectrum.Wavelengths) {
			described.Wavelengths = spectrum.Wavelengths
			for _, values := range spectrum.Values {
				described.MeanSpectrum = append(described.MeanSpectrum, toCommon.level(values.Mean))
			}
		}
	}
	return described
}

// measureShifts holds each campaign against the first one with readings.
func measureShifts(campaigns []comparison.CampaignChannel) {
	first := slices.IndexFunc(campaigns, func(c comparison.CampaignChannel) bool { return c.Values.N > 0 })
	for i := first + 1; first >= 0 && i < len(campaigns); i++ {
		reference, c := campaigns[first], &campaigns[i]
		if math.Abs(c.Wavelength-reference.Wavelength) > nearWavelength {
			continue
		}
		shift := float64(c.Values.Median - reference.Values.Median)
		if shift != 0 {
			shift /= math.Hypot(deviation(reference.Values), deviation(c.Values)) / math.Sqrt2
		}
		c.Shift, c.Shifted = evaluation.Figure(shift), math.Abs(shift) >= clearShift
	}
}

// deviation falls back on the standard deviation where the middle half is one value.
func deviation(s evaluation.Spread) float64 {
	return float64(cmp.Or((s.Upper-s.Lower)/normalIQR, s.SD))
}
