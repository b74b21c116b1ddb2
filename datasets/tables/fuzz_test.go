package tables_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

func FuzzRead(f *testing.F) {
	formats := []format{
		{}, berlin, {TimeLayout: "none"}, {TimeLayout: "days"}, {TimeLayout: "%d/%m/%y %H"}, {HeaderLine: 2}, {TimeColumn: "#2+#1"},
		{Columns: []string{"t", "a"}}, {Where: map[string]datasets.Cell{"#3": "1"}}, {TagColumn: "#2"},
	}
	for i := range formats {
		for _, seed := range []string{
			clean, "Datum;von;bis;CSB\n;;;mg/l\n03.04.24;23:00;01:00;<1,5\n", "time tag value\n2024-10-27 02:30 a 1\n2024-10-27 02:00 b 2",
			"Date,Hour,Min,Tag,Value,Flag\n2024-01-31,8,5,a,1,<\n", "Year;Month;Day;a\n2024;1;31;1\n", "Datum;a\n30./31.01.24;1\n31.01.24 10;2\n",
			"\"a\",\"b\"\n\"1\",45322.5,2\n", "start\tduration\t200\t210\t220\n1/2/24 10\t2h\t1\t2\t3\n",
		} {
			f.Add([]byte(seed), uint8(i))
		}
	}
	paths := []string{filepath.Join(f.TempDir(), "table")}
	f.Fuzz(func(t *testing.T, content []byte, choice uint8) {
		if err := os.WriteFile(paths[0], content, 0o600); err != nil {
			t.Fatal(err)
		}
		chosen := formats[int(choice)%len(formats)]
		if lab, _, err := tables.ReadLab(t.Context(), paths, chosen, sampling{}); err == nil {
			if slices.ContainsFunc(lab.Samples, func(s datasets.Sample) bool { return s.Duration() < 0 || len(s.Results) != len(lab.Columns) }) {
				t.Error(showLab(lab))
			}
		}
		if _, _, err := tables.Read(t.Context(), paths, chosen); err != nil {
			return
		}
		readings, summary := read(t, paths, chosen)
		for i, row := range readings.Rows {
			if i > 0 && !readings.Times[i].After(readings.Times[i-1]) || len(row) != len(readings.Channels) || slices.Contains(row, math.Inf(1)) {
				t.Error(show(readings))
			}
		}
		if file := summary.Files[0]; file.Format.TagColumn == "" && file.Rows != file.Broken+file.Filtered+summary.Repeated+summary.Conflicts+len(readings.Times) {
			t.Errorf("rows are unaccounted for: %+v", summary)
		}
	})
}
