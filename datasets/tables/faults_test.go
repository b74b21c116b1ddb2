package tables_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

func TestMissingCellsAreCounted(t *testing.T) {
	words := []string{"1", "NaN", "NAN", "Bad", "?", "---", "#N/A", "#-1", "Inf", "-9999", "-9999.0", "", "oops", "<5"}
	readings, summary := read(t, save(t, "time,a\n"+series(start, time.Minute, len(words), time.DateTime, func(i int) string { return "," + words[i] })), format{})
	if got := fmt.Sprint(readings.Column(0)); got != "[1"+strings.Repeat(" NaN", len(words)-1)+"]" {
		t.Error(got)
	}
	if c := summary.Columns[1]; c.Numbers != 1 || c.Missing != 10 || c.Empty != 1 || c.Unreadable != 1 || c.Censored != 1 {
		t.Errorf("%+v", c)
	}
	expectWarnings(t, summary, `a.csv:14: 1 cell with text|1 cell beyond a limit`)
}

func TestFaultsThatAreReadWithAWarning(t *testing.T) {
	const head = "time,a,b\n2024-01-31 10:00,1,2\n2024-01-31 10:01,3,4\n"
	const two = "a,b|01-31 10:00 1 2|01-31 10:01 3 4"
	for name, c := range map[string]struct {
		want, warnings string
		files          []string
	}{
		"broken time":        {two, `a.csv:4: skipped 1 broken row`, []string{head + "2024.01.31  23::,5,6\n"}},
		"broken first row":   {two, `a.csv:2: skipped 1 broken row`, []string{strings.Replace(head, "\n", "\n2024-01-31 9::,0,0\n", 1)}},
		"half a last line":   {two, `2 cells instead of 3`, []string{head + "2024-01-31 10:02,5"}},
		"lines run into one": {two, `5 cells instead of 3`, []string{head + "2024-01-31 10:02,5,2024-01-31 10:03,7,8\n"}},
		"one Latin-1 byte":   {cleanRead, "", []string{strings.Replace(clean, "ü", "\xfc", 1)}},
		"commas in numbers":  {two, "skipped 2 broken rows", []string{head + "2024-01-31 10:02,1,234.5,6\n2024-01-31 10:03,1,250.5,6\n"}},
		"no status":          {"State of charge|01-31 00:00 0.5", "", []string{"time,State of charge,Q status\n2024-01-31,0.5,1\n"}},
		"a name like a unit": {"pH|01-31 00:00 7", "", []string{"Anlage;Nord\nMessung;pH\n31.01.2024;7\n"}},
		"totals":             {two, `first "Total"`, []string{head + "Total,4,6\n"}},
		"remark":             {two, `1 line of text`, []string{head + "// clock set\n"}},
		"header only":        {two, `a.csv: 1 file without rows`, []string{"time,a,b\n", head}},
		"extra cells":        {"a,column_3|01-31 10:00 1 2|01-31 10:01 3 4", "from column_3", []string{strings.Replace(head, ",b", "", 1)}},
		"no header":          {"column_2|01-31 00:00 1", "no header", []string{"2024-01-31,1\n"}},
		"times as row names": {"a,b|01-31 00:00 1 2", "no name for the times", []string{"\"a\",\"b\"\n\"2024-01-31\",1,2\n"}},
		"failure":            {"a|01-31 00:00 1", `"Failure" or the like on 1 of 1 rows`, []string{"time,Status,a,[a_0.0]\n2024-01-31,Failure,1,9\n"}},
		"conflict":           {two, `a.csv:4: 1 row with the time of an earlier row`, []string{head + "2024-01-31 10:00,1,9\n"}},
		"overlap":            {two + "|01-31 10:02 5 6", "", []string{"time,b,a\n2024-01-31 10:01,4,3\n2024-01-31 10:02,6,5\n", head}},
		"gap filled":         {"a,b|01-31 00:00 1 2", "", []string{"time,a,b\n2024-01-31,1,\n2024-01-31,1,2\n"}},
		"same name twice":    {"I [mA],I_3 [mA]|01-31 00:00 1 2", "", []string{"time,I  [mA],I [mA]\n2024-01-31,1,2\n"}},
		"thousands":          {"a,b|01-31 00:00 1234 1.5", "thousands separator", []string{"time;a;b\n2024-01-31;1.234;1,5\n"}},
		"three decimals":     {"a|01-30 00:00 0|01-31 00:00 7.125", "", []string{"time\ta\n2024-01-30\t0\n2024-01-31\t7.125\n"}},
		"sites are no tags":  {"COD|01-30 00:00 1|01-31 00:00 3", "tells them apart: site", []string{"time,site,COD\n2024-01-30,in,1\n2024-01-30,out,2\n2024-01-31,in,3\n2024-01-31,out,4\n"}},
		"other unit": {"Q [m3/h]|01-30 00:00 5|01-31 00:00 36", "Q from l/s to m3/h",
			[]string{"time,Q [l/s]\n2024-01-31,10\n", "time,Q [m3/h]\n2024-01-30,5\n"}},
		"other columns": {"a,b|01-30 00:00 1 NaN|01-31 00:00 2 3", "some files lack the columns b",
			[]string{"time,a\n2024-01-30,1\n", "time,a,b\n2024-01-31,2,3\n"}},
	} {
		t.Run(name, func(t *testing.T) { expect(t, format{}, c.want, c.warnings, c.files...) })
	}
}

