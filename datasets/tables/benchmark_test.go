package tables_test

import (
	"bufio"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

const yearOfSpectra = 365 * 24 * 30 // rows, at 2 min

// writeSpectra writes rows of 221 wavelengths, as a spectrometer does.
func writeSpectra(tb testing.TB, path string, rows int) {
	tb.Helper()
	file, err := os.Create(path)
	if err != nil {
		tb.Fatal(err)
	}
	out := bufio.NewWriter(file)
	line := []byte("Date/Time\tStatus")
	for nm := 200.0; nm <= 750; nm += 2.5 {
		line = strconv.AppendFloat(append(line, '\t'), nm, 'f', 2, 64)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range rows {
		_, _ = out.Write(append(line, '\n'))
		line = append(start.Add(time.Duration(i)*2*time.Minute).AppendFormat(line[:0], "2006.01.02  15:04:05"), "\tOk"...)
		for j := range 221 {
			line = strconv.AppendInt(append(line, '\t'), int64(250-j+random.IntN(20)), 10)
			line = strconv.AppendInt(append(line, '.'), int64(1000+random.IntN(9000)), 10)
		}
	}
	_, _ = out.Write(append(line, '\n'))
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		tb.Fatal(err)
	}
}

func BenchmarkReadYearOfSpectra(b *testing.B) {
	path := filepath.Join(b.TempDir(), "year.fp")
	writeSpectra(b, path, yearOfSpectra)
	b.ReportAllocs()
	for b.Loop() {
		readings, _, err := tables.Read(b.Context(), []string{path}, datasets.Format{})
		if err != nil || len(readings.Times) != yearOfSpectra {
			b.Fatal(err)
		}
	}
}
