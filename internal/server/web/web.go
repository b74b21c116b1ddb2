// Package web serves a station over HTTP with JSON. openapi.json describes the routes.
package web

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/internal/server/station"
)

//go:embed openapi.json
var openAPI []byte

// Settings guard the routes.
type Settings struct {
	Token   string // that every request must bear; without one, only requests to a loopback name are served
	MaxBody int64  // in bytes
	Log     *slog.Logger
}

type api struct {
	Settings
	station *station.Station
	metrics *metrics
	large   chan struct{} // has room for the large bodies that may be in memory at once
}

type route struct {
	method, path string
	parameters   []string // of the query
	serve        func(http.ResponseWriter, *http.Request) error
}

func (a *api) routes() []route {
	return []route{
		{"POST", "/v1/readings", []string{"steps", "final", "limit"}, a.postReadings},
		{"POST", "/v1/lab", nil, a.postLab},
		{"POST", "/v1/reset", nil, a.postReset},
		{"GET", "/v1/estimates", []string{"at", "limit"}, a.getEstimates},
		{"GET", "/v1/estimates/{target}", []string{"at", "limit"}, a.getEstimate},
		{"GET", "/v1/forecasts/{target}", []string{"at", "hours"}, a.getForecast},
		{"GET", "/v1/models", nil, a.getModels},
		{"GET", "/v1/models/{target}", nil, a.getModel},
		{"GET", "/health", []string{"strict"}, a.getHealth},
		{"GET", "/metrics", nil, a.metrics.serve},
		{"GET", "/openapi.json", nil, getOpenAPI},
	}
}

// Handler returns the routes, and adds the requests that Modbus has answered to the metrics.
func Handler(s *station.Station, settings Settings, modbus func() map[string]uint64) http.Handler {
	a := &api{Settings: settings, station: s, metrics: newMetrics(s, modbus), large: make(chan struct{}, maxLargeBodies)}
	mux := http.NewServeMux()
	var all []string
	for _, r := range a.routes() {
		all = append(all, r.method+" "+r.path)
		mux.Handle(r.method+" "+r.path, a.handle(r.path, func(w http.ResponseWriter, request *http.Request) error {
			if err := checkQuery(request, r.parameters); err != nil {
				return err
			}
			return r.serve(w, request)
		}))
		mux.Handle(r.path, a.handle(r.path, func(w http.ResponseWriter, request *http.Request) error {
			w.Header().Set("Allow", r.method)
			return fail(http.StatusMethodNotAllowed, "%s takes %s, not %s", r.path, r.method, request.Method)
		}))
	}
	mux.Handle("/", a.handle("other", func(_ http.ResponseWriter, request *http.Request) error {
		return fail(http.StatusNotFound, "there is no route %.100s; the routes are %s", request.URL.Path, strings.Join(all, ", "))
	}))
	return mux
}

// handle guards a route, turns its error into an answer, and counts it.
func (a *api) handle(path string, serve func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		err := a.authorise(w, request)
		if err == nil {
			err = serve(w, request)
		}
		status := statusOf(err)
		a.metrics.requests.WithLabelValues(path, strconv.Itoa(status)).Inc()
		if status == http.StatusInternalServerError {
			a.Log.Error("a request failed", "route", path, "error", err)
		}
		if err != nil {
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(status)
			_ = answer(w, problem{err.Error()}) // a string always encodes
		}
	})
}

type problem struct {
	Error string `json:"error"`
}

// failure is an error with its HTTP status.
type failure struct {
	status int
	error
}

func fail(status int, format string, args ...any) error {
	return failure{status, fmt.Errorf(format, args...)}
}

var refusalStatus = map[station.Kind]int{
	station.Unusable: http.StatusUnprocessableEntity,
	station.Unknown:  http.StatusNotFound,
	station.Untimely: http.StatusConflict,
	station.TooMuch:  http.StatusRequestEntityTooLarge,
	station.Unsaved:  http.StatusServiceUnavailable,
}

func statusOf(err error) int {
	if failure, found := errors.AsType[failure](err); found {
		return failure.status
	}
	if refusal, found := errors.AsType[*station.Refusal](err); found {
		return refusalStatus[refusal.Kind]
	}
	if err != nil {
		return http.StatusInternalServerError
	}
	return http.StatusOK
}

// answer writes a body as JSON. A client that has gone away is no error of the server's.
func answer[T any](w http.ResponseWriter, body T) error {
	w.Header().Set("Content-Type", "application/json")
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(body)
	if errors.As(err, new(*json.MarshalerError)) || errors.As(err, new(*json.UnsupportedValueError)) {
		return err
	}
	return nil
}

func getOpenAPI(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(openAPI)
	return nil
}