func TestWhereOnAnUnnamedColumnComesBeforeMerging(t *testing.T) {
	summary := expect(t, format{Where: map[string]datasets.Cell{"column_3": "7"}}, "a|01-31 00:00 2", "named by position", "time,a\n2024-01-31,1,6\n2024-01-31,2,7\n")
	if file := summary.Files[0]; file.Rows != 2 || file.Filtered != 1 || summary.Conflicts != 0 {
		t.Errorf("%+v", summary)
	}
}

func TestRefusals(t *testing.T) {
	rows := series(start, time.Minute, 20, time.DateTime, func(int) string { return ",1" })
	for name, c := range map[string]struct {
		format format
		want   string
		files  []string
	}{
		"empty":              {format{}, "a.csv: has no rows", []string{""}},
		"binary":             {format{}, "is no table", []string{strings.Repeat("\x01\x02\x7fELF", 50)}},
		"old workbook":       {format{}, "save it as .xlsx", []string{"\xd0\xcf\x11\xe0..."}},
		"no times":           {format{}, `a.csv:2:|"D-1/3/90"|time_layout`, []string{"Date,a\nD-1/3/90,1\n"}},
		"no numbers":         {format{}, `no column holds numbers: line 2 has "x"`, []string{"time,a\n2024-01-31,x\n"}},
		"many broken rows":   {format{}, "a.csv:22:|5 of 25 rows", []string{"time,a\n" + rows + strings.Repeat("2024-01-31 25:00,1\n", 5)}},
		"changed header":     {format{}, "a.csv:22: the header changes", []string{"time,a\n" + rows + "time,b\n2024-02-01,1\n"}},
		"changed units":      {format{}, "a.csv:24: the header changes", []string{"time,Q\n,l/s\n" + rows + "time,Q\n,m3/h\n2024-02-01,1\n"}},
		"unsure point":       {format{}, `a.csv:3: "1.010" in column "Q" could be 1.010 or 1010; set decimal`, []string{"time;Q\n2024-01-30;990\n2024-01-31;1.010\n"}},
		"unsure comma":       {format{}, "set decimal", []string{"time,Q\n2024-01-31,\"1,010\"\n"}},
		"unsure header":      {format{}, "one cell more than the header|set columns", []string{"a,b\n2024-01-31,1,2\n"}},
		"names with space":   {format{}, "set columns", []string{"time flow rate\n2024-01-31 10:00 1\n"}},
		"own times":          {format{}, "a.csv:2: columns 1 and 3 have different times", []string{"t1,a,t2,b\n2024-01-31 10:00,1,2024-01-31 10:02,2\n"}},
		"two kinds of comma": {format{}, "two cells for each name", []string{"time,a,b\n2024-01-31 10:00,12,5,7,1\n"}},
		"unread clock":       {format{}, `"1005"|time_column = "date+time"`, []string{"date,time,a\n2024-01-31,1005,1\n"}},
		"units":              {format{}, "b.csv:1:|mg/l|FNU|a.csv", []string{"time,a [FNU]\n2024-01-30,1\n", "time,a [mg/l]\n2024-01-31,1\n"}},
		"unknown column":     {format{Where: map[string]datasets.Cell{"Lien": "2"}}, `did you mean "Line"`, []string{"time,Line,a\n2024-01-31,1,1\n"}},
		"nothing left":       {format{Where: map[string]datasets.Cell{"Line": "2"}}, `no row has Line = "2" (it has 1)`, []string{"time,Line,a\n2024-01-31,1,1\n"}},
		"bad layout":         {format{TimeLayout: "%H:%M"}, "is no time layout", []string{clean}},
		"cut gzip":           {format{}, "damaged or cut short", []string{gzipped(t, clean)[:60]}},
		"gzip bomb":          {format{}, "unpacks to more than", []string{gzipped(t, clean+strings.Repeat(strings.Repeat(" ", 4095)+"\n", 12000))}},
		"long line":          {format{}, "a.csv:4:|limit of 1 MiB", []string{clean + strings.Repeat("x", 1<<20+1)}},
		"many columns":       {format{}, "limit is 16384", []string{clean + strings.Repeat("1,", 16384)}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := tables.Read(t.Context(), save(t, c.files...), c.format)
			expectError(t, err, c.want)
		})
	}
}

func TestLateRowsOverturnTheFirstGuess(t *testing.T) {
	const n = 24 * 13
	content := "time;Q;late\n" + series(time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC), time.Hour, n, "01/02/2006 15:04", func(i int) string {
		if i < n-1 {
			return fmt.Sprintf(";1,%03d;", i)
		}
		return ";0.5;7"
	})
	readings, _ := read(t, save(t, content), format{})
	if got := show(readings); !strings.HasPrefix(got, "Q,late|02-01 00:00 1000 NaN|02-01 01:00 1001 NaN") || !strings.HasSuffix(got, "|02-13 23:00 0.5 7") {
		t.Errorf("%.100s", got)
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	paths := save(t, clean)
	if err := os.Truncate(paths[0], 16<<30+1); err != nil {
		t.Skip("the file system has no sparse files")
	}
	_, _, err := tables.Read(t.Context(), paths, format{})
	expectError(t, err, "limit of 16 GiB")
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := tables.Read(ctx, save(t, clean), format{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
