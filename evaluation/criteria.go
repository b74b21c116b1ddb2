package evaluation

import (
	"context"
	"math"

	"github.com/softsensor/softsensor/models/methods"
)

// Criteria fits a linear trial to those rows, and returns AIC = n·ln(MSE) + 2k and
// BIC = n·ln(MSE) + k·ln n, where k counts the intercept and the coefficients or
// components. They are undefined where k reaches n. Both pick too large a model
// when residuals are correlated.
func (b *Bench) Criteria(ctx context.Context, set Set, trial Trial, rows []int) (aic, bic Figure, err error) {
	rows = Splitter{Table: b.Table}.scored(rows)
	members, err := b.fitPath(ctx, set, trial, []methods.Settings{trial.Settings}, rows)
	if err != nil {
		return 0, 0, err
	}
	x, _, err := b.encode(&members[0].Inputs, rows)
	if err != nil {
		return 0, 0, err
	}
	n, k := float64(len(rows)), 1+float64(members[0].Model.Inputs())
	if trial.Settings.Components > 0 {
		k = 1 + trial.Settings.Components
	}
	if k >= n {
		return Undefined(), Undefined(), nil
	}
	misfit := 2 * n * math.Log(float64(ErrorsOf(b.Table.Values(rows), estimateAll(&members[0], x)).RMSE))
	return Figure(misfit + 2*k), Figure(misfit + k*math.Log(n)), nil
}
