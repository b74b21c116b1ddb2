package simulate

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

const (
	minutesPerDay = 1440
	visitDelay    = 10 * time.Hour // so that a campaign from midnight is visited in working hours

	turbidityPerFilm = 1.5    // FNU for each 1/m of film
	slopeLossPerMV   = 0.002  // the share of its slope that the electrode loses with each mV of drift
	maxDrift         = 200.0  // mV; the amplifier's limit
	nernstPerKelvin  = 0.1984 // mV a decade
	zeroCelsius      = 273.15
	calibratedAt     = 10.0 // mg/l, around which a loss of slope turns the line
)

// wear is the state of the probes since the last maintenance.
type wear struct {
	campaign Campaign
	events   []Event
	film     float64 // 1/m at 254 nm
	drift    float64 // mV
}

func newWear(c Campaign) *wear { return &wear{campaign: c} }

func (s *wear) step(now time.Time, w *water) {
	c := &s.campaign
	if since := now.Sub(c.Start) - visitDelay; c.Maintenance > 0 && since > 0 && since%c.Maintenance == 0 {
		s.maintain(now)
		return
	}
	s.film += c.Fouling / minutesPerDay * math.Exp2((w.celsius-10)/10) // growth doubles with 10 °C
	s.drift = min(max(s.drift+c.Drift/minutesPerDay, -maxDrift), maxDrift)
}

func (s *wear) maintain(now time.Time) {
	jump := func(interval time.Duration, logger, channel string, size float64) {
		if interval > 0 && size != 0 {
			s.events = append(s.events, Event{Kind: Jump, Period: instant(now), Logger: logger, Channel: channel, Size: size})
		}
	}
	jump(s.campaign.SpectraInterval, SpectraFile, datasets.DefaultSpectrum, -s.film)
	jump(s.campaign.SCADAInterval, SCADAFile, "turbidity", -turbidityPerFilm*s.film)
	jump(s.campaign.ElectrodeInterval, ElectrodesFile, "ammonium", -s.drift)
	s.film, s.drift = 0, 0
}

// potential returns the ammonium electrode's signal in mV. A new one gives 0 at 1 mg/l.
func (s *wear) potential(w *water) float64 {
	decades := math.Log10((w.ammonium + s.campaign.Selectivity*w.potassium) / calibratedAt)
	return s.drift + nernstSlope(w)*(math.Log10(calibratedAt)+(1-slopeLossPerMV*math.Abs(s.drift))*decades)
}

func nernstSlope(w *water) float64 { return nernstPerKelvin * (w.celsius + zeroCelsius) }

func instant(t time.Time) datasets.Period { return datasets.Period{Start: t, End: t} }
