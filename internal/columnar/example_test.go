package columnar_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/columnar"
)

func Example() {
	var file bytes.Buffer
	w, err := columnar.NewWriter(&file, columnar.Parquet, []string{"time"}, time.UTC, []datasets.Channel{{Name: "flow", Unit: "l/s"}})
	if err != nil {
		log.Fatal(err)
	}
	at := time.Date(2024, 1, 31, 10, 0, 0, 0, time.UTC)
	if err := errors.Join(w.Write([]time.Time{at}, []float64{12.5}), w.Close()); err != nil {
		log.Fatal(err)
	}

	content := io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len()))
	r, err := columnar.NewReader(context.Background(), content, columnar.Detect(file.Bytes()))
	if err != nil {
		log.Fatal(err)
	}
	text, numbers, err := r.Next()
	fmt.Println(string(text[0]), numbers[1], r.Columns()[1].Unit, err)
	// Output: 2024-01-31T10:00:00Z 12.5 l/s <nil>
}
