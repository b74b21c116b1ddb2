package modeltest

import (
	"encoding/json"
	"regexp"
	"slices"
	"testing"
)

func encode[M any](t *testing.T, model M) []byte {
	t.Helper()
	text, err := json.Marshal(model)
	if err != nil {
		t.Fatalf("saving: %v", err)
	}
	return text
}

func (s suite[M]) decode(text []byte) (M, error) {
	model := s.empty()
	if err := json.Unmarshal(text, model); err != nil {
		return model, err
	}
	return model, model.Validate()
}

func (s suite[M]) savedAndLoaded(t *testing.T) {
	constant := training().withTarget(func(float64) float64 { return 200 })
	for _, data := range []table{training(), constant} {
		fitted := s.fit(t, data)
		text := encode(t, fitted)
		loaded, err := s.decode(text)
		if err != nil {
			t.Fatalf("loading: %v", err)
		}
		s.wantSame(t, fitted, loaded)
		if !slices.Equal(encode(t, loaded), text) {
			t.Error("the loaded model is saved differently")
		}
	}
}

// damages are patterns in a saved model, with what to put in their place.
var damages = []struct {
	pattern      *regexp.Regexp
	replacements []string
}{
	{regexp.MustCompile(`-?\d[\d.e+-]*`), []string{"-1", "0", "1", "7", "2000000000", "1e308"}},
	{regexp.MustCompile(`\[[^\[\]]*\]`), []string{"null", "[0]"}},
	{regexp.MustCompile(`\{[^{}]*\}`), []string{"null", "{}"}},
	{regexp.MustCompile(`,[^,:\[\]{}]+\]`), []string{"]", ",0,0]"}},
	{regexp.MustCompile(`,\[[^\[\]]*\]`), []string{""}},
	{regexp.MustCompile(`"\w+":`), []string{`"unknown":`}},
}

// damagedFile wants each damaged model either refused, or safe to use.
func (s suite[M]) damagedFile(t *testing.T) {
	const places = 12 // for each pattern, so that large models stay quick to test
	if _, err := s.decode([]byte("{}")); err == nil {
		t.Error("an empty model is valid")
	}
	text := encode(t, s.fit(t, signal(1, 20)))
	rows := signal(2, 10)
	for _, damage := range damages {
		matches := damage.pattern.FindAllIndex(text, -1)
		for i, match := range matches {
			if i >= places && i%(len(matches)/places) != 0 {
				continue
			}
			for _, replacement := range damage.replacements {
				s.wantSafe(t, slices.Concat(text[:match[0]], []byte(replacement), text[match[1]:]), rows)
			}
		}
	}
}

func (s suite[M]) wantSafe(t *testing.T, text []byte, rows table) {
	defer func() {
		if cause := recover(); cause != nil {
			t.Fatalf("panic: %v\nwith the model %.600s", cause, text)
		}
	}()
	if model, err := s.decode(text); err == nil && model.Inputs() <= inputs {
		s.answers(model, rows.withColumns(func(row []float64) []float64 {
			return row[:model.Inputs()]
		}))
	}
}
