package web

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// metric is a name with its labels.
type metric struct {
	*prometheus.Desc
	kind prometheus.ValueType
}

func gauge(name, help string, labels ...string) metric {
	return metric{prometheus.NewDesc("softsensor_"+name, help, labels, nil), prometheus.GaugeValue}
}

func counter(name, help string, labels ...string) metric {
	return metric{prometheus.NewDesc("softsensor_"+name+"_total", help, labels, nil), prometheus.CounterValue}
}

var (
	problemsMetric = gauge("problems", "The number of problems that the health lists.")
	savedMetric    = gauge("state_saved", "1 while everything that was accepted is in the state folder.")
	modbusMetric   = counter("modbus_requests", "Modbus requests, and connections that were turned away.", "outcome")
	estimateMetric = gauge("estimate", "The estimate, in the target's unit.", "target")
	lowerMetric    = gauge("estimate_lower", "The lower bound of its interval.", "target")
	upperMetric    = gauge("estimate_upper", "The upper bound of its interval.", "target")
	ageMetric      = gauge("estimate_age_seconds", "The age of the newest sound reading behind it.", "target")
	statusMetric   = gauge("status", "1 for the status of the estimate.", "target", "status")
	biasMetric     = gauge("bias", "What lab results have added to the estimate.", "target")
	driftMetric    = gauge("drifting", "1 while the lab disagrees persistently.", "target")
	modelMetric    = gauge("model_info", "The model that serves.", "target", "checksum")
	currentMetric  = gauge("model_current", "1 while the model that serves is the one in its file.", "target")
	reloadsMetric  = counter("model_reloads", "New model files.", "target", "outcome")
	readingsMetric = counter("readings", "Readings that were posted or written.", "target", "outcome")
	openMetric     = gauge("readings_open", "Accepted readings whose steps are still open.", "target")
	checkedMetric  = counter("channel_readings", "Readings of closed steps that reached the checks.", "target", "channel")
	faultsMetric   = counter("channel_faults", "Readings that a check left out or replaced.", "target", "channel", "fault")
	usableMetric   = gauge("channel_usable", "1 while the channel has a value.", "target", "channel")
	labMetric      = counter("lab_results", "Lab results that were compared.", "target", "outcome")
	labOpenMetric  = gauge("lab_results_waiting", "Lab results that wait for the steps of their time.", "target")
)

type metrics struct {
	station  *station.Station
	modbus   func() map[string]uint64
	requests *prometheus.CounterVec
	handler  http.Handler
}

func newMetrics(s *station.Station, modbus func() map[string]uint64) *metrics {
	options := prometheus.CounterOpts{Name: "softsensor_http_requests_total", Help: "HTTP requests."}
	m := &metrics{station: s, modbus: modbus, requests: prometheus.NewCounterVec(options, []string{"route", "code"})}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m, m.requests, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return m
}

func (m *metrics) serve(w http.ResponseWriter, request *http.Request) error {
	m.handler.ServeHTTP(w, request)
	return nil
}

// Describe names nothing, which tells the registry to take whatever Collect sends.
func (m *metrics) Describe(chan<- *prometheus.Desc) {}

func (m *metrics) Collect(channel chan<- prometheus.Metric) {
	overview, err := m.station.Overview()
	if err != nil {
		channel <- prometheus.NewInvalidMetric(problemsMetric.Desc, err)
		return
	}
	out := sink(channel)
	out.put(problemsMetric, float64(len(overview.Problems())))
	out.put(savedMetric, truth(overview.Saving && overview.Unsaved == nil))
	for outcome, n := range m.modbus() {
		out.put(modbusMetric, float64(n), outcome)
	}
	for _, target := range overview.Targets {
		out.putEstimate(target.Answer)
		out.putCounts(target)
		out.putChannels(target)
	}
}

type sink chan<- prometheus.Metric

func (s sink) put(m metric, value float64, labels ...string) {
	sample, err := prometheus.NewConstMetric(m.Desc, m.kind, value, labels...)
	if err != nil {
		sample = prometheus.NewInvalidMetric(m.Desc, err)
	}
	s <- sample
}

func (s sink) putEstimate(a station.Answer) {
	target := a.Model.Target.Name
	s.put(estimateMetric, a.Value, target)
	s.put(lowerMetric, a.Lower, target)
	s.put(upperMetric, a.Upper, target)
	s.put(ageMetric, seconds(a.Age), target)
	s.put(biasMetric, a.Bias, target)
	s.put(driftMetric, truth(a.Drifting), target)
	s.put(modelMetric, 1, target, a.Model.Checksum)
	for _, status := range []sensor.Status{sensor.Invalid, sensor.Degraded, sensor.OutOfDomain, sensor.WarmingUp, sensor.OK} {
		s.put(statusMetric, truth(a.Status == status), target, string(status))
	}
}

func (s sink) putCounts(t station.TargetOverview) {
	target := t.Answer.Model.Target.Name
	s.put(currentMetric, truth(t.Trouble == ""), target)
	s.put(openMetric, float64(t.Waiting), target)
	s.put(labOpenMetric, float64(t.Lab.Waiting), target)
	for m, outcomes := range map[metric]map[string]int{
		reloadsMetric:  {"taken": t.Reloads.Taken, "refused": t.Reloads.Refused},
		readingsMetric: {"accepted": t.Tally.Accepted, "missing": t.Tally.Missing, "repeated": t.Tally.Repeated, "too_late": t.Tally.TooLate},
		labMetric:      {"used": t.Lab.Used, "corrected": t.Lab.Corrected, "doubted": t.Lab.Doubted, "repeated": t.Lab.Repeated, "unmatched": t.Lab.Unmatched},
	} {
		for outcome, n := range outcomes {
			s.put(m, float64(n), target, outcome)
		}
	}
}

func (s sink) putChannels(t station.TargetOverview) {
	target := t.Answer.Model.Target.Name
	for i, c := range t.Counts {
		s.put(checkedMetric, float64(c.Readings), target, c.Signal)
		s.put(usableMetric, truth(t.Answer.Signals[i].Usable()), target, c.Signal)
		for fault, n := range map[features.Fault]int{
			features.FaultOutOfRange: c.OutOfRange, features.FaultIncomplete: c.Incomplete, features.FaultStuck: c.Stuck,
			features.FaultZero: c.Zero, features.FaultSaturated: c.Saturated, features.FaultSpike: c.Spikes,
		} {
			s.put(faultsMetric, float64(n), target, c.Signal, string(fault))
		}
	}
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
