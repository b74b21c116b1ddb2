package datasets_test

import (
	"fmt"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

func Example() {
	start := time.Date(2024, 1, 31, 10, 0, 0, 0, time.UTC)
	readings := datasets.Readings{
		Channels: []datasets.Channel{{Name: "flow", Unit: "l/s"}, datasets.WavelengthChannel(datasets.DefaultSpectrum, 254)},
		Times:    []time.Time{start, start.Add(2 * time.Minute), start.Add(4 * time.Minute)},
		Rows:     [][]float64{{110, 61.5}, {120, 62}, {125, 64.5}},
	}
	fmt.Println(readings.Column(readings.Index("254")))
	fmt.Println(datasets.UsualInterval(readings.Times))
	// Output:
	// [61.5 62 64.5]
	// 2m0s true
}
