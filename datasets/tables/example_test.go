package tables_test

import (
	"context"
	"fmt"
	"log"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

func Example() {
	readings, summary, err := tables.Read(context.Background(), []string{"testdata/scada.csv"}, datasets.Format{Timezone: "Europe/Berlin"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Files[0].Format.Separator, readings.Channels[0].Name, readings.Channels[0].Unit)
	for i, at := range readings.Times {
		fmt.Println(at.Format("2006-01-02 15:04 -07:00"), readings.Rows[i])
	}
	// Output:
	// ; Zufluss m³/h
	// 2024-01-31 10:00 +01:00 [1234.5 7.1]
	// 2024-01-31 10:05 +01:00 [990 NaN]
}
