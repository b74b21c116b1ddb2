package tables_test

import (
	"testing"

	"github.com/softsensor/softsensor/datasets/tables"
)

type sheetCase struct{ content, want, warnings string }

func expectSheets(t *testing.T, s sampling, cases []sheetCase) {
	t.Helper()
	for _, c := range cases {
		lab, summary, err := tables.ReadLab(t.Context(), save(t, c.content), format{}, s)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
			continue
		}
		if got := showLab(lab); got != c.want {
			t.Errorf("%q\ngot  %s\nwant %s", c.content, got, c.want)
		}
		expectWarnings(t, summary, c.warnings)
	}
}

func TestSamplesAreDatedByTheirSampling(t *testing.T) {
	const rows, want = "\n2024-02-01 09:00;2024-01-31 08:00;5\n", "01-31 08:00 0s 5"
	expectSheets(t, sampling{}, []sheetCase{
		{"Date de réception;Date;DCO" + rows, want, ""},
		{"Datum ontvangst;Datum;CZV" + rows, want, ""},
		{"Received;Date;COD" + rows, want, ""},
		{"Logged;Collected;COD" + rows, want, ""},
		{"Prüfdatum;Datum;CSB" + rows, want + " known 02-01 09:00", ""},
		{"Logged;Date;COD" + rows, "02-01 09:00 0s 5", `dated by "Logged" and not by "Date"`},
	})
}

func TestColumnsThatOnlyLookLikeTimesOfDay(t *testing.T) {
	expectSheets(t, sampling{DayStart: "08:00", Stamp: "start"}, []sheetCase{
		{"Datum;Absetzzeit;CSB\n31.01.2024;00:30;5\n", "01-31 08:00 24h 5", `column "Absetzzeit" was not taken for times of day`},
		{"Datum;CSB;Verdünnung;Uhrzeit\n31.01.2024;5;1:10;8.30 Uhr\n", "01-31 08:30 0s 5", ""},
		{"Datum;Mischprobe;CSB\n31.01.2024 10:00;02:00;5\n", "01-31 10:00 0s 5", ""},
	})
	expect(t, format{}, "a|01-31 10:00 1|01-31 10:05 2", "", "Data,Godzina,a\n2024-01-31,10:00,1\n2024-01-31,10:05,2\n")
}

func TestPeriodsOfDaysAndOfWholeHours(t *testing.T) {
	sheet := func(period string) string { return "Datum;CSB\n" + period + ";5\n" }
	expectSheets(t, sampling{DayStart: "08:00"}, []sheetCase{
		{sheet("31.01.24 - 01.02.24"), "01-31 08:00 24h 5", "custom for dates with dots"},
		{sheet("2024-01-31 to 2024-02-03"), "01-31 08:00 72h 5", ""},
		{sheet("31.01.-01.02.2024"), "01-31 08:00 24h 5", ""},
		{sheet("29./01.03.2024"), "02-29 08:00 24h 5", ""},
		{sheet("31.01.2024 07:00 - 01.02.2024 06:00"), "01-31 07:00 23h 5", ""},
		{"Datum;von;bis;CSB\n31.01.2024;22;2;5\n", "01-31 22:00 4h 5", ""},
		{"Datum;Uhrzeit;CSB\n31.01.2024;8-10 Uhr;5\n", "01-31 08:00 2h 5", ""},
	})
}

func TestLimitsThatAnotherColumnMarks(t *testing.T) {
	const at, want = "\n2024-01-31 08:00;", "01-31 08:00 0s below15 3"
	expectSheets(t, sampling{}, []sheetCase{
		{"time;Analyte;Result;Flag" + at + "COD;15;<" + at + "NH4;3;", want, ""},
		{"time;Analyte;Result;Flag" + at + "COD;15;U" + at + "NH4;3;J", want, ""},
		{"time;Analyte;Result;Remark" + at + "COD;15;<LOQ" + at + "NH4;3;< permit", want, ""},
		{"time;COD;COD qualifier;NH4" + at + "15;U;3", want, ""},
		{"time;Code paramètre;Libellé paramètre;Code remarque;Résultat de l'analyse" + at + "1314;DCO;10;15" + at + "1335;NH4;1;3", want, "without Code paramètre"},
	})
}

func TestInflowAndOutflowDoNotPassForReplicates(t *testing.T) {
	const rows = ";CSB\n31.01.2024 08:00;Zu;500\n31.01.2024 08:00;Ab;20\n31.01.2024 09:00;Zu;510\n"
	const want = "01-31 08:00 0s 500|01-31 08:00 0s 20|01-31 09:00 0s 510"
	expectSheets(t, sampling{}, []sheetCase{
		{"Datum;Bezeichnung" + rows, want, `rows with Zu, Ab in column "Bezeichnung"`},
		{"Datum;Flasche" + rows, want, ""},
	})
}
