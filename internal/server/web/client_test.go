package web

import (
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

var (
	monday = servertest.Monday
	check  = servertest.Check
)

// client calls the routes without a socket, and holds every answer against openapi.json.
type client struct {
	t       *testing.T
	handler http.Handler
	spec    *specification
	now     time.Time
	header  http.Header
	host    string
	served  map[string]bool // the routes that have answered 200
}

func newClient(t *testing.T, token string, models ...*sensor.Model) *client {
	t.Helper()
	c := &client{t: t, spec: readSpecification(t), now: monday.AddDate(1, 0, 0), header: http.Header{}, host: "127.0.0.1:8080", served: map[string]bool{}}
	settings := station.Settings{Wait: time.Minute, Now: func() time.Time { return c.now }}
	for _, model := range models {
		settings.Models = append(settings.Models, servertest.Write(t, model))
	}
	s, err := station.Open(settings)
	check(t, err)
	c.handler = Handler(s, Settings{Token: token, MaxBody: 2 << 20, Log: slog.New(slog.DiscardHandler)}, func() map[string]uint64 { return map[string]uint64{"answered": 1} })
	return c
}

// call takes a request such as "GET /health".
func (c *client) call(line, body string) (status int, answer string) {
	c.t.Helper()
	method, target, _ := strings.Cut(line, " ")
	request, recorder := httptest.NewRequest(method, target, strings.NewReader(body)), httptest.NewRecorder()
	request.Header, request.Host, request.ContentLength = c.header, c.host, -1
	c.handler.ServeHTTP(recorder, request)
	if method, path, routed := strings.Cut(request.Pattern, " "); routed {
		c.served[request.Pattern] = c.served[request.Pattern] || recorder.Code == http.StatusOK
		if err := c.spec.checkAnswer(method, path, strconv.Itoa(recorder.Code), recorder); err != nil {
			c.t.Errorf("%s: the answer %d departs from openapi.json: %v", line, recorder.Code, err)
		}
	}
	return recorder.Code, recorder.Body.String()
}

func (c *client) expect(line, body string, status int, words ...string) {
	c.t.Helper()
	got, answer := c.call(line, body)
	for _, want := range append(words, "") {
		if got != status || !strings.Contains(strings.ReplaceAll(answer, `\"`, `"`), want) {
			c.t.Errorf("%s %.80s: %d %.600s; want %d with %s", line, body, got, answer, status, want)
			return
		}
	}
}

func fetch[T any](c *client, line, body string) (result T) {
	c.t.Helper()
	status, answer := c.call(line, body)
	if status != http.StatusOK {
		c.t.Fatalf("%s: %d %s", line, status, answer)
	}
	check(c.t, json.Unmarshal([]byte(answer), &result))
	return result
}

// live posts readings that give 200 mg/l at the end of each step.
func (c *client) live(length time.Duration) {
	c.t.Helper()
	for end := c.now.Add(length); c.now.Before(end); {
		c.now = c.now.Add(servertest.Step)
		c.expect("POST /v1/readings", `{"values": {"turbidity": 60, "LF": 0.4, "flow": 100}, "units": {"LF": "mS/cm", "flow": "l/s"}}`, 200)
	}
}
