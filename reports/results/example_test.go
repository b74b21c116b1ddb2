package results_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/softsensor/softsensor/reports/results"
)

// Read takes the results.json of a run folder; this one is cut down to a few figures.
func ExampleRead() {
	run, err := results.Read(strings.NewReader(`{"format": 1, "targets": [{"name": "COD", "candidates": [
		{"inputs": "optical", "method": "pls", "chosen": true, "test": {"rmse": 16.24, "r2": null}}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	chosen := run.Target("COD").Chosen()
	fmt.Println(chosen.Name(), chosen.Test.RMSE, chosen.Test.R2.Defined())
	// Output: optical/pls 16.2 false
}
