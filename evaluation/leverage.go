package evaluation

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const (
	leverageScores = 6
	// lasting is how long conditions must hold to be worth a sample; a probe that is being cleaned is unusual too.
	lasting = 30 * time.Minute
)

// Suggestion is a moment at which a lab sample would have taught the most.
type Suggestion struct {
	Moment   int    // its position among the moments offered
	Leverage Figure // xᵀ(XᵀX)⁻¹x; the samples so far average (scores+1)/samples
}

// NextSamples picks, n times, the moment with the largest xᵀ(XᵀX)⁻¹x and adds it
// to X, where X holds a 1 and the first principal components of each sample so
// far. The moments have the table's columns and are in time order. Each counts
// with the least value of the half hour that it begins, and picks lie at least apart from each other.
func (b *Bench) NextSamples(ctx context.Context, set Set, rows []int, moments []Sample, n int, apart time.Duration) ([]Suggestion, error) {
	d, err := b.design(ctx, set, Recipe{}, rows)
	if err != nil || len(moments) == 0 {
		return nil, err
	}
	offered := Bench{Table: Table{Columns: b.Table.Columns, Samples: moments}}
	x, unusable, err := offered.encode(&d.inputs, offered.Table.Rows())
	if err != nil {
		return nil, err
	}
	scores := whitenedScores(d.x, x)
	if scores == nil {
		return nil, nil
	}
	_, width := scores.Dims()
	inverse := mat.NewSymDense(width, nil)
	for j := range width {
		inverse.SetSym(j, j, 1)
	}
	open := slices.Repeat([]bool{true}, len(moments))
	for _, i := range unusable {
		open[i] = false
	}
	var picks []Suggestion
	for len(picks) < n && slices.Contains(open, true) {
		pick := mostTelling(moments, open, scores, inverse)
		picks = append(picks, pick)
		var direction mat.VecDense
		direction.MulVec(inverse, scores.RowView(pick.Moment))
		inverse.SymRankOne(inverse, -1/(1+float64(pick.Leverage)), &direction) // Sherman-Morrison
		for i, moment := range moments {
			open[i] = open[i] && i != pick.Moment && moment.Start.Sub(moments[pick.Moment].Start).Abs() >= apart
		}
	}
	return picks, nil
}

func mostTelling(moments []Sample, open []bool, scores *mat.Dense, inverse *mat.SymDense) Suggestion {
	leverages := make([]float64, len(moments))
	for i := range leverages {
		leverages[i] = mat.Inner(scores.RowView(i), inverse, scores.RowView(i))
	}
	best, most := slices.Index(open, true), 0.0
	for i, held := range leverages {
		for j := i + 1; j < len(moments) && moments[j].Start.Sub(moments[i].Start) <= lasting; j++ {
			held = min(held, leverages[j])
		}
		if open[i] && held > most {
			best, most = i, held
		}
	}
	return Suggestion{Moment: best, Leverage: Figure(leverages[best])}
}

// whitenedScores returns a constant and the principal components of x, scaled so that XᵀX of the samples is the identity.
func whitenedScores(samples, x *mat.Dense) *mat.Dense {
	var pca stat.PC
	if !pca.PrincipalComponents(samples, nil) {
		return nil
	}
	var vectors, projected mat.Dense
	pca.VectorsTo(&vectors)
	variances := pca.VarsTo(nil)
	n, inputs := samples.Dims()
	kept := 0
	for kept < min(leverageScores, len(variances), n/3) && variances[kept] > 1e-4*variances[0] {
		kept++
	}
	if kept == 0 {
		return nil
	}
	projected.Mul(x, vectors.Slice(0, inputs, 0, kept))
	rows, _ := x.Dims()
	scores := mat.NewDense(rows, kept+1, nil)
	scores.Apply(func(i, j int, _ float64) float64 {
		if j == kept {
			return 1 / math.Sqrt(float64(n))
		}
		return projected.At(i, j) / math.Sqrt(variances[j]*float64(n-1))
	}, scores)
	return scores
}
