package reports_test

import (
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/softsensor/softsensor/reports"
	"github.com/softsensor/softsensor/reports/results"
)

// A report can be written again from a run's results.json alone.
func ExampleWriteHTML() {
	run, err := results.Read(strings.NewReader(`{
		"format": 1, "name": "spring",
		"targets": [{
			"name": "COD", "unit": "mg/l", "verdict": {"verdict": "shows the trend only"},
			"candidates": [{"inputs": "all", "method": "pls", "chosen": true}]
		}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	var report strings.Builder
	if err := reports.WriteHTML(&report, run); err != nil {
		log.Fatal(err)
	}
	fmt.Println(regexp.MustCompile(`<h2>COD.*</h2>`).FindString(report.String()))
	// Output: <h2>COD <span>Shows the trend only</span></h2>
}
