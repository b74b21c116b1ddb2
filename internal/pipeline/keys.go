package pipeline

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/align"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/models/methods"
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

func (s *study) rememberScreening(set evaluation.Set, family methods.Family, compute func() ([]evaluation.Screened, error)) ([]evaluation.Screened, error) {
	f := newFingerprint()
	f.samples(s.Table, s.scheme.rows, s.columnsOf(set))
	f.splits(s.search.Folds)
	screened, _, err := runfolder.Remember(s.shared.cache, s.searchKey(f.sum(), set, evaluation.ScreeningMethod(family, false)), compute)
	return screened, err
}

// fingerprint covers the samples, the splits and the test steps, in the columns that the set can use.
func (s *study) fingerprint(set *inputSet) string {
	f, columns := newFingerprint(), s.columnsOf(set.inputs)
	if set.inRun != nil {
		columns = s.columnsOf(s.union)
		fmt.Fprintf(f, "%v %#v", s.selection.By, s.job.Selection)
		fmt.Fprintf(f, "%q %v", s.shared.Probes(s.union.Names()...), s.scheme.splitter.Gap)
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

func (s *study) columnsOf(set evaluation.Set) []int {
	var columns []int
	used := map[string]bool{}
	for _, input := range set {
		used[input.Name] = true
	}
	for j, column := range s.Table.Columns {
		if used[column.Source] || column.Kind == features.Clock {
			columns = append(columns, j)
		}
	}
	return columns
}

// fingerprint hashes numbers. Writing to a hash cannot fail.
type fingerprint struct {
	*bufio.Writer
	sum func() string
}

func newFingerprint() fingerprint {
	hash := sha256.New()
	buffer := bufio.NewWriter(hash)
	return fingerprint{Writer: buffer, sum: func() string {
		_ = buffer.Flush()
		return fmt.Sprintf("%x", hash.Sum(nil))
	}}
}

func (f fingerprint) number(n uint64) {
	_, _ = f.Write(binary.LittleEndian.AppendUint64(f.AvailableBuffer(), n))
}

func (f fingerprint) row(period datasets.Period, values []float64, columns []int) {
	f.number(uint64(period.Start.UnixNano()))
	f.number(uint64(period.End.UnixNano()))
	for _, j := range columns {
		f.number(math.Float64bits(values[j]))
	}
}

func (f fingerprint) samples(table evaluation.Table, rows, columns []int) {
	for _, j := range columns {
		fmt.Fprintf(f, "%q", table.Columns[j].Name)
	}
	f.rows(rows)
	for _, row := range rows {
		sample := table.Samples[row]
		f.row(sample.Period, sample.Inputs, columns)
		f.number(math.Float64bits(sample.Value))
	}
}

func (f fingerprint) splits(lists ...[]*evaluation.Split) {
	for _, splits := range lists {
		f.number(uint64(len(splits)))
		for _, split := range splits {
			f.rows(split.Train)
			f.rows(split.Validate)
		}
	}
}

func (f fingerprint) rows(rows []int) {
	f.number(uint64(len(rows)))
	for _, row := range rows {
		f.number(uint64(row))
	}
}
