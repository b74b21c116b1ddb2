package golearn

import (
	"math"
	"strconv"

	"github.com/sjwhitworth/golearn/base"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// mostCopies bounds how often a row is repeated on average to give its class a weight.
const mostCopies = 10

// layout holds the attributes of one fit. golearn tells some attributes apart by
// their address, so all grids of a fit share them.
type layout struct {
	inputs []*base.FloatAttribute
	class  *base.CategoricalAttribute
}

func newLayout(inputs int, present []bool) layout {
	l := layout{class: base.NewCategoricalAttribute()}
	for j := range inputs {
		l.inputs = append(l.inputs, base.NewFloatAttribute("x"+strconv.Itoa(j+1)))
	}
	l.class.SetName("class")
	for class, hasRows := range present {
		if hasRows {
			l.class.GetSysValFromString(strconv.Itoa(class)) // registers the value
		}
	}
	return l
}

// grid copies rows into golearn's form. Without classes, all rows have the first one.
func (l layout) grid(rows [][]float64, classes []int) (*base.DenseInstances, error) {
	grid := base.NewDenseInstances()
	specs := make([]base.AttributeSpec, len(l.inputs))
	for j, input := range l.inputs {
		specs[j] = grid.AddAttribute(input)
	}
	classSpec := grid.AddAttribute(l.class)
	if err := grid.AddClassAttribute(l.class); err != nil {
		return nil, err
	}
	if err := grid.Extend(len(rows)); err != nil {
		return nil, err
	}
	for i, row := range rows {
		for j, spec := range specs {
			grid.Set(spec, i, base.PackFloatToBytes(row[j]))
		}
	}
	for i, class := range classes {
		grid.Set(classSpec, i, l.class.GetSysValFromString(strconv.Itoa(class)))
	}
	return grid, nil
}

// trainingGrid repeats the rows of each class evenly, in proportion to its weight.
func (l layout) trainingGrid(x *mat.Dense, y models.Labels) (*base.DenseInstances, error) {
	var rows [][]float64
	var classes []int
	copies, owed := copiesOfClasses(y), make([]float64, y.Classes)
	for i, class := range y.Of {
		for owed[class] += copies[class]; owed[class] > 0; owed[class]-- {
			rows, classes = append(rows, x.RawRowView(i)), append(classes, class)
		}
	}
	return l.grid(rows, classes)
}

// copiesOfClasses gives a row of the lightest class one copy, or less where the
// table would otherwise grow beyond mostCopies times its size.
func copiesOfClasses(y models.Labels) []float64 {
	copies := make([]float64, y.Classes)
	lightest, mean := math.Inf(1), 0.0
	for _, class := range y.Of {
		copies[class] = 1
		if y.Weights != nil {
			copies[class] = y.Weights[class]
		}
		lightest = min(lightest, copies[class])
		mean += copies[class] / float64(len(y.Of))
	}
	for class := range copies {
		copies[class] /= max(lightest, mean/mostCopies)
	}
	return copies
}
