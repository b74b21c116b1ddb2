package inspection_test

import (
	"os"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/inspection"
)

func TestDescribeCountsEveryRowAndCell(t *testing.T) {
	t.Chdir(t.TempDir())
	const content = `Plant
time;Status;Q [l/s];200;210;220
2024-01-31 10:00;Ok;1,5;1;2;3
2024-01-31 10:05;Ok;;1;2;3
2024-01-31 10:05;Ok;;1;2;3
2024-01-31 10:10;Ok;NaN;1;2;3
2024-01-31 10:1;Ok;9;1;2;3
2024-01-31 10:15;Ok;<1;1;2;3
2024-01-31 10:20;Ok;off;1;2;3
2024-02-03 10:20;Hold;4;1;2;
`
	if err := os.WriteFile("a.csv", []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	readings, summary, err := tables.Read(t.Context(), []string{"a.csv"}, datasets.Format{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `a.csv
  read as   text, encoding "utf-8", separator ";", decimal ",", time_column "time", timezone "UTC", header_line 2
  rows      8, of which 1 broken
  readings  6; rows 1 repeated
  span      2024-01-31T10:00:00Z to 2024-02-03T10:20:00Z
  interval  5m
  gaps      1
            3d after 2024-01-31T10:20:00Z
  status    Status: "Ok" (6), "Hold" (1)

  channel                                 unit  values  least  greatest  no value
  Q                                       l/s   2       1.5    4         2 empty, 1 marked missing, 1 censored, 1 unreadable
  spectrum: 3 wavelengths, 200 to 220 nm        17      1      3         1 empty
`
	if got := inspection.Describe(readings, summary); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
