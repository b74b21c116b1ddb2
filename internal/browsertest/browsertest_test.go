package browsertest

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

const head = `<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,">`

func TestChecksCanFail(t *testing.T) {
	browser := Start(t)
	faults := browser.Open(t, []byte(head+`
		<details><summary>Folded</summary><p style="width:900px">wide</p></details>
		<img src="missing.png"><script>console.error("broken")</script>
		<a href="#gone">Menu</a><section><h2>Nothing</h2></section><p class="failure">It failed</p>
		<figure><div class="chart"><svg style="overflow:visible">
			<text x="10" y="20">one</text><text x="14" y="20">two</text>
			<text x="-30" y="60">left</text><text x="90" y="90" font-size="5">tiny</text>
		</svg></div></figure>`)).Faults()
	has := func(part string) bool {
		return slices.ContainsFunc(faults, func(fault string) bool { return strings.Contains(fault, part) })
	}
	for _, want := range []string{
		"at 400 pixels: the page scrolls sideways", "request for file://", "console.error", "ERR_FILE_NOT_FOUND", "a script in <script>",
		`"Menu" leads nowhere`, `an empty part: "Nothing"`, "It failed", "no caption", "an empty chart",
		`"two" overlaps "one"`, `"left" sticks out`, `"tiny" is too small`,
	} {
		if !has(want) {
			t.Errorf("no fault says %q among %q", want, faults)
		}
	}
	if has("at 1280 pixels: the page scrolls") {
		t.Error("900 pixels do fit a desktop")
	}

	page := browser.Open(t, []byte(head+`<table><thead><tr><th></th><th colspan="2">Test</th></tr>
		<tr><th>Method</th><th>RMSE</th><th>Bias</th></tr></thead><tr><td>pls</td><td>1.50&nbsp;mg/l</td><td>–</td></tr></table>
		<details><summary>More</summary><p>folded</p></details><p>plain</p>`))
	page.Check()
	want := [][]Row{{{"Method": "pls", "Test/RMSE": "1.50 mg/l", "Test/Bias": "–"}}}
	if got := page.Tables("table"); !reflect.DeepEqual(got, want) {
		t.Errorf("tables %q, want %q", got, want)
	}
	if got := page.Hidden("p"); !slices.Equal(got, []string{"folded"}) {
		t.Errorf("hidden %q, want only the folded paragraph", got)
	}
}
