package reports_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/browsertest"
	"github.com/softsensor/softsensor/reports/results"
)

func TestRunReportInBrowser(t *testing.T) {
	browser := browsertest.Start(t)
	for name, run := range map[string]*results.Run{"minimal": minimalRun(), "undefined": undefinedRun(), "40 channels": wideRun()} {
		t.Run(name, func(t *testing.T) { browser.Open(t, htmlOf(t, run)).Check() })
	}
	t.Run("hostile names", func(t *testing.T) {
		page := browser.Open(t, htmlOf(t, hostileRun()))
		page.Check()
		checkNamesStayText(t, page)
	})
	t.Run("full", func(t *testing.T) {
		var stored bytes.Buffer
		if err := fullRun().Write(&stored); err != nil {
			t.Fatal(err)
		}
		run, err := results.Read(&stored)
		if err != nil {
			t.Fatal(err)
		}
		page := browser.Open(t, htmlOf(t, fullRun()))
		page.Check()
		checkFirstScreen(t, page, run)
		checkScores(t, page, run)
		checkFoldsPrint(t, page)
	})
}

func checkNamesStayText(t *testing.T, page *browsertest.Page) {
	if elements := page.Texts("img, script"); len(elements) > 0 {
		t.Errorf("names made %d elements", len(elements))
	}
	for _, place := range []string{"td", ".chart"} {
		text := strings.Join(page.Texts(place), " ")
		for _, name := range hostileNames {
			if !strings.Contains(text, name) {
				t.Errorf("no %s shows %q as it was written", place, name)
			}
		}
	}
}

func checkFirstScreen(t *testing.T, page *browsertest.Page, run *results.Run) {
	if bottom := browsertest.Eval[float64](page, `Math.max(...[...document.querySelectorAll(".card .chart")].map(e => e.getBoundingClientRect().bottom)) / innerHeight`); bottom > 1 {
		t.Errorf("the charts of the summary end %.2f screens down", bottom)
	}
	for i, target := range run.Targets {
		card, test := page.Texts(".card")[i], target.Verdict.Test
		for _, want := range []string{
			target.Name + " Fit for control", "Probesspectrum",
			fmt.Sprintf("(RMSE)%s mg/l%.1f %% of the mean", test.RMSE, 100*test.Relative),
			fmt.Sprintf("%.0f %% less errorthan the daily profile (RMSE %s mg/l)", 100*target.Verdict.Gain, test.BaselineRMSE),
			"90 % interval88 % of 72 lab samples (2 h composites)",
		} {
			if !strings.Contains(card, want) {
				t.Errorf("the summary of %s lacks %q: %s", target.Name, want, card)
			}
		}
	}
}

func checkScores(t *testing.T, page *browsertest.Page, run *results.Run) {
	const validation, test = "Validation/", "Test period/"
	tables := slices.DeleteFunc(page.Tables("#methods details table"), func(rows []browsertest.Row) bool { return rows[0][test+"RMSE"] == "" })
	if len(tables) != len(run.Targets) {
		t.Fatalf("%d tables of all candidates, want one for each target", len(tables))
	}
	for i, target := range run.Targets {
		for _, c := range target.Candidates {
			at := slices.IndexFunc(tables[i], func(row browsertest.Row) bool {
				return row["Method"] == c.Method && (row["Inputs"] == c.Inputs || c.Kind == results.KindBaseline)
			})
			if at < 0 {
				t.Fatalf("%s: no row for %s", target.Name, c.Name())
			}
			for heading, want := range map[string]evaluation.Figure{
				validation + "RMSE": c.Validation.RMSE.Median, validation + "NMSE": c.Validation.NMSE.Median,
				validation + "Composite NMSE": c.Validation.CompositeNMSE.Median,
				test + "RMSE":                 c.Test.RMSE, test + "MAE": c.Test.MAE, test + "Bias": c.Test.Bias,
				test + "R²": c.Test.R2, test + "NMSE": c.Test.NMSE, test + "Composite NMSE": c.Test.Composite.NMSE,
			} {
				if got := tables[i][at][heading]; got != want.String() {
					t.Errorf("%s, %s: %s is %q, and %s in results.json", target.Name, c.Name(), heading, got, want)
				}
			}
		}
	}
	if got := page.Tables("#methods .matrix")[0][0]; got["Measured"] != "< 136" || got["Estimated, mg/l/136–204"] != "3" || got["Estimated, mg/l/≥ 204"] != "1 !" {
		t.Errorf("the first row of the confusion matrix is %q", got)
	}
}

func checkFoldsPrint(t *testing.T, page *browsertest.Page) {
	const content = "table, .chart, pre"
	if len(page.Hidden(content)) == 0 {
		t.Error("nothing is folded away on the screen")
	}
	page.Print()
	if hidden := page.Hidden(content); len(hidden) > 0 {
		t.Errorf("%d parts are not printed", len(hidden))
	}
}
