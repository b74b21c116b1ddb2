package svm

import (
	"encoding/json"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// Regressor is a fitted SVR. Its estimate, in the unit of the target, is
//
//	Bias + Σ Weights[i]·exp(−Gamma·‖x − Vectors[i]‖²).
//
// The fields are there to be read: a change has no effect on the estimates.
type Regressor struct {
	Basis
	Weights []float64 `json:"weights"`
	Bias    float64   `json:"bias"`

	prepared *machine
}

// Predict returns the estimate for one row.
func (r *Regressor) Predict(x []float64) float64 { return r.prepared.value(x) }

// PredictAll sets dst, which has one element a row of x, to what Predict gives.
func (r *Regressor) PredictAll(x *mat.Dense, dst []float64) {
	r.prepared.values(dst[:x.RawMatrix().Rows], x.RawRowView)
}

// Validate checks a model that was decoded from a file.
func (r *Regressor) Validate() error {
	if err := r.check(); err != nil {
		return err
	}
	if r.prepared == nil {
		return errNotPrepared
	}
	return nil
}

// UnmarshalJSON decodes a model. Validate says whether it is sound.
func (r *Regressor) UnmarshalJSON(text []byte) error {
	type fields Regressor
	*r = Regressor{}
	if err := json.Unmarshal(text, (*fields)(r)); err != nil {
		return err
	}
	if r.check() == nil {
		r.prepare()
	}
	return nil
}

func (r *Regressor) check() error {
	if len(r.Weights) != len(r.Vectors) {
		return fmt.Errorf("%d weights for %d support vectors", len(r.Weights), len(r.Vectors))
	}
	if !models.Finite(r.Weights...) || !models.Finite(r.Bias) {
		return errors.New("a weight or the bias is not finite")
	}
	return r.Basis.check()
}

func (r *Regressor) prepare() {
	m := r.machine(r.Weights, r.Bias, func(i int) []float64 { return r.Vectors[i] })
	r.prepared = &m
}
