package web

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"

	"github.com/softsensor/softsensor/internal/server/servertest"
)

func TestEstimateForecastAndLab(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	c.expect("GET /health", "", 200, `"healthy":false`, "COD is invalid")
	c.expect("GET /health?strict", "", 503, "no reading yet")
	c.live(2 * time.Hour)
	c.expect("GET /health?strict", "", 200, `"healthy":true`)

	e := fetch[estimate](c, "GET /v1/estimates/COD?limit=220", "")
	if e.Estimate != 200 || e.Lower != 180 || e.Upper != 220 || math.Abs(float64(e.AboveLimit)-0.05) > 1e-9 || math.Abs(float64(e.Load)-1728) > 1e-9 || e.Age != 0 || e.Stale {
		t.Errorf("%+v", e)
	}
	// The deviation of 50 from the profile halves each hour.
	f := fetch[forecast](c, "GET /v1/forecasts/COD?hours=2", "")
	if len(f.Hours) != 2 || math.Abs(float64(f.Hours[1].Estimate)-162.5) > 1e-9 || !f.Hours[1].Time.Equal(c.now.Add(2*time.Hour)) {
		t.Errorf("%+v", f)
	}

	result := `{"start": "2025-03-04T01:30:00+01:00", "end": "2025-03-04T02:30:00+01:00", "value": 0.215, "unit": "g/l"}`
	c.expect("POST /v1/lab", "["+result+","+result+`, {"time": "2020-01-01T00:00:00Z", "value": 5}]`, 200, `["used","repeated","unmatched"]`)
	if e = fetch[estimate](c, "GET /v1/estimates/COD", ""); !(e.Estimate > 202 && e.Estimate < 204 && e.Estimate == 200+e.Bias) {
		t.Errorf("after a result of 215 with a gain near 0.2: %+v", e)
	}
	c.expect("GET /v1/models/COD", "", 200, `"name":"flow","column":"Q","unit":"m3/h"`, `"used":1`, `"tiers":["main","without turbidity"]`)
}

func TestAMistypedLabResultCanBeCorrected(t *testing.T) {
	result := func(more string) string { return `{"time": "2025-03-04T01:00:00Z", "value": ` + more + "}" }
	c, faultless := newClient(t, "", servertest.Model()), newClient(t, "", servertest.Model())
	c.live(2 * time.Hour)
	faultless.live(2 * time.Hour)
	c.expect("POST /v1/lab", result("231"), 200, `["used"]`)
	c.expect("POST /v1/lab", result("213"), 200, `["corrected"]`)
	faultless.expect("POST /v1/lab", result("213"), 200, `["used"]`)
	got, want := fetch[estimate](c, "GET /v1/estimates/COD", ""), fetch[estimate](faultless, "GET /v1/estimates/COD", "")
	if got.Bias != want.Bias || want.Bias == 0 {
		t.Errorf("the bias is %v, and %v without the error", got.Bias, want.Bias)
	}
	c.expect("POST /v1/lab", result(`217, "replicate": true`), 200, `["used"]`)
	c.expect("GET /v1/models/COD", "", 200, `"used":2,"corrected":1`)
	faultless.expect("POST /v1/lab", "["+result("213")+","+result("217")+"]", 200, `["repeated","used"]`)
	if got, want = fetch[estimate](faultless, "GET /v1/estimates/COD", ""), fetch[estimate](c, "GET /v1/estimates/COD", ""); got.Bias != want.Bias {
		t.Errorf("two rows of one request give the bias %v, and as replicates %v", got.Bias, want.Bias)
	}
}

func TestMetrics(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	c.live(time.Hour)
	c.expect("GET /metrics", "", 200,
		`softsensor_estimate{target="COD"} 200`, `softsensor_status{status="ok",target="COD"} 1`, "softsensor_problems 0",
		`softsensor_readings_total{outcome="accepted",target="COD"} 36`, `softsensor_readings_open{target="COD"} 3`,
		`softsensor_http_requests_total{code="200",route="/v1/readings"} 12`, `softsensor_modbus_requests_total{outcome="answered"} 1`)
	_, text := c.call("GET /metrics", "")
	if problems, err := promlint.New(strings.NewReader(text)).Lint(); err != nil || len(problems) > 0 {
		t.Error(problems, err)
	}
}

