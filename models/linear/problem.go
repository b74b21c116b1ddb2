package linear

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// A column counts as a combination of the others when what they leave of it is
// below either share. Neither depends on the column's unit.
const (
	collinearShare = 1e-9  // of its spread
	roundingShare  = 1e-14 // of its mean
)

var errOverflow = errors.New("the values are too large to fit; look for a stray number, or use a larger unit")

// means is the point through which every fitted plane passes.
type means struct {
	inputs []float64
	target float64
}

func (m means) model(coefficients []float64) *Model {
	return &Model{Intercept: m.target - linalg.Dot(coefficients, m.inputs), Coefficients: coefficients}
}

// problem is a checked regression. The inputs are centred as they are needed,
// so that long tables are not copied whole.
type problem struct {
	x    linalg.Matrix // as given
	y    []float64     // centred
	mean means
}

func newProblem(ctx context.Context, x *mat.Dense, y []float64) (*problem, error) {
	if x == nil || x.RawMatrix().Rows != len(y) || len(y) < 2 {
		return nil, models.CheckRegression(x, y)
	}
	p := &problem{x: linalg.View(x)}
	p.mean.inputs = p.x.ColumnMeans()
	p.y, p.mean.target = linalg.Centre(y)
	// A value that is not finite shows in a mean, which saves a pass over the table.
	if !models.Finite(p.mean.inputs...) || !models.Finite(p.mean.target) {
		return nil, cmp.Or(models.CheckRegression(x, y), errOverflow)
	}
	return p, ctx.Err()
}

// columnNoise returns the length below which a part of column j means nothing,
// given the length of the whole centred column.
func (p *problem) columnNoise(j int, length float64) float64 {
	return max(collinearShare*length, roundingShare*math.Abs(p.mean.inputs[j])*math.Sqrt(float64(p.x.Rows)))
}

// centredRow fills dst with the centred inputs of row i, and then its target.
func (p *problem) centredRow(dst []float64, i int) {
	linalg.Subtract(dst[:p.x.Cols], p.x.Row(i), p.mean.inputs)
	dst[p.x.Cols] = p.y[i]
}

// eachBlock passes consecutive blocks of centred rows to use, which may overwrite
// them. Each input is a row of columns, and the target is the last row.
func (p *problem) eachBlock(ctx context.Context, use func(columns linalg.Matrix)) error {
	const blockRows = 256
	inputs := p.x.Cols
	buffer := linalg.New(min(blockRows, p.x.Rows), inputs+1)
	for top := 0; top < p.x.Rows && ctx.Err() == nil; top += blockRows {
		block := buffer.Slice(0, min(blockRows, p.x.Rows-top), 0, inputs+1)
		for i := range block.Rows {
			p.centredRow(block.Row(i), top+i)
		}
		use(block.Transposed())
	}
	return ctx.Err()
}
