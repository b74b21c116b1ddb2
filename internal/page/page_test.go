package page

import (
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/charts"
)

func bodyOf(t *testing.T, sections ...Section) string {
	t.Helper()
	var out strings.Builder
	if err := (Page{Sections: sections}).Write(&out); err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(out.String(), "<body>")
	return body
}

func TestEmptyPartsAreLeftOut(t *testing.T) {
	nothing := []Block{nil, Text(""), Code(""), Notes{}, Tiles{}, Facts{{Name: "gone"}}, Table{Title: "gone"}, Figure{Title: "gone", Chart: charts.XY{}}}
	body := bodyOf(t,
		Section{Title: "kept", Blocks: []Block{Table{Columns: Words("gone", "Name"), Rows: []Row{Texts("", "flow")}}}},
		Section{Title: "gone", Blocks: []Block{Group{Title: "gone", Blocks: []Block{Fold{Title: "gone", Blocks: nothing}, Columns(nothing)}}}},
	)
	if strings.Contains(body, "gone") || !strings.Contains(body, "<tr><th>Name</th></tr>") || !strings.Contains(body, "<tr><td>flow</td></tr>") {
		t.Errorf("want only the column with a value: %s", body)
	}
}

func TestFailingBlockCostsOnlyItself(t *testing.T) {
	body := bodyOf(t, Section{Blocks: []Block{
		Text("before"), Later(func() Block { panic("<broken>") }), Figure{Title: "no chart"}, Text("after"),
	}})
	if !strings.Contains(body, "before") || !strings.Contains(body, "after") || !strings.Contains(body, "&lt;broken&gt;") || strings.Count(body, "could not be drawn") != 2 {
		t.Errorf("want both paragraphs and two notes of failure: %s", body)
	}
}
