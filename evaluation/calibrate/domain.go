package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	minForDomain   = 5    // rows
	maxDomainRows  = 5000 // more change the limits little
	maxWavelengths = 48   // of one spectrum; neighbours say the same
	spectrumWeight = 4    // a spectrum has the variance of this many scalar readings

	// A single step is noisier than the mean over a sample's period, and a later
	// month differs from the campaign. The rest allow for both, in variances of one reading.
	stepNoise    = 0.05 // added to each component; weaker components are left to Q
	minQLimit    = 0.5
	domainMargin = 2 // on T² and Q, so √2 on distances
	domainLevel  = 0.999

	// Rows beyond this multiple of that quantile are faults that the cleaning missed, and widen no limit.
	bulkMargin, bulkLevel = 3, 0.98
)

// Domain returns the region that the rows span in the needed columns. Only
// readings count: clock, history and dilution terms follow from them, and a
// constant reading tells nothing. It returns nil where nothing is left, or for
// fewer than five complete rows.
//
// Each limit is twice the 99.9 % point of the rows, but at most six times their 98 %
// point. For T² it is at least twice the 99.9 % point of its F distribution, which
// is wide where the rows are few.
func Domain(columns []features.Column, needed []int, rows [][]float64) *sensor.Domain {
	groups := readingGroups(columns, needed)
	rows = completeRows(rows, slices.Concat(groups...))
	if len(rows) < minForDomain {
		return nil
	}
	domain := &sensor.Domain{T2Limit: 1, QLimit: 1}
	var positions []int
	for _, group := range groups {
		if centres, scale := standardise(rows, group); scale > 0 {
			for k, j := range group {
				domain.Columns = append(domain.Columns, columns[j].Name)
				domain.Centre, domain.Scale = append(domain.Centre, centres[k]), append(domain.Scale, scale)
			}
			positions = append(positions, group...)
		}
	}
	if len(positions) == 0 || !addComponents(domain, positions, rows) {
		return nil
	}
	check, err := domain.Bind(columns)
	if err != nil {
		return nil
	}
	setLimits(domain, check, rows)
	return domain
}

// readingGroups returns the positions that share a scale: a scalar alone, or the wavelengths of a spectrum.
func readingGroups(columns []features.Column, needed []int) [][]int {
	var groups [][]int
	spectra := map[string]int{}
	for _, j := range needed {
		switch column := columns[j]; column.Kind {
		case features.ColumnReading:
			groups = append(groups, []int{j})
		case features.ColumnWavelength:
			if _, known := spectra[column.Source]; !known {
				spectra[column.Source] = len(groups)
				groups = append(groups, nil)
			}
			groups[spectra[column.Source]] = append(groups[spectra[column.Source]], j)
		}
	}
	for i := range groups {
		groups[i] = thin.Evenly(groups[i], maxWavelengths)
	}
	return groups
}

func completeRows(rows [][]float64, positions []int) [][]float64 {
	return thin.Evenly(slices.DeleteFunc(slices.Clone(rows), func(row []float64) bool {
		return slices.ContainsFunc(positions, func(j int) bool { return !models.Finite(row[j]) })
	}), maxDomainRows)
}

// standardise returns the means of a group and its scale, which is 0 where the group is constant.
func standardise(rows [][]float64, group []int) (centres []float64, scale float64) {
	values := make([]float64, len(rows))
	var total, size float64
	for _, j := range group {
		for i, row := range rows {
			values[i] = row[j]
		}
		mean, variance := stat.MeanVariance(values, nil)
		centres, total, size = append(centres, mean), total+variance, size+mean*mean
	}
	const rounding = 1e-20
	if !(total > rounding*size) || math.IsInf(total, 0) {
		return nil, 0
	}
	return centres, math.Sqrt(total / float64(min(len(group), spectrumWeight)))
}

func addComponents(domain *sensor.Domain, positions []int, rows [][]float64) bool {
	z := mat.NewDense(len(rows), len(positions), nil)
	for i, row := range rows {
		for k, j := range positions {
			z.Set(i, k, (row[j]-domain.Centre[k])/domain.Scale[k])
		}
	}
	var covariance mat.SymDense
	covariance.SymOuterK(1/float64(len(rows)-1), z.T())
	var eigen mat.EigenSym
	if !eigen.Factorize(&covariance, true) {
		return false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, variance := range slices.Backward(eigen.Values(nil)) {
		if variance < stepNoise || len(domain.Variances) == len(rows)/2 {
			break
		}
		domain.Loadings = append(domain.Loadings, mat.Col(nil, k, &vectors))
		domain.Variances = append(domain.Variances, variance+stepNoise)
	}
	return len(domain.Variances) > 0
}

func setLimits(domain *sensor.Domain, check *sensor.DomainCheck, rows [][]float64) {
	t2, q := make([]float64, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		t2[i], q[i] = check.Distances(row)
	}
	top := func(values []float64) float64 {
		slices.Sort(values)
		return min(stat.Quantile(domainLevel, stat.Empirical, values, nil), bulkMargin*stat.Quantile(bulkLevel, stat.Empirical, values, nil))
	}
	n, k := float64(len(rows)), float64(len(domain.Variances))
	hotelling := k * (n*n - 1) / (n * (n - k)) * distuv.F{D1: k, D2: n - k}.Quantile(domainLevel)
	domain.T2Limit = domainMargin * max(top(t2), hotelling)
	// The components were fitted to these rows, so new rows leave more over.
	optimism := n / (n - k - 1)
	domain.QLimit = domainMargin*top(q)*optimism*optimism + minQLimit
}