func TestMistakesAreExplainedAndChangeNothing(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	c.live(time.Hour)
	_, before := c.call("GET /v1/models", "")
	const good = `{"time": "2025-03-04T01:01:00Z", "values": {"flow": 1}}`
	for _, m := range []struct {
		line, body string
		status     int
		words      string
	}{
		{"POST /v1/readings", "", 400, "empty"},
		{"POST /v1/readings", "[" + good + ",", 400, "not JSON"},
		{"POST /v1/readings", good + good, 400, "not JSON"},
		{"POST /v1/readings", "[" + good + ", 5]", 400, "row 2: it is a JSON number"},
		{"POST /v1/readings", "[" + good + ", null]", 400, "row 2: it has no readings"},
		{"POST /v1/readings", `{"flow": 1}`, 400, "its fields are time, values, spectra, units"},
		{"POST /v1/readings", "[" + good + `, {"values": {"flow": 1, "fl\u006fw": 2}}]`, 400, `row 2: it has "flow" twice`},
		{"POST /v1/readings", `{"values": {"flow": 1}, "Values": {"LF": 2}}`, 400, `it has "Values" twice`},
		{"POST /v1/readings", `{"spectra": {"s": {"values": [1], "values": [2]}}}`, 400, `it has "values" twice`},
		{"POST /v1/lab", `{"time": "2025-03-04T00:30:00Z", "value": 200, "value": 20}`, 400, `lab result 1: it has "value" twice`},
		{"POST /v1/readings", `{"values": [1]}`, 400, "values cannot hold a JSON array"},
		{"POST /v1/readings", `{"values": {"flow": "1"}}`, 400, "without quotes"},
		{"POST /v1/readings", `{"values": {"flow": 1e999}}`, 400, "not a number"},
		{"POST /v1/readings", `{"values": {"flow": 1}, "units": {"Flow": "l/s"}}`, 400, `a unit for "Flow"`},
		{"POST /v1/readings", `{"time": "2025-03-04 01:01", "values": {"flow": 1}}`, 400, "with its offset"},
		{"POST /v1/readings", `{"time": "0001-01-01T00:00:00Z", "values": {"flow": 1}}`, 400, "with its offset"},
		{"POST /v1/readings", "[" + good + `, {"values": {"LF": 1}}]`, 400, "every row needs its time"},
		{"POST /v1/readings", "[" + good + `, {"time": "2205-03-04T01:01:00Z", "values": {"LF": 1}}]`, 422, "in the future"},
		{"POST /v1/readings", `{"values": {"flow": 1}, "units": {"flow": "mg/l"}}`, 422, "give it in m3/h"},
		{"POST /v1/readings", `{"values": {"flo": 1}}`, 422, `did you mean "flow"`},
		{"POST /v1/readings", good + strings.Repeat(" ", 2<<20), 413, "--max-body"},
		{"POST /v1/readings?step=true", good, 400, `did you mean "steps"`},
		{"POST /v1/readings?steps=yes", good, 400, "true or false"},
		{"POST /v1/lab", `{"time": "2025-03-04T00:30:00Z"}`, 400, "no value"},
		{"POST /v1/lab", `{"end": "2025-03-04T00:30:00Z", "value": 1}`, 400, "either start and end"},
		{"POST /v1/lab", `{"start": "2025-03-04T00:30:00Z", "end": "2025-03-04T00:10:00Z", "value": 1}`, 422, "lab result 1"},
		{"POST /v1/lab", `{"time": "2025-03-04T00:30:00Z", "value": "<15"}`, 400, "not a number"},
		{"POST /v1/lab", `{"target": "cod", "time": "2025-03-04T00:30:00Z", "value": 1}`, 404, `"COD"`},
		{"GET /v1/estimates/BOD", "", 404, `"COD"`},
		{"GET /v1/models/BOD", "", 404, `"COD"`},
		{"GET /v1/estimates/COD?limit=NaN", "", 400, "limit is a number"},
		{"GET /v1/estimates/COD?at=noon", "", 400, "now or readings"},
		{"GET /v1/forecasts/COD?hours=25", "", 400, "1 to 24"},
		{"GET /v1/reset", "", 405, "takes POST"},
		{"GET /", "", 404, "GET /openapi.json"},
	} {
		c.expect(m.line, m.body, m.status, m.words)
	}
	if _, after := c.call("GET /v1/models", ""); after != before {
		t.Errorf("before %s\nafter %s", before, after)
	}
	c.expect("POST /v1/readings", `{"values": {"LF": 400, "lf": 1}}`, 200, `"ignored_channels":["lf"]`)
	c.expect("POST /v1/readings", "\ufeff"+good+strings.Repeat(" ", 1<<20), 200, `"accepted":1`)
}

func TestTheTokenGuardsEveryRoute(t *testing.T) {
	c := newClient(t, "0123456789abcdef", servertest.Model())
	c.host = "sensor.example"
	for _, header := range []string{"", "Bearer", "Bearer 0123456789abcde", "Basic 0123456789abcdef"} {
		c.header.Set("Authorization", header)
		for _, r := range new(api).routes() {
			c.expect(r.method+" "+strings.Replace(r.path, "{target}", "COD", 1), "", 401, "Bearer TOKEN")
		}
	}
	c.header.Set("Authorization", "bearer 0123456789abcdef")
	c.expect("GET /health", "", 200)
}

func TestWithoutATokenWebPagesAreKeptOut(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	for host, status := range map[string]int{"localhost:8080": 200, "[::1]:8080": 200, "127.0.0.1": 200, "page.example:8080": 403} {
		c.host = host
		c.expect("GET /health", "", status)
	}
	c.host = "localhost:8080"
	c.header.Set("Origin", "https://page.example")
	c.expect("POST /v1/reset", "", 403)
}

func FuzzRows(f *testing.F) {
	f.Add(`[{"time": "2024-03-04T10:15:00+01:00", "values": {"flow": null}, "spectra": {"s": {"wavelengths": [1], "values": [2]}}}]`)
	f.Add(`{"spectra": {"flow": {"values": []}}, "units": {"flow": "l/s"}}`)
	f.Fuzz(func(t *testing.T, body string) {
		c := newClient(t, "", servertest.Model())
		c.header.Set("Content-Type", "application/json")
		if status, answer := c.call("POST /v1/readings?steps&final", body); status >= 500 {
			t.Error(status, answer)
		}
	})
}
