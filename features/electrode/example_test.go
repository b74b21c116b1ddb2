package electrode_test

import (
	"fmt"
	"log"

	"github.com/softsensor/softsensor/features/electrode"
)

func Example() {
	start := electrode.Calibration{Millivolts: true}
	calibration, err := electrode.Calibrate(start, []electrode.Point{
		{Reading: 20, Celsius: 25, Lab: 2},
		{Reading: 76, Celsius: 25, Lab: 20},
	}, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f mV a decade; 48 mV is %.2f mg/l\n", calibration.Slope, calibration.Concentration(48, 25, 0))
	// Output: 56.0 mV a decade; 48 mV is 6.32 mg/l
}
