// Print writes a pair of tables for the peers' scripts: the training rows and then
// the later ones, each as target, class and inputs.
package main

import (
	"flag"
	"fmt"
	"strings"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
)

func main() {
	shape := svmforest.Reference
	flag.IntVar(&shape.Rows, "rows", shape.Rows, "rows to train on")
	flag.IntVar(&shape.Later, "later", shape.Later, "rows to score")
	flag.IntVar(&shape.Inputs, "inputs", shape.Inputs, "inputs a row")
	flag.Parse()
	training, later := shape.Tables()
	for _, table := range []svmforest.Table{training, later} {
		for i, y := range table.Y {
			fmt.Println(y, table.Labels.Of[i], strings.Trim(fmt.Sprint(table.X.RawRowView(i)), "[]"))
		}
	}
}
