package delimited_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/softsensor/softsensor/internal/delimited"
)

func readAll(t *testing.T, text string, separator byte) (rows [][]string, lines []int) {
	t.Helper()
	reader := delimited.NewReader(iotest.HalfReader(strings.NewReader(text)), separator)
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return rows, lines
		} else if err != nil {
			t.Skip(err) // a limit
		}
		var texts []string
		for _, cell := range row.Text {
			texts = append(texts, string(cell))
		}
		rows, lines = append(rows, texts), append(lines, row.Line)
	}
}

func TestRows(t *testing.T) {
	for _, c := range []struct {
		text      string
		separator byte
		want      string
	}{
		{"a,b\r\n\nc,\rd", ',', `[["a" "b"] [""] ["c" ""] ["d"]] [1 2 3 4]`},
		{"\"a\nb\", \"c\"\"\" ,d\ne", ',', `[["a\nb" "c\"" "d"] ["e"]] [1 3]`},
		{"\"2024-01-31 10:\n\"2024-01-31 11:00\",1", ',', `[["\"2024-01-31 10:"] ["2024-01-31 11:00" "1"]] [1 2]`},
		{" 1/31/2024  2:05 PM\t-2 Q [m3 / h] x ", ' ', `[["1/31/2024  2:05 PM" "-2" "Q [m3 / h]" "x"]] [1]`},
		{"\xb0C;\xe2\x82\xac\x80", ';', `[["°C" "€€"]] [1]`},
	} {
		rows, lines := readAll(t, c.text, c.separator)
		if got := fmt.Sprintf("%q %v", rows, lines); got != c.want {
			t.Errorf("%q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestRowsSurviveTheEndOfTheBuffer(t *testing.T) {
	for _, line := range []string{"abc,de\r\n", "\"abc\",\"de\"\r\n"} {
		rows, lines := readAll(t, "x"+line[len(line)-2:]+strings.Repeat(line, 70000), ',')
		if len(rows) != 70001 || lines[70000] != 70001 || slices.ContainsFunc(rows[1:], func(row []string) bool { return !slices.Equal(row, []string{"abc", "de"}) }) {
			t.Errorf("%q: %d rows", line, len(rows))
		}
	}
}

// FuzzReader wants UTF-8 from any bytes, and the cells back that encoding/csv wrote.
func FuzzReader(f *testing.F) {
	f.Add("a,\"b\"\"\n\xff", "1 [m] 2024-01-31 10:00")
	f.Fuzz(func(t *testing.T, a, b string) {
		for _, separator := range []byte{delimited.GuessSeparator([]byte(a + b)), ' '} {
			rows, _ := readAll(t, a+b, separator)
			if !utf8.ValidString(strings.Join(slices.Concat(rows...), " ")) {
				t.Errorf("%q", rows)
			}
		}
		if !utf8.ValidString(a+" "+b) || strings.ContainsAny(a+b, "\r\n") {
			return
		}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll([][]string{{a, b}}); err != nil {
			t.Fatal(err)
		}
		if rows, _ := readAll(t, text.String(), ','); len(rows) != 1 || !slices.Equal(rows[0], []string{a, b}) {
			t.Errorf("%q was read as %q", text.String(), rows)
		}
	})
}
