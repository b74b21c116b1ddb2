package tables

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
)

// ReadLab returns the samples of a lab sheet in time order. Replicates stay separate
// samples, and censored cells keep their limit and side. A sheet needs no numeric
// column, so a logbook with start and end columns can be read as one.
func ReadLab(ctx context.Context, paths []string, format datasets.Format, sampling datasets.Sampling) (*datasets.Lab, *Summary, error) {
	rule, err := newPeriodRule(sampling)
	if err != nil {
		return nil, nil, err
	}
	set, err := openSet(ctx, paths, format, &sampling)
	if err != nil {
		return nil, nil, err
	}
	sheet := &labSheet{}
	if err := set.settle(ctx, sheet); err != nil {
		return nil, nil, err
	}
	summary := set.summary(merges{})
	rule.settle(set, summary)
	lab := &datasets.Lab{Columns: set.plan.channels}
	if lab.Samples, err = sheet.samples(rule); err != nil {
		return nil, nil, err
	}
	sheet.warnOfOpenEnds(rule, summary)
	summary.Readings, summary.Repeated = len(lab.Samples), sheet.repeated
	return lab, summary, nil
}

// CheckSampling returns an *Error for a sampling that no sheet could be read with.
func CheckSampling(sampling datasets.Sampling) error {
	_, err := newPeriodRule(sampling)
	return err
}

var censors = map[cells.Side]datasets.Censor{cells.Below: datasets.BelowLimit, cells.Above: datasets.AboveLimit}

// labSheet is the sink that keeps the rows of a lab sheet.
type labSheet struct {
	rows     []labRow
	repeated int
}

type labRow struct {
	times   rowTimes
	results []datasets.Result
	tagged  int // in a long table the only result's column, else none
	place   datasets.Place
	table   *table
}

func (s *labSheet) start([]datasets.Channel) { s.rows = nil }

func (s *labSheet) add(p *pass) error {
	if len(s.rows) >= maxRows || len(s.rows)*len(p.values) >= maxValues/4 {
		return fault(p.table.path, p.row.Line, "a lab sheet may have %d rows and %d cells; read this file as a logger", maxRows, maxValues/4)
	}
	row := labRow{times: readTimes(p), results: make([]datasets.Result, len(p.values)), tagged: none, place: p.place(), table: p.table}
	for k, value := range p.values {
		row.results[k] = datasets.Result{Value: value, Censor: censors[p.sides[k]]}
	}
	if p.layout.long.exists() {
		if row.tagged = p.tagged; p.tagged == none {
			return nil
		}
	}
	s.rows = append(s.rows, row)
	return nil
}

func (s *labSheet) warnOfOpenEnds(rule *periodRule, summary *Summary) {
	if rule.Composite > 0 || rule.EndColumn == "" && rule.DurationColumn == "" {
		return
	}
	open := slices.DeleteFunc(s.rows, func(row labRow) bool { return row.times.end != nil || row.times.length != nil })
	if len(open) > 0 {
		(*warnings)(&summary.Warnings).add(open[0].place.File, open[0].place.Line, "%s without an end or a duration taken as grab samples, first here", counted(len(open), "row"))
	}
}

func (s *labSheet) samples(rule *periodRule) ([]datasets.Sample, error) {
	var samples []datasets.Sample
	type period struct{ start, end int64 }
	byPeriod := map[period][]int{}
	owners := []*table{}
	for _, row := range s.rows {
		sample := datasets.Sample{Results: row.results, Place: row.place}
		var err error
		if sample.Period, sample.Reported, err = rule.period(row.times); err != nil {
			if bad, found := errors.AsType[*Error](err); found {
				bad.Place = row.place
			}
			return nil, err
		}
		key := period{sample.Start.UnixNano(), sample.End.UnixNano()}
		joined := slices.ContainsFunc(byPeriod[key], func(i int) bool { return s.join(&samples[i], owners[i], row, sample) })
		if !joined {
			byPeriod[key] = append(byPeriod[key], len(samples))
			samples, owners = append(samples, sample), append(owners, row.table)
		}
	}
	slices.SortStableFunc(samples, func(a, b datasets.Sample) int { return cmp.Or(a.Start.Compare(b.Start), a.End.Compare(b.End)) })
	return samples, nil
}

// join adds a row to an earlier sample of its period, where the row is no replicate: it is a
// further result in a long table, or a copy in another file, which would make the lab look flawless.
func (s *labSheet) join(earlier *datasets.Sample, owner *table, row labRow, sample datasets.Sample) bool {
	if k := row.tagged; k != none {
		if owner != row.table && !isEmpty(row.results[k]) && sameResult(earlier.Results[k], row.results[k]) {
			s.repeated++
			return true
		}
		if !isEmpty(earlier.Results[k]) && !isEmpty(row.results[k]) {
			return false
		}
		if isEmpty(earlier.Results[k]) {
			earlier.Results[k] = row.results[k]
		}
		if sample.Reported.After(earlier.Reported) {
			earlier.Reported = sample.Reported
		}
		return true
	}
	if owner == row.table || !slices.EqualFunc(earlier.Results, row.results, sameResult) {
		return false
	}
	s.repeated++
	return true
}

func isEmpty(r datasets.Result) bool { return math.IsNaN(r.Value) && r.Censor == datasets.Measured }

func sameResult(a, b datasets.Result) bool {
	return a.Censor == b.Censor && cmp.Compare(a.Value, b.Value) == 0
}
