package models

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// CheckRegression returns an error unless x and y are finite and have the same
// number of rows, at least two.
func CheckRegression(x *mat.Dense, y []float64) error {
	if err := checkInputs(x, len(y)); err != nil {
		return err
	}
	if i := firstNotFinite(y); i >= 0 {
		return fmt.Errorf("the target of row %d is %v", i+1, y[i])
	}
	return nil
}

// CheckClassification returns an error unless x is finite and has at least two
// rows, each with a label in range, and any class weights are positive.
func CheckClassification(x *mat.Dense, y Labels) error {
	if err := checkInputs(x, len(y.Of)); err != nil {
		return err
	}
	for i, class := range y.Of {
		if class < 0 || class >= y.Classes {
			return fmt.Errorf("row %d has class %d, but there are %d classes", i+1, class, y.Classes)
		}
	}
	if y.Weights != nil && len(y.Weights) != y.Classes {
		return fmt.Errorf("%d class weights for %d classes", len(y.Weights), y.Classes)
	}
	for class, weight := range y.Weights {
		if !(weight > 0) || math.IsInf(weight, 0) {
			return fmt.Errorf("class %d has weight %v; weights must be positive", class, weight)
		}
	}
	return nil
}

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool { return firstNotFinite(values) < 0 }

func checkInputs(x *mat.Dense, targets int) error {
	if x == nil || x.IsEmpty() {
		return errors.New("there are no inputs to fit")
	}
	rows, _ := x.Dims()
	if rows != targets {
		return fmt.Errorf("%d rows of inputs but %d targets", rows, targets)
	}
	if rows < 2 {
		return errors.New("fitting needs at least 2 rows")
	}
	for i := range rows {
		if j := firstNotFinite(x.RawRowView(i)); j >= 0 {
			return fmt.Errorf("input %d of row %d is %v", j+1, i+1, x.At(i, j))
		}
	}
	return nil
}

func firstNotFinite(values []float64) int {
	for i, v := range values {
		if !(math.Abs(v) <= math.MaxFloat64) {
			return i
		}
	}
	return -1
}
