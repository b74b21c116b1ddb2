package features_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func Example() {
	start := time.Date(2024, 3, 4, 8, 0, 0, 0, time.UTC)
	logger := &datasets.Readings{Channels: []datasets.Channel{{Name: "turbidity", Unit: "FNU"}}}
	for i, value := range []float64{50, 52, 51, 53, 400, 52, 54} {
		logger.Times = append(logger.Times, start.Add(time.Duration(i)*time.Minute))
		logger.Rows = append(logger.Rows, []float64{value})
	}
	loggers := []*datasets.Readings{logger}

	settings := features.Settings{Step: 2 * time.Minute, Signals: []features.SignalSettings{{Name: "turbidity"}}}
	plan, _, err := features.FitPlan(loggers, settings, start.Add(4*time.Minute))
	if err != nil {
		log.Fatal(err)
	}
	stream, err := features.NewStream(plan)
	if err != nil {
		log.Fatal(err)
	}
	err = features.Replay(context.Background(), stream, loggers, func(f *features.Frame) error {
		fmt.Println(f.Time.Format("15:04"), f.Values)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("spikes:", stream.Counts()[0].Spikes)
	// Output:
	// 08:00 [50]
	// 08:02 [51.5]
	// 08:04 [52.5]
	// 08:06 [53]
	// spikes: 1
}
