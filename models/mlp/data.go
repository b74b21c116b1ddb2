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
	noFold    = -1
)

// batch is some standardised rows, stored by input so that loops run along the rows.
type batch struct {
	x linalg.Matrix // one row an input, then a row of ones for the biases
	y []float64
}

// data are the rows of one stage of a fit.
type data struct {
	fitted   []batch // shuffled, so that any batch is a sample of the whole period
	held     []batch // they decide when to stop
	rows     int     // in fitted
	heldRows int
}

// source holds the rows as given, and deals them out.
type source struct {
	x      linalg.Matrix
	y      []float64
	scale  scaling
	random *rand.Rand
}

// data holds out the blocks whose number leaves the remainder fold, or none for noFold.
func (s source) data(net network, fold int) data {
	var fitted, held []int
	for i := range s.y {
		if i*min(blocks, len(s.y))/len(s.y)%heldEvery == fold {
			held = append(held, i)
		} else {
			fitted = append(fitted, i)
		}
	}
	s.random.Shuffle(len(fitted), func(a, b int) { fitted[a], fitted[b] = fitted[b], fitted[a] })
	size := batchRows
	if len(fitted) < net.size() {
		size = len(fitted) // rowSystem needs them together
	}
	return data{fitted: s.batches(fitted, size), held: s.batches(held, size), rows: len(fitted), heldRows: len(held)}
}

func (s source) batches(rows []int, size int) []batch {
	var all []batch
	for chunk := range slices.Chunk(rows, size) {
		byRow, targets := linalg.New(len(chunk), s.x.Cols+1), make([]float64, len(chunk))
		for k, i := range chunk {
			row := byRow.Row(k)
			for j, value := range s.x.Row(i) {
				row[j] = s.scale.input(j, value)
			}
			row[s.x.Cols], targets[k] = 1, s.scale.target(s.y[i])
		}
		all = append(all, batch{x: byRow.Transposed(), y: targets})
	}
	return all
}
