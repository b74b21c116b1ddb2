package evaluation

import (
	"strconv"

	golearn "github.com/sjwhitworth/golearn/evaluation"

	"github.com/softsensor/softsensor/models/sensor"
)

// Confusion says how often estimates fall into the wrong class. Rates are in percent.
type Confusion struct {
	Counts   [][]int      `json:"counts"` // by measured class, then by estimated class
	MCR      Figure       `json:"mcr"`    // the share misclassified
	NMCR     Figure       `json:"nmcr"`   // the same with every class that is present counting equally
	Mild     Figure       `json:"mild"`   // the share put into an adjacent class
	Severe   Figure       `json:"severe"` // the share put further off
	PerClass []ClassScore `json:"per_class"`
}

// ClassScore holds the shares, from 0 to 1, of one class.
type ClassScore struct {
	Precision Figure `json:"precision"`
	Recall    Figure `json:"recall"`
	F1        Figure `json:"f1"`
}

// ConfusionOf sorts measured values and estimates into classes, and scores the pairs
// in which both are finite. Both slices have the same length.
func ConfusionOf(classes sensor.Classes, measured, estimates []float64) Confusion {
	counts := make([][]int, classes.Count())
	for i := range counts {
		counts[i] = make([]int, classes.Count())
	}
	measured, estimates = pairs(measured, estimates)
	for i, estimate := range estimates {
		counts[classes.Of(measured[i])][classes.Of(estimate)]++
	}
	return scoreConfusion(counts)
}

func scoreConfusion(counts [][]int) Confusion {
	var total, mild, severe float64
	matrix := golearn.ConfusionMatrix{}
	for measured, row := range counts {
		matrix[strconv.Itoa(measured)] = map[string]int{}
		for estimated, count := range row {
			matrix[strconv.Itoa(measured)][strconv.Itoa(estimated)] = count
			total += float64(count)
			if off := max(measured-estimated, estimated-measured); off == 1 {
				mild += float64(count)
			} else if off > 1 {
				severe += float64(count)
			}
		}
	}
	c := Confusion{Counts: counts, MCR: Figure(100 * (mild + severe) / total), Mild: Figure(100 * mild / total), Severe: Figure(100 * severe / total)}
	recalls := make([]Figure, len(counts))
	for i := range counts {
		class := strconv.Itoa(i)
		recalls[i] = Figure(golearn.GetRecall(class, matrix))
		score := ClassScore{Precision: Figure(golearn.GetPrecision(class, matrix)), Recall: recalls[i], F1: Figure(golearn.GetF1Score(class, matrix))}
		if score.Recall == 0 {
			score.F1 = 0 // golearn divides 0 by 0 here
		}
		c.PerClass = append(c.PerClass, score)
	}
	c.NMCR = 100 - 100*SpreadOf(recalls).Mean
	return c
}
