package spectra

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// Transform is a recipe fitted to one grid. It is stored as JSON, and its fields
// are all that is needed to turn a spectrum x into y:
//
//	Raw                               y = x
//	Baseline, Compensated, Offset     y = x − Σₖ Terms[k].Amount(x)·Terms[k].Shape
//	Smooth, Derivative1, Derivative2  y[i] = Filter[i](x)
//	SNV                               y = (x − x̄)/s, with s² = Σ(x − x̄)²/(Size − 1)
//	MSC                               y = (x − x̄)/b + r̄, with r = Reference and
//	                                  b = Σ(r − r̄)(x − x̄) / Σ(r − r̄)²
type Transform struct {
	Recipe    Recipe    `json:"recipe"`
	Size      int       `json:"size"` // the number of wavelengths
	Terms     []Term    `json:"terms,omitempty"`
	Filter    []Sum     `json:"filter,omitempty"`
	Reference []float64 `json:"reference,omitempty"`
}

// Sum is a weighted sum of neighbouring values of a spectrum x: Σⱼ Weights[j]·x[From+j].
type Sum struct {
	From    int       `json:"from"`
	Weights []float64 `json:"weights"`
}

func (s Sum) of(x []float64) float64 {
	var total float64
	x = x[s.From:][:len(s.Weights)]
	for j, weight := range s.Weights {
		total += float64(weight * x[j]) // never fused: a tree's threshold can lie on the last bit
	}
	return total
}

func (s Sum) fits(size int) bool {
	return s.From >= 0 && len(s.Weights) > 0 && s.From <= size-len(s.Weights) && finite(s.Weights...)
}

// Term is one part of a curve that is subtracted: a shape, and how much of it a spectrum holds.
type Term struct {
	Amount Sum       `json:"amount"`
	Shape  []float64 `json:"shape"`
}

// Apply writes the transformed src to dst. The transform must be valid, and the
// slices must hold Size values and not overlap. A NaN reaches every value that
// depends on it. A flat spectrum has no shape, so SNV and MSC turn it into NaN.
// Apply does not allocate and is safe for concurrent use.
func (t *Transform) Apply(dst, src []float64) {
	dst, src = dst[:t.Size], src[:t.Size]
	switch t.Recipe {
	case SNV:
		standardise(dst, src)
	case MSC:
		matchReference(dst, src, t.Reference)
	case Smooth, Derivative1, Derivative2:
		for i, sum := range t.Filter {
			dst[i] = sum.of(src)
		}
	default:
		copy(dst, src)
		for _, term := range t.Terms {
			floats.AddScaled(dst, -term.Amount.of(src), term.Shape)
		}
	}
}

// Validate returns an error unless the transform is safe to apply. Call it after
// reading one from a file.
func (t *Transform) Validate() error {
	if t == nil {
		return errors.New("the transform is missing")
	}
	if err := errors.Join(t.Recipe.validate(), t.checkSize()); err != nil {
		return err
	}
	if !t.hasItsParts() {
		return fmt.Errorf("the stored values do not belong to recipe %q on %d wavelengths", t.Recipe, t.Size)
	}
	for i, term := range t.Terms {
		if !term.Amount.fits(t.Size) || len(term.Shape) != t.Size || !finite(term.Shape...) {
			return fmt.Errorf("term %d does not fit %d wavelengths", i+1, t.Size)
		}
	}
	for i, sum := range t.Filter {
		if !sum.fits(t.Size) {
			return fmt.Errorf("row %d of the filter does not fit %d wavelengths", i+1, t.Size)
		}
	}
	if t.Recipe == MSC {
		if _, squares := moments(t.Reference); !finite(squares) {
			return errors.New("the reference spectrum is flat or not finite")
		}
	}
	return nil
}

// checkSize refuses sizes at which every spectrum would give the same result.
func (t *Transform) checkSize() error {
	least := 3
	switch t.Recipe {
	case "", Raw:
		least = 1
	case Offset:
		least = 2
	}
	if t.Size < least {
		return fmt.Errorf("it needs at least %d wavelengths, but the spectrum has %d", least, t.Size)
	}
	return nil
}

func (t *Transform) hasItsParts() bool {
	var subtracts bool
	var filter, reference int
	switch t.Recipe {
	case Baseline, Compensated, Offset:
		subtracts = true
	case Smooth, Derivative1, Derivative2:
		filter = t.Size
	case MSC:
		reference = t.Size
	}
	return subtracts == (len(t.Terms) > 0) && len(t.Filter) == filter && len(t.Reference) == reference
}
