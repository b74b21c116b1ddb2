// Package mlp fits a multilayer perceptron with one hidden layer of tanh neurons.
package mlp

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

const (
	defaultNeurons = 8
	maxNeurons     = 1000
	maxSystem      = 10000 // unknowns in one step, whose two matrices then take 1.6 GB
	rowBudget      = 2000  // shared by the networks that are averaged
)

// MLP trains a network by Levenberg-Marquardt with a small weight decay, on inputs
// and a target that it standardises. It cuts the rows into 20 consecutive blocks,
// and stops when the error on every fifth block no longer falls; two last steps
// then use all rows.
//
// On few rows, much depends on the first weights and on the blocks held out. So it
// averages 2000/rows networks, at most five, each with its own weights and blocks.
// The Model has the neurons of them all. The zero value is ready to use.
type MLP struct {
	Neurons int    // of each network; 0 means 8
	Seed    uint64 // for the first weights and the order of the rows
}

// Fit returns a *Model.
func (m MLP) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	if err := models.CheckRegression(x, y); err != nil {
		return nil, err
	}
	rows := linalg.View(x)
	net, err := m.network(rows)
	if err != nil {
		return nil, err
	}
	dealer := source{rows, y, newScaling(rows, y), rand.New(rand.NewPCG(m.Seed, 0))}
	networks := make([]*Model, max(1, min(rowBudget/len(y), heldEvery)))
	for k := range networks {
		weights, err := train(ctx, net, dealer, (heldEvery/2+k)%heldEvery)
		if err != nil {
			return nil, err
		}
		networks[k] = dealer.scale.model(net, weights)
	}
	model := average(networks)
	if model.Validate() != nil {
		return nil, errors.New("the values are too large to fit; look for a stray number, or use a larger unit")
	}
	return model, nil
}

func (m MLP) network(x linalg.Matrix) (network, error) {
	if m.Neurons < 0 || m.Neurons > maxNeurons {
		return network{}, fmt.Errorf("a network cannot have %d neurons; use 1 to %d", m.Neurons, maxNeurons)
	}
	net := network{neurons: m.Neurons, inputs: x.Cols + 1}
	if net.neurons == 0 {
		net.neurons = defaultNeurons
	}
	if min(net.size(), x.Rows) > maxSystem {
		return network{}, fmt.Errorf("%d neurons on %d inputs make %d weights, and the limit is %d; use fewer neurons, or PLS scores as inputs",
			net.neurons, x.Cols, net.size(), maxSystem)
	}
	return net, nil
}
