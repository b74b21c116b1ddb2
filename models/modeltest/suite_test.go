package modeltest_test

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/modeltest"
)

var runFault = flag.String("fault", "", "run the suite on the learner with this `name` from faults, which should fail")

// faulty is a ridge regression whose result is spoilt.
type faulty func(m *linear.Model, x *mat.Dense)

func (spoil faulty) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	model, err := linear.Ridge{Lambda: 0.01}.Fit(ctx, x, y)
	if err == nil {
		spoil(model.(*linear.Model), x)
	}
	return model, err
}

var fits atomic.Int64

// faults are named for the check that must find them.
var faults = map[string]faulty{
	"learns":             func(m *linear.Model, _ *mat.Dense) { clear(m.Coefficients) },
	"inputs_stay_apart":  func(_ *linear.Model, x *mat.Dense) { x.Set(0, 0, 0) },
	"thread_count":       func(m *linear.Model, _ *mat.Dense) { m.Intercept += 1e-12 * float64(fits.Add(1)) },
	"unit_of_the_target": func(m *linear.Model, _ *mat.Dense) { m.Intercept += 1e-6 },
	"matrix_view":        func(m *linear.Model, x *mat.Dense) { m.Intercept += x.RawMatrix().Data[x.RawMatrix().Cols] },
}

// A failure cannot be caught inside a test, so each faulty learner runs in a process of its own.
func TestSuiteFindsFaults(t *testing.T) {
	if *runFault != "" {
		modeltest.Regressor(t, faults[*runFault], func() models.Regressor { return new(linear.Model) })
		return
	}
	for name := range faults {
		output, err := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-fault="+name).CombinedOutput()
		if !strings.Contains(string(output), "--- FAIL: "+t.Name()+"/"+name+" ") {
			t.Errorf("the check %s passes a faulty learner (error: %v):\n%s", name, err, output)
		}
	}
}
