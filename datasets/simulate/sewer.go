package simulate

import (
	"math"
	"slices"
	"time"
)

// water is the inflow in one minute. Concentrations are in mg/l.
type water struct {
	flow, runoff float64 // l/s

	household, urine, factory, humic float64 // soluble COD, by origin
	particulate                      float64 // COD
	mineral                          float64 // grit and clay, which scatter light but have no COD

	ammonium, nitrate, potassium float64 // the first two as N
	pH, conductivity, celsius    float64

	colour   float64 // how strongly the household COD absorbs; about 1
	fineness float64 // the exponent of scattering, higher for smaller particles
}

func (w *water) soluble() float64 { return w.household + w.urine + w.factory + w.humic }

func (w *water) cod() float64 { return w.soluble() + w.particulate }

// The mean loads of the town, in mg/s.
const (
	householdLoad   = 8100
	particulateLoad = 11500
	ammoniumLoad    = 1220
	potassiumLoad   = 680
)

const (
	sewageFlow = 52.0  // l/s
	maxFlow    = 358.0 // l/s; the rest spills over a weir upstream

	settlingShare = 0.1     // of the particulate load
	depositDecay  = 10080.0 // minutes in which deposits rot by 1/e
	scourFlow     = 150.0   // l/s of runoff that washes out 1/e of the deposits in scourMinutes
	scourMinutes  = 100.0
)

// sewer mixes sewage, groundwater and runoff. Each load has its own variation on
// top of its profile, so that no quantity is a function of the others.
type sewer struct {
	campaign  Campaign
	events    []Event
	catchment catchment
	factory   pulses
	deposits  float64 // mg of COD in the pipes

	use, leak, organic, soluble, solids, urine, urineCOD, potassium *wander
	salt, acid, weather, colour, fineness, grit                     *wander
}

func newSewer(c Campaign) *sewer {
	rains, peaks := c.rains(), c.peaks()
	return &sewer{
		campaign: c, events: slices.Concat(rains, peaks),
		catchment: catchment{rain: pulses{rains}, seepage: c.RainsPerWeek * c.RainDepth * pavedArea * seepageShare / week.Seconds()},
		factory:   pulses{peaks},
		deposits:  settlingShare * particulateLoad * (2 * day).Seconds(),

		use: c.wander("use", 0.07, 2*time.Hour), leak: c.wander("leak", 0.06, 2*day),
		organic: c.wander("organic", 0.08, 4*time.Hour), soluble: c.wander("soluble", 0.17, 4*time.Hour),
		solids: c.wander("solids", 0.2, 2*time.Hour), urine: c.wander("urine", 0.17, 5*time.Hour),
		urineCOD: c.wander("urine COD", 0.15, 4*time.Hour), potassium: c.wander("potassium", 0.15, 6*time.Hour),
		salt: c.wander("salt", 0.16, 8*time.Hour), acid: c.wander("acid", 0.16, 6*time.Hour),
		weather: c.wander("weather", 0.3, 3*day), colour: c.wander("colour", 0.05, 8*time.Hour),
		fineness: c.wander("fineness", 0.05, 6*time.Hour), grit: c.wander("grit", 0.35, 6*time.Hour),
	}
}

// sources are the three flows that mix, in l/s.
type sources struct{ sewage, ground, runoff float64 }

func (s sources) total() float64 { return s.sewage + s.ground + s.runoff }

// mix returns the value in the mixture of something that each source has at a given level.
func (s sources) mix(sewage, ground, runoff float64) float64 {
	return (s.sewage*sewage + s.ground*ground + s.runoff*runoff) / s.total()
}

func (s *sewer) step(now time.Time) *water {
	hour, weekend := habits(now)
	season := summerness(now)
	s.catchment.step(now)
	q := sources{
		sewage: sewageFlow * waterProfile.at(hour) * (1 - 0.05*weekend) * s.use.factor(),
		ground: between(61, 24, season)*s.leak.factor() + between(1, 0.4, season)*s.catchment.seepage,
		runoff: s.catchment.runoff,
	}
	w := &water{
		flow: min(q.total(), maxFlow), runoff: q.runoff,
		factory: s.factory.perMinute(now) * 1e6 / 60 / q.total(),
		humic:   q.mix(0, 5, 9), nitrate: q.mix(0.2, between(3.5, 1.5, season), 0.8),
		colour: s.colour.factor(), fineness: q.mix(0.6, 0.6, 0.75) + s.fineness.next(),
	}
	growth := 1 + s.campaign.LoadGrowth*float64(now.Sub(s.campaign.Start))/float64(s.campaign.Length)
	s.addOrganics(w, q, growth*organicProfile.at(hour)*(1.04-0.14*weekend), season)
	s.addUrine(w, q, growth*urineProfile.at(hour)*(1.02-0.07*weekend))
	s.addBulk(w, q, season)
	return w
}

func (s *sewer) addOrganics(w *water, q sources, activity, season float64) {
	activity *= s.organic.factor()
	solids := particulateLoad * activity * s.solids.factor()
	settled := settlingShare * solids
	scoured := s.deposits * min(math.Pow(q.runoff/scourFlow, 1.5), 3) / (60 * scourMinutes)
	s.deposits += 60*(settled-scoured) - s.deposits/depositDecay
	dissolved := between(0, 0.12, season) * solids // hydrolysis in a warm sewer

	w.household = (householdLoad*activity*s.soluble.factor() + dissolved) / q.total()
	w.particulate = (solids - settled - dissolved + scoured) / q.total()
	w.mineral = (q.mix(12, 2, 12) + 0.6*scoured/q.total()) * s.grit.factor()
}

func (s *sewer) addUrine(w *water, q sources, activity float64) {
	const codPerNitrogen = 1.6
	strength := activity * s.urine.factor() / q.total()
	w.ammonium = ammoniumLoad * strength
	w.urine = codPerNitrogen * w.ammonium * s.urineCOD.factor()
	w.potassium = (0.6*potassiumLoad*strength+q.mix(0.4*potassiumLoad/sewageFlow, 0, 0))*s.potassium.factor() + q.mix(0, 2.5, 1)
}

// addBulk sets what the cheap probes measure, from the concentrations.
func (s *sewer) addBulk(w *water, q sources, season float64) {
	w.conductivity = q.mix(560, 230, between(90, 40, season))*s.salt.factor() + 7*w.ammonium + 0.5*w.factory
	w.pH = q.mix(7.5, 7.05, 6.95) + 0.018*w.ammonium + 0.7*w.factory/(w.factory+150) + s.acid.next()
	w.celsius = q.mix(between(10.2, 18.5, season), between(5.2, 13, season), between(4.2, 18, season)) + s.weather.next()
}
