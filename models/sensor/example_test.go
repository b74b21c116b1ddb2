package sensor_test

import (
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/softsensor/softsensor/models/sensor"
)

func Example() {
	model, err := sensor.Load("testdata/example.json")
	if err != nil {
		log.Fatal(err)
	}
	s, err := sensor.New(model)
	if err != nil {
		log.Fatal(err)
	}
	now := time.Date(2025, 5, 6, 10, 0, 0, 0, time.UTC)
	if err := errors.Join(s.Push(now, "turbidity", 70), s.Push(now, "conductivity", 450), s.Push(now, "flow", 360)); err != nil {
		log.Fatal(err)
	}
	e := s.Estimate(now)
	fmt.Printf("%s: %.0f mg/l (%.0f to %.0f), %.0f kg/d, above 250 mg/l with p = %.2f\n", e.Status, e.Value, e.Lower, e.Upper, e.Load, e.ProbabilityAbove(250))
	// Output: ok: 235 mg/l (215 to 255), 2030 kg/d, above 250 mg/l with p = 0.10
}

func ExampleSensor_AddLab() {
	model, err := sensor.Load("testdata/example.json")
	if err != nil {
		log.Fatal(err)
	}
	s, err := sensor.New(model)
	if err != nil {
		log.Fatal(err)
	}
	var result sensor.LabResult // of a grab sample
	now := time.Date(2025, 5, 6, 10, 0, 0, 0, time.UTC)
	result.Start, result.End = now, now
	step := func() sensor.Estimate {
		if err := errors.Join(s.Push(now, "turbidity", 70), s.Push(now, "conductivity", 450)); err != nil {
			log.Fatal(err)
		}
		e := s.Estimate(now)
		now = now.Add(5 * time.Minute)
		return e
	}
	fmt.Printf("at first: %.0f mg/l\n", step().Value)
	for _, result.Value = range []float64{220, 250} { // mistyped, and then right
		outcome, err := s.AddLab(result)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.0f mg/l\n", outcome, step().Value)
	}
	// Output:
	// at first: 235 mg/l
	// used: 232 mg/l
	// corrected: 238 mg/l
}
