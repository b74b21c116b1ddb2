package web

import (
	"net/http"
	"strings"

	"github.com/softsensor/softsensor/internal/version"
)

type health struct {
	Healthy  bool     `json:"healthy"`
	Problems []string `json:"problems"`
	Saving   bool     `json:"saving"`
	Version  string   `json:"version"`
}

// getHealth answers 200 unless it is asked to be strict, since a restart mends none of the problems.
func (a *api) getHealth(w http.ResponseWriter, request *http.Request) error {
	strict, err := flag(request, "strict")
	if err != nil {
		return err
	}
	overview, err := a.station.Overview()
	if err != nil {
		return err
	}
	problems := overview.Problems()
	if strict && len(problems) > 0 {
		return fail(http.StatusServiceUnavailable, "%s", strings.Join(problems, "\n"))
	}
	return answer(w, health{len(problems) == 0, problems, overview.Saving && overview.Unsaved == nil, version.String()})
}
