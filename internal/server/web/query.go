package web

import (
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// checkQuery refuses what would otherwise be ignored, such as a misspelt parameter.
func checkQuery(request *http.Request, known []string) error {
	query, err := url.ParseQuery(request.URL.RawQuery)
	if err != nil {
		return fail(http.StatusBadRequest, "the query cannot be read: %v", err)
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		switch {
		case !slices.Contains(known, name):
			return fail(http.StatusBadRequest, "there is no parameter %.100q; %s", name, names.Suggest(name, known))
		case len(query[name]) > 1:
			return fail(http.StatusBadRequest, "the parameter %q is given twice", name)
		}
	}
	return nil
}

// flag is true for a parameter that stands alone, as in "?steps".
func flag(request *http.Request, name string) (bool, error) {
	query := request.URL.Query()
	if query.Get(name) == "" {
		return query.Has(name), nil
	}
	on, err := strconv.ParseBool(query.Get(name))
	if err != nil {
		return false, fail(http.StatusBadRequest, "%s is true or false, not %.100q", name, query.Get(name))
	}
	return on, nil
}

func clockOf(request *http.Request) (station.Clock, error) {
	switch at := request.URL.Query().Get("at"); at {
	case "", "now":
		return station.Now, nil
	case "readings":
		return station.Readings, nil
	default:
		return 0, fail(http.StatusBadRequest, "at is now or readings, not %.100q", at)
	}
}

// limitsOf returns each target's limit, or NaN: the query's, or else the server's.
func (a *api) limitsOf(request *http.Request, targets ...string) ([]float64, error) {
	if query := request.URL.Query(); query.Has("limit") {
		limit, err := strconv.ParseFloat(query.Get("limit"), 64)
		switch {
		case err != nil || math.IsNaN(limit) || math.IsInf(limit, 0):
			return nil, fail(http.StatusBadRequest, "limit is a number, as in 300 or 12.5, not %.100q", query.Get("limit"))
		case len(targets) > 1:
			return nil, fail(http.StatusBadRequest, "one limit cannot serve %s; ask /v1/estimates/{target}, or start the server with --limit", names.List(targets))
		}
		return []float64{limit}, nil
	}
	limits := make([]float64, len(targets))
	for i, target := range targets {
		limits[i] = a.station.Limit(target)
	}
	return limits, nil
}

func hoursOf(request *http.Request) (int, error) {
	const most = int(sensor.MaxAhead / time.Hour)
	query := request.URL.Query()
	if !query.Has("hours") {
		return most, nil
	}
	hours, err := strconv.Atoi(query.Get("hours"))
	if err != nil || hours < 1 || hours > most {
		return 0, fail(http.StatusBadRequest, "hours is a whole number from 1 to %d, not %.100q", most, query.Get("hours"))
	}
	return hours, nil
}
