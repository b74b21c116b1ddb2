package pipeline

import (
	"fmt"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features/align"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/models/sensor"
)

// searchKey is all that a search depends on, besides the program.
type searchKey struct {
	Data    string
	Set     evaluation.Set
	Method  string
	Options evaluation.Options
	Spectra spectra.Options
	Seed    uint64
}

// candidateKey adds what validation and the test depend on.
type candidateKey struct {
	searchKey
	Classes   sensor.Classes
	Balance   bool
	Extras    bool
	Thin      int
	Alignment campaign.Alignment
	Averaging align.Options
}

func (s *study) searchKey(data string, set evaluation.Set, method string) searchKey {
	key := searchKey{Data: data, Set: set, Method: method, Options: s.search.Options, Spectra: s.search.Spectra, Seed: s.search.Seed}
	key.Options.Grids = s.search.GridsOf(method)
	return key
}

func (s *study) candidateKey(data string, e entry) candidateKey {
	train := s.job.Train
	return candidateKey{
		searchKey: s.searchKey(data, e.set.inputs, e.method), Classes: s.search.Classes, Balance: train.Balance, Extras: train.Extras, Thin: train.Thin,
		Alignment: s.Alignment, Averaging: s.shared.Plan.AveragingOf(s.columnsOf(e.set.inputs)),
	}
}

func (s *study) rememberScreening(set evaluation.Set, method string, compute func() ([]evaluation.Screened, error)) ([]evaluation.Screened, error) {
	f := newFingerprint()
	f.samples(s.Table, s.scheme.rows, s.columnsOf(set))
	f.splits(s.search.Folds)
	screened, _, err := runfolder.Remember(s.shared.cache, s.searchKey(f.sum(), set, method), compute)
	return screened, err
}

// fingerprint covers the samples, the splits and the test steps, in the columns that the set can use.
func (s *study) fingerprint(set *inputSet) string {
	f, columns := newFingerprint(), s.columnsOf(set.inputs)
	if set.inRun != nil {
		columns = s.columnsOf(s.union)
		fmt.Fprint(f, set.rule)
	}
	f.samples(s.Table, s.training, columns)
	f.samples(s.Table, s.test, nil)
	f.splits(s.search.Folds, s.scheme.runs, s.scheme.contrast)
	if weight := s.shared.Column(s.Alignment.Weight); weight >= 0 {
		columns = append(columns, weight)
	}
	for _, step := range s.TestSteps {
		f.row(datasets.Period{Start: step.Time, End: step.Time}, step.Values, columns)
	}
	return f.sum()
}

// columnsOf returns every column that some recipe takes for the set.
func (s *study) columnsOf(set evaluation.Set) []int {
	return evaluation.Recipe{Clock: true, History: true, Dilution: true}.Columns(set, s.Table.Columns)
}
