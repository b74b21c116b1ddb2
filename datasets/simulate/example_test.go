package simulate_test

import (
	"fmt"
	"log"

	"github.com/softsensor/softsensor/datasets/simulate"
)

func Example() {
	campaign := simulate.Spring()
	campaign.SpectraInterval = 0 // no spectrometer
	campaign.SpikesPerDay = 10
	result, err := simulate.Run(campaign)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Lab.Samples), "composites,", len(result.EventsOf(simulate.Rain)), "rains")
	// Output: 160 composites, 7 rains
}
