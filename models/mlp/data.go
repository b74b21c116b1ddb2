package mlp

import (
	"math/rand/v2"
	"slices"

	"github.com/softsensor/softsensor/internal/linalg"
)

const (
	batchRows = 256 // rows whose Jacobian is held at one time
	blocks    = 20  // consecutive blocks of rows,
	heldEvery = 5   // of which every fifth is held out
)

// batch is some standardised rows, stored by input so that loops run along the rows.
type batch struct {
	x linalg.Matrix // one row an input, then a row of ones for the biases
	y []float64
}

// data are the rows of one fit.
type data struct {
	fitted []batch // shuffled, so that any batch is a sample of the whole period
	held   []batch // they decide when to stop
	rows   int     // in fitted
}

func newData(net network, x linalg.Matrix, y []float64, scale scaling, random *rand.Rand) data {
	var fitted, held []int
	for i := range y {
		if len(y) >= MinHeld && i*blocks/len(y)%heldEvery == heldEvery/2 {
			held = append(held, i)
		} else {
			fitted = append(fitted, i)
		}
	}
	random.Shuffle(len(fitted), func(a, b int) { fitted[a], fitted[b] = fitted[b], fitted[a] })
	size := batchRows
	if len(fitted) < net.size() {
		size = len(fitted) // rowSystem needs them together
	}
	return data{fitted: batches(x, y, scale, fitted, size), held: batches(x, y, scale, held, size), rows: len(fitted)}
}

func batches(x linalg.Matrix, y []float64, scale scaling, rows []int, size int) []batch {
	var all []batch
	for chunk := range slices.Chunk(rows, size) {
		byRow, targets := linalg.New(len(chunk), x.Cols+1), make([]float64, len(chunk))
		for k, i := range chunk {
			row := byRow.Row(k)
			for j, value := range x.Row(i) {
				row[j] = scale.input(j, value)
			}
			row[x.Cols], targets[k] = 1, scale.target(y[i])
		}
		all = append(all, batch{x: byRow.Transposed(), y: targets})
	}
	return all
}
