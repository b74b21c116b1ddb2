package tables_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/softsensor/softsensor/datasets"
)

const (
	clean     = "time,Trübung [FNU],Q [m³/h]\n2024-01-31 10:00,1.5,1234.5\n2024-01-31 10:05,-2.25,990\n"
	cleanRead = "Trübung [FNU],Q [m³/h]|01-31 10:00 1.5 1234.5|01-31 10:05 -2.25 990"
	cleanRows = "2024-01-31 10:00,1.5,1234.5\n2024-01-31 10:05,-2.25,990\n"
)

func must(text string, err error) string {
	if err != nil {
		panic(err)
	}
	return text
}

func TestFormsOfOneTableReadTheSame(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, content := range map[string]string{
		"clean":                   clean,
		"byte-order mark":         "\ufeff" + clean,
		"UTF-16":                  must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		"UTF-16 without a mark":   must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":            must(charmap.Windows1252.NewEncoder().String(clean)),
		"decomposed accent":       swap("ü", "u\u0308"),
		"gzip":                    gzipped(t, clean),
		"CRLF":                    swap("\n", "\r\n"),
		"CR":                      swap("\n", "\r"),
		"no last line end":        strings.TrimSpace(clean),
		"tabs":                    swap(",", "\t"),
		"bars":                    swap(",", " | "),
		"spaces":                  swap(",", "   "),
		"spaces, decimal commas":  swap(",", " ", ".", ","),
		"spaces, commented names": "# " + swap(",", " ", "time", "Date Time"),
		"decimal commas":          swap(",", ";", ".", ","),
		"quoted decimal commas":   swap("1.5", `"1,5"`, "1234.5", `"1234,5"`, "-2.25", `"-2,25"`),
		"thousands points":        swap(",", ";", "1234.5", "1.234,5", ".", ","),
		"thousands commas":        swap("1234.5", `"1,234.5"`),
		"thousands spaces":        swap(",", "\t", "1234.5", "1\u202f234,5"),
		"thousands apostrophes":   swap("1234.5", "1'234.5"),
		"signs and exponents":     swap("1.5,", "+15E-1,", "-2.25", "−2.25"),
		"units in the cells":      swap("1234.5", "1234.5 m3/h"),
		"separator line":          "sep=;\n" + swap(",", ";"),
		"trailing separators":     swap("\n", ",\n") + ",,,\n",
		"blank lines":             swap("\n", "\n\n \n"),
		"title":                   "Inflow, line 2\n\n" + clean,
		"preamble":                "Device,X1,fw 1.2,S/N 17\nDate,2024-02-01\nRange,0.5,40\n\n" + clean,
		"export date on top":      "2024-02-01 08:00,,\n" + clean,
		"unit row":                "time,Trübung,Q\n,FNU,m³/h\n" + cleanRows,
		"unit and type rows":      "Logger,A,B,C\nTIMESTAMP,Trübung,Q\nTS,[FNU],[m³/h]\n,Smp,Avg\n" + cleanRows,
		"units in other styles":   "time,Trübung (FNU),Q in m³/h\n" + cleanRows,
		"groups above the names":  "time,Inlet,\n,Trübung [FNU],Q [m³/h]\n" + cleanRows,
		"line break in a heading": swap("Q [m³/h]", "\"Q\n[m³/h]\""),
		"repeated header":         swap("2024-01-31 10:05", "time,Trübung [FNU],Q [m³/h]\n2024-01-31 10:05"),
		"row names":               swap("2024-01-31 10:00", `"1",2024-01-31 10:00`, "2024-01-31 10:05", `"2",2024-01-31 10:05`),
		"index column":            "," + swap("2024-01-31 10:00", "0,2024-01-31 10:00", "2024-01-31 10:05", "1,2024-01-31 10:05"),
		"time last":               "Trübung [FNU],Q [m³/h],when\n1.5,1234.5,2024-01-31 10:00\n-2.25,990,2024-01-31 10:05\n",
		"date and time apart":     swap("time", "Datum,Uhrzeit", "31 ", "31,"),
		"time before date":        swap("time", "Time,Date", "2024-01-31 10:00", "10:00,1/31/2024", "2024-01-31 10:05", "10:05,1/31/2024"),
		"serials":                 swap("2024-01-31 10:00", "45322.416667", "2024-01-31 10:05", "45322.420139"),
		"serial and fraction":     swap("time", "Date,Time", "2024-01-31 10:00", "45322,0.416667", "2024-01-31 10:05", "45322,0.420139"),
		"Unix time":               swap("2024-01-31 10:00", "1706695200", "2024-01-31 10:05", "1706695500"),
		"Unix milliseconds":       swap("2024-01-31 10:00", "1706695200000", "2024-01-31 10:05", "1706695500000"),
		"digits only":             swap("2024-01-31 10:0", "20240131100"),
		"offsets":                 swap(" 10:00", "T11:00:00+01:00", " 10:05", "T10:05:00Z"),
		"offset in the heading":   swap("time", `"Date Time, GMT-04:00"`, " 10:", " 06:"),
		"zone column":             swap("time", "time,tz", " 10:00", " 11:00,CET", " 10:05", " 12:05,CEST"),
		"times twice":             "Zeit,Trübung [FNU],Zeit,Q [m³/h]\n2024-01-31 10:00,1.5,2024-01-31 10:00,1234.5\n2024-01-31 10:05,-2.25,2024-01-31 10:05,990\n",
		"newest first":            "time,Trübung [FNU],Q [m³/h]\n2024-01-31 10:05,-2.25,990\n2024-01-31 10:00,1.5,1234.5\n",
		"remarks with quotes":     swap("h]\n", "h],note\n", ".5\n", ".5,\"5 inch\n", "990", "990,pipe 2\""),
		"long": "time,tag,value,unit\n2024-01-31 10:00,Trübung,1.5,FNU\n2024-01-31 10:00,Q,1234.5,m³/h\n" +
			"2024-01-31 10:05,Trübung,-2.25,FNU\n2024-01-31 10:05,Q,990,m³/h\n",
		"long, by tag": "TagName;Quality;Zeit;Wert\nTrübung [FNU];Good;2024-01-31 10:00;1,5\nTrübung [FNU];Good;2024-01-31 10:05;-2,25\n" +
			"Q [m³/h];Good;2024-01-31 10:00;1234,5\nQ [m³/h];Good;2024-01-31 10:05;990\n",
		"long, other names": "when,what,x\n2024-01-31 10:00,Trübung [FNU],1.5\n2024-01-31 10:00,Q [m³/h],1234.5\n" +
			"2024-01-31 10:05,Trübung [FNU],-2.25\n2024-01-31 10:05,Q [m³/h],990\n",
	} {
		t.Run(name, func(t *testing.T) {
			summary := expect(t, format{}, cleanRead, "", content)
			expect(t, summary.Files[0].Format, cleanRead, "", content)
		})
	}
}

