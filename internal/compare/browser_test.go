package compare_test

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/browsertest"
	"github.com/softsensor/softsensor/internal/compare"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/testjob"
)

const (
	hostileCampaign = `<img src=x onerror=alert(1)> & "Ω"`
	hostileChannel  = `</svg><script>alert(2)</script>`
)

// written returns a comparison's files, and its figures as comparison.json has them.
func written(t *testing.T, folders ...string) (testjob.Files, *comparison.Result) {
	t.Helper()
	out := t.TempDir()
	_, err := compare.Into(t.Context(), out, folders)
	must(t, err)
	files := contents(t, out)
	c, err := comparison.Read(strings.NewReader(files["comparison.json"]))
	must(t, err)
	return files, c
}

// manyPlants has every kind of advice but one, and names that are no HTML.
func manyPlants(t *testing.T) []string {
	scaled := plant{name: hostileCampaign, seed: 2, from: 42, to: 52, cod: func(w water) float64 { return 1.5 * usualCOD(w) }}
	lacking := plant{name: "Gemeinschaftsklärwerk_Bitterfeld-Wolfen_Zulauf_2024", seed: 3, from: 63, to: 73}
	renamed := "[channels.'" + hostileChannel + "']\ncolumn = 'pH'\n"
	return []string{
		spring.train(t), spring.train(t), summer.with("simulated = true\n"+usualJob, nil).train(t), scaled.with(usualJob+renamed, nil).train(t),
		lacking.with("[[sensors]]\nfiles = ['scada.csv']\n"+labSheet+codTarget+quick, nil).train(t),
	}
}

func TestReportInBrowser(t *testing.T) {
	browser := browsertest.Start(t)
	open := func(t *testing.T, folders ...string) (*browsertest.Page, *comparison.Result) {
		files, c := written(t, folders...)
		page := browser.Open(t, []byte(files["report.html"]))
		page.Check()
		if text := page.Texts("main")[0]; strings.Contains(text, "NaN") || strings.Contains(text, "could not be drawn") || strings.Contains(text, "%!") {
			t.Errorf("the report has debris: %s", text)
		}
		return page, c
	}
	t.Run("two campaigns", func(t *testing.T) {
		page, c := open(t, "testdata/format1/spring", "testdata/format1/summer")
		checkMatrices(t, page, c.Targets[0])
		contains(t, page.Texts("#summary .serious")[0], "Simulated data: spring, summer")
		for i, transfer := range c.Targets[0].Transfers {
			test := transfer.Scores.Test
			contains(t, strings.ToLower(page.Texts(".card h2")[i]), transfer.Model+" model in "+transfer.Data+" "+string(transfer.Advice))
			contains(t, page.Texts(".card .chart")[i], test.AsIs.String(), test.AfterQuick.String(), test.AfterFull.String(), test.Own.String())
		}
		contains(t, page.Texts("#water")[0], "mean "+c.Targets[0].Campaigns[1].Values.Mean.String(), "mean "+c.Targets[0].Campaigns[1].Loads.Mean.String())
		contains(t, page.Texts("#inputs")[0], "Mean spectrum")
	})
	t.Run("many plants", func(t *testing.T) {
		page, c := open(t, manyPlants(t)...)
		checkMatrices(t, page, c.Targets[0])
		contains(t, page.Texts("#summary .matrix")[0], "Keep it", "Correct it", "Retrain it", "Same data", "Cannot run: turbidity is absent")
		contains(t, strings.Join(page.Texts("td"), " "), hostileCampaign, hostileChannel)
		contains(t, strings.Join(page.Texts(".chart"), " "), hostileCampaign)
		if elements := page.Texts("img, script"); len(elements) > 0 {
			t.Errorf("names made %d elements", len(elements))
		}
	})
	t.Run("nothing in common", func(t *testing.T) {
		page, _ := open(t, spring.train(t), summer.with("[[sensors]]\nfiles = ['other.csv']\n[[targets]]\nname = 'y'\n"+quick, func(p plant) testjob.Files {
			return testjob.Files{"other.csv": p.logger("x,y", 16, func(w water) []float64 { return []float64{w.turbidity, usualCOD(w)} })}
		}).train(t))
		contains(t, page.Texts("#summary")[0], "no target in common", "no channel in common")
		if len(page.Texts("#transfer")) > 0 {
			t.Error("there is a section on transfer")
		}
	})
}

func checkMatrices(t *testing.T, page *browsertest.Page, target comparison.Target) {
	matrices := page.Tables("#transfer .matrix")
	for i, model := range target.Campaigns {
		for _, data := range target.Campaigns {
			own := model.Test.RMSE.String() + " (own)"
			want := []string{own, own}
			if transfer := target.Transfer(model.Campaign, data.Campaign); transfer != nil && transfer.Scores == nil {
				continue
			} else if transfer != nil {
				want = []string{transfer.Scores.AsIs.RMSE.String(), transfer.Scores.AfterQuick.RMSE.String()}
			}
			if got := []string{matrices[0][i]["Run in/"+data.Campaign], matrices[1][i]["Run in/"+data.Campaign]}; !slices.Equal(got, want) {
				t.Errorf("%s in %s is %q, and %q in comparison.json", model.Campaign, data.Campaign, got, want)
			}
		}
	}
}

func TestSummaryHasTheMatrix(t *testing.T) {
	files, c := written(t, manyPlants(t)...)
	rows, err := csv.NewReader(strings.NewReader(files["summary.csv"])).ReadAll()
	if must(t, err); len(rows) != 1+5*5 {
		t.Fatalf("%d rows", len(rows))
	}
	for k, row := range rows[1:] {
		cell := func(name string) string { return row[slices.Index(rows[0], name)] }
		model, data := c.Targets[0].Campaigns[k/5], c.Targets[0].Campaigns[k%5]
		want := []string{"", number(model.Test.RMSE), "", ""}
		if transfer := c.Targets[0].Transfer(model.Campaign, data.Campaign); transfer != nil {
			want = []string{string(transfer.Advice), "", "", strings.Join(lists.Each(transfer.Obstacles, func(o comparison.Obstacle) string { return o.Brief }), "; ")}
			if s := transfer.Scores; s != nil {
				want[1], want[2] = number(s.AsIs.RMSE), number(s.AfterQuick.RMSE)
			}
		}
		want = append(want, model.Campaign, data.Campaign, strconv.FormatBool(model.Campaign == "summer" || data.Campaign == "summer"))
		if got := []string{cell("advice"), cell("rmse"), cell("quick_rmse"), cell("obstacles"), cell("model"), cell("data"), cell("simulated")}; !slices.Equal(got, want) {
			t.Errorf("row %d is %q, want %q", k+1, got, want)
		}
	}
}

func number(f evaluation.Figure) string { return strconv.FormatFloat(float64(f), 'f', -1, 64) }
