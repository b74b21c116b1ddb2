package csvout_test

import (
	"encoding/csv"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/softsensor/softsensor/internal/csvout"
)

func written(fill func(w *csvout.Writer)) string {
	var out strings.Builder
	w := csvout.New(&out)
	fill(w)
	if err := errors.Join(w.EndRow(), w.Flush()); err != nil {
		return err.Error()
	}
	return out.String()
}

func TestCells(t *testing.T) {
	got := written(func(w *csvout.Writer) {
		w.Time(time.Date(2024, 1, 31, 10, 0, 0, 0, time.FixedZone("", 3600)))
		w.Time(time.Time{})
		w.Float(-1.5, math.NaN(), math.Inf(1), 2060302, 1e-9)
		w.Int(-3)
		w.Bool(true)
		w.Text("=1+1", "@x", " -2", "a;=b", `say "hi"`, "NH4-N")
	})
	want := `2024-01-31T10:00:00+01:00,,-1.5,,,2060302,1e-09,-3,true,'=1+1,'@x,' -2,"a;=b","say ""hi""",NH4-N` + "\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestCellsReadBackAndAreNoFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("=+-@'\", ;\t\na1"))).Draw(t, "text")
		value := rapid.Float64().Draw(t, "value")
		cells, err := csv.NewReader(strings.NewReader(written(func(w *csvout.Writer) {
			w.Text(text)
			w.Float(value)
		}))).Read()
		if err != nil {
			t.Fatal(err)
		}
		if strings.IndexAny(strings.TrimLeft(cells[0], " "), "=+-@\t") == 0 || csvout.Unguard(cells[0]) != text {
			t.Errorf("%q was written as %q", text, cells[0])
		}
		if back, err := strconv.ParseFloat(cells[1], 64); err != nil || back != value {
			t.Errorf("%v was written as %q", value, cells[1])
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestWriteErrorReachesFlush(t *testing.T) {
	w := csvout.New(fullDisk{})
	_ = w.Header("time")
	if err := w.Flush(); err == nil {
		t.Error("no error")
	}
}
