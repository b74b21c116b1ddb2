package web

import (
	"bytes"
	"errors"
	"fmt"
	"mime"
	"net/http"

	"github.com/softsensor/softsensor/internal/server/station"
)

type receipt struct {
	Targets  []targetReceipt `json:"targets"`
	Ignored  []string        `json:"ignored_channels"`
	Warnings []string        `json:"warnings"`
	Saved    bool            `json:"saved"`
}

type targetReceipt struct {
	Target string `json:"target"`
	station.Tally
	Latest estimate `json:"latest"`
	Steps  []step   `json:"steps,omitzero"`
}

func (a *api) postReadings(w http.ResponseWriter, request *http.Request) error {
	steps, err1 := flag(request, "steps")
	final, err2 := flag(request, "final")
	limits, err3 := a.limitsOf(request, a.station.Targets()...)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	return a.withBody(w, request, func(body []byte) error {
		batch, warnings, err := a.readBatch(request, body)
		if err != nil {
			return err
		}
		if final {
			batch.Closing = station.Final
		} else if request.URL.Query().Has("final") {
			batch.Closing = station.MoreToCome
		}
		batch.Steps, batch.Answers = steps, true
		taken, err := a.station.Add(batch)
		if err != nil {
			return err
		}
		return answer(w, newReceipt(taken, warnings, limits, steps))
	})
}

// readBatch tells JSON from a logger's file by its first character, since curl calls both a form.
func (a *api) readBatch(request *http.Request, body []byte) (station.Batch, []string, error) {
	mediaType, parameters, _ := mime.ParseMediaType(request.Header.Get("Content-Type")) // it may be absent
	start := trimStart(body)
	looksLikeJSON := bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("["))
	if mediaType == "application/json" || len(start) == 0 || looksLikeJSON && mediaType != "text/csv" {
		series, err := readRows(body, a.station.Models())
		return station.Batch{Series: series}, nil, err
	}
	read, err := readUploads(request.Context(), body, parameters["boundary"], a.station.Models())
	if err != nil && !bytes.ContainsAny(start, "\r\n") {
		err = fmt.Errorf("%w (the body is not JSON, and has no line break; curl keeps those of a file with --data-binary or -F, but not with -d)", err)
	}
	return station.Batch{Series: read.series, Closing: station.EndOfFile}, read.warnings, err
}

func newReceipt(taken station.Receipt, warnings []string, limits []float64, withSteps bool) receipt {
	r := receipt{Ignored: append([]string{}, taken.Ignored...), Warnings: append(append([]string{}, warnings...), taken.Doubts...), Saved: taken.Saved}
	for i, t := range taken.Targets {
		target := targetReceipt{Target: t.Target, Tally: t.Tally, Latest: newEstimate(t.Answer, limits[i])}
		if withSteps {
			target.Steps = make([]step, len(t.Steps))
		}
		for n, e := range t.Steps {
			target.Steps[n] = newStep(e, t.Answer.Model, limits[i])
		}
		if late := t.Late + t.TooLate; late > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s: the steps of %d readings were already closed; send old readings of all loggers in one request, and for live ones raise --wait", t.Target, late))
		}
		r.Targets = append(r.Targets, target)
	}
	return r
}

func (a *api) postReset(w http.ResponseWriter, request *http.Request) error {
	if err := a.station.Reset(); err != nil {
		return err
	}
	return a.getEstimates(w, request)
}