func TestSettingsReplaceGuesses(t *testing.T) {
	for name, c := range map[string]struct {
		format        format
		content, want string
	}{
		"encoding":       {format{Encoding: "windows-1250"}, "time,pr\xf9tok\n2024-01-31,1\n", "průtok|01-31 00:00 1"},
		"separator":      {format{Separator: "~"}, "time~a\n2024-01-31~1\n", "a|01-31 00:00 1"},
		"decimal comma":  {format{Decimal: ","}, "time;a\n2024-01-31;1.234\n", "a|01-31 00:00 1234"},
		"decimal point":  {format{Decimal: "."}, "time;a\n2024-01-31;1.234\n", "a|01-31 00:00 1.234"},
		"header line":    {format{HeaderLine: 2}, "2024-01-01,7\nx,a\ntime,b\n2024-01-31,1\n", "a|01-31 00:00 1"},
		"columns":        {format{Columns: []string{"t", "Q [l/s]"}}, "2024-01-31,1\n", "Q [l/s]|01-31 00:00 1"},
		"time column":    {format{TimeColumn: "b"}, "a,b,x\n2024-01-01,2024-01-31,1\n", "x|01-31 00:00 1"},
		"date order":     {format{DateOrder: "mdy"}, "time,a\n03/04/2024,1\n", "a|03-04 00:00 1"},
		"strftime":       {format{TimeLayout: "D-%d/%m/%y"}, "Date,a\nD-1/3/24,1\n", "a|03-01 00:00 1"},
		"Go layout":      {format{TimeLayout: "D-2/1/06"}, "Date,a\nD-1/3/24,1\n", "a|03-01 00:00 1"},
		"letters":        {format{TimeLayout: "DD~MM~YYYY hh:mm"}, "d,t,a\n01~03~2024,10:05,1\n", "a|03-01 10:05 1"},
		"joined columns": {format{TimeColumn: "y+doy+hm", TimeLayout: "%Y %j %H%M"}, "y,doy,hm,a\n2024,031,1005,1\n", "a|01-31 10:05 1"},
		"elapsed":        {format{TimeLayout: "days since 2024-01-31"}, "d,T\n0,15\n0.010416666,16\n", "T|01-31 00:00 15|01-31 00:15 16"},
		"no times":       {format{TimeLayout: "none"}, "y,x\n\"r1\",5,6\n\"r2\",7,8\n", "y,x|2001-01-01 00:00 5 6|2001-01-02 00:00 7 8"},
		"missing":        {format{Missing: []datasets.Cell{"0", "off"}}, "time,a,b,c\n2024-01-31,0.0,OFF,1\n", "a,b,c|01-31 00:00 NaN NaN 1"},
		"spectrum":       {format{Spectrum: "outlet"}, "time,254\n2024-01-31,1\n", "outlet.254|01-31 00:00 1"},
		"long":           {format{TagColumn: "id", ValueColumn: "v"}, "time,id,v\n2024-01-31,7,1\n2024-01-31,8,2\n", "7,8|01-31 00:00 1 2"},
		"where on tags":  {format{Where: map[string]datasets.Cell{"tag": "b"}}, "time,tag,value\n2024-01-31,a,1\n2024-01-31,b,2\n", "b|01-31 00:00 2"},
		"where":          {format{Where: map[string]datasets.Cell{"Line": "2", "site": "in"}}, "time,Line,site,a\n2024-01-31,1,in,5\n2024-01-31,2.0,IN,6\n2024-01-31,2,out,7\n", "a|01-31 00:00 6"},
	} {
		t.Run(name, func(t *testing.T) { expect(t, c.format, c.want, "", c.content) })
	}
}

func TestWavelengths(t *testing.T) {
	for header, want := range map[string]string{
		"254;254.5;202,50;X256;A258;260 nm;NIR.900 nm":                     "202.5*,254*,254.5*,256*,258*,260*,900*",
		"UV254;SAC254;SAC 436 nm;P201;P202;P203;7":                         "UV254,SAC254,SAC 436 nm,P201,P202,P203,7",
		"a;in 200 nm;in 210 nm;in 220 nm;out 200 nm;out 210 nm;out 220 nm": "a,in.200*,in.210*,in.220*,out.200*,out.210*,out.220*",
	} {
		readings, _ := read(t, save(t, "time;"+header+"\n2024-01-31;1;2;3;4;5;6;7\n"), format{})
		var names []string
		for _, channel := range readings.Channels {
			if channel.Wavelength > 0 {
				channel.Name += "*"
			}
			names = append(names, channel.Name)
		}
		if got := strings.Join(names, ","); got != want {
			t.Errorf("%s: got %s, want %s", header, got, want)
		}
	}
	expect(t, format{}, "200,210,220|01-31 00:00 3 2 1", "", "time,220,210,200\n2024-01-31,1,2,3\n")
}
