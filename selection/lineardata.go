package selection

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

const (
	bandsOfSpectrum = 12
	termsOfBand     = 2 // its halves, which carry its level and its slope

	// Penalties, as shares of a term's sum of squares.
	collinearPenalty = 1e-7 // only keeps copies of a column solvable
	bandPenalty      = 1e-4
	widePenalty      = 0.3 // where there are fewer than rowsPerTerm rows a term
	rowsPerTerm      = 1.5
)

// linearData is the table reduced to the terms of a linear model.
type linearData struct {
	rows     linalg.Matrix // the terms, the target and a 1; less a sample's values, so that sums of squares keep their digits
	place    []int         // of each of the table's rows among those; -1 where it is incomplete or in no split
	terms    [][]int       // of each group
	spectral []bool        // of each term
}

func newLinearData(p Problem, splits []*evaluation.Split) *linearData {
	table := p.Bench.Table
	d := &linearData{terms: make([][]int, len(p.Groups)), place: slices.Repeat([]int{-1}, len(table.Samples))}
	var means [][]int // the table's columns that each term averages
	for g, group := range p.Groups {
		for _, input := range group.Inputs {
			parts, spectral := termsOf(table, input)
			for _, part := range parts {
				d.terms[g], means, d.spectral = append(d.terms[g], len(means)), append(means, part), append(d.spectral, spectral)
			}
		}
	}
	wanted := make([]bool, len(table.Samples))
	for _, split := range splits {
		for _, rows := range [][]int{split.Train, split.Validate} {
			for _, row := range rows {
				wanted[row] = true
			}
		}
	}
	d.fill(table, means, wanted)
	return d
}

func termsOf(table evaluation.Table, input evaluation.Input) (parts [][]int, spectral bool) {
	start, count := features.SpectrumColumns(table.Columns, input.Name)
	if count == 0 {
		return [][]int{evaluation.Set{input}.Columns(table.Columns)}, false
	}
	columns := slices.Clone(positions(input, count))
	for i := range columns {
		columns[i] += start
	}
	return cut(columns, max(termsOfBand, bandsOfSpectrum*len(columns)/count)), true
}

func (d *linearData) fill(table evaluation.Table, means [][]int, wanted []bool) {
	d.rows = linalg.New(len(table.Samples), len(means)+2)
	var origin []float64
	used := 0
	for i, sample := range table.Samples {
		if !wanted[i] {
			continue
		}
		row := d.rows.Row(used)[:len(means)+1]
		for term, columns := range means {
			total := 0.0
			for _, j := range columns {
				total += sample.Inputs[j]
			}
			row[term] = total / float64(len(columns))
		}
		if row[len(means)] = sample.Value; !models.Finite(row...) {
			continue
		}
		if origin == nil {
			origin = slices.Clone(row)
		}
		linalg.Subtract(row, row, origin)
		d.rows.Row(used)[len(row)] = 1
		d.place[i] = used
		used++
	}
}

// products returns the lower triangle of ZᵀZ for those rows. Its last row holds the sums and the count.
func (d *linearData) products(rows []int) linalg.Matrix {
	const chunk = 256
	products, gathered, n := linalg.New(d.rows.Cols, d.rows.Cols), linalg.New(chunk, d.rows.Cols), 0
	for i, row := range rows {
		if d.place[row] >= 0 {
			copy(gathered.Row(n), d.rows.Row(d.place[row]))
			n++
		}
		if n == chunk || i == len(rows)-1 && n > 0 {
			linalg.AddColumnGram(products, 1, gathered.Slice(0, n, 0, gathered.Cols))
			n = 0
		}
	}
	return products
}

// standardised returns Σ zzᵀ for z = (value − mean)/scale, over the terms and the target.
func standardised(products linalg.Matrix, mean, scale []float64) *mat.SymDense {
	sums := products.Row(len(mean))
	count := sums[len(mean)]
	s := mat.NewSymDense(len(mean), nil)
	for i := range mean {
		for j := range i + 1 {
			s.SetSym(j, i, (products.Row(i)[j]-mean[i]*sums[j]-mean[j]*sums[i]+count*mean[i]*mean[j])/(scale[i]*scale[j]))
		}
	}
	return s
}

func (d *linearData) fit(split *evaluation.Split) (fit, error) {
	terms := len(d.spectral)
	training := d.products(split.Train)
	sums := training.Row(terms + 1)
	count := sums[terms+1]
	if count < 2 {
		return nil, errors.New("fewer than 2 samples have all inputs")
	}
	mean, scale := make([]float64, terms+1), make([]float64, terms+1)
	for j := range mean {
		mean[j] = sums[j] / count
		squares := training.Row(j)[j]
		if scale[j] = math.Sqrt(squares - count*mean[j]*mean[j]); !(scale[j] > 1e-6*math.Sqrt(squares)) {
			scale[j] = math.Inf(1) // a constant, which then is zero in every row
		}
	}
	scale[terms] = 1
	correlations := standardised(training, mean, scale)
	for j, spectral := range d.spectral {
		penalty := collinearPenalty
		if count < rowsPerTerm*float64(terms) {
			penalty = widePenalty
		} else if spectral {
			penalty = bandPenalty
		}
		correlations.SetSym(j, j, 1+penalty)
	}
	return newLeastSquares(correlations, standardised(d.products(split.Validate), mean, scale), d.terms)
}
