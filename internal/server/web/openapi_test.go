package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/http/httptest"
	"os"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/recorded"
	"github.com/softsensor/softsensor/internal/server/servertest"
)

// specification is the part of OpenAPI that openapi.json uses.
type specification struct {
	Paths map[string]map[string]struct {
		Parameters  []parameter
		RequestBody message
		Responses   map[string]message
	}
	Components struct {
		Parameters map[string]parameter
		Responses  map[string]message
		Schemas    map[string]*schema
	}
}

type parameter struct {
	Ref      string `json:"$ref"`
	Name, In string
}

type message struct {
	Ref     string `json:"$ref"`
	Content map[string]struct {
		Schema  *schema
		Example json.RawMessage
	}
}

type schema struct {
	Ref        string `json:"$ref"`
	Type       json.RawMessage
	Format     string
	Enum       []string
	Required   []string
	Properties map[string]*schema
	Items      *schema
}

func readSpecification(t *testing.T) *specification {
	spec := new(specification)
	check(t, json.Unmarshal(openAPI, spec))
	return spec
}

func (s *specification) checkAnswer(method, route, status string, answer *httptest.ResponseRecorder) error {
	response := s.Paths[route][strings.ToLower(method)].Responses[status]
	if response.Ref != "" {
		response = s.Components.Responses[path.Base(response.Ref)]
	}
	mediaType, _, _ := strings.Cut(answer.Header().Get("Content-Type"), ";")
	content, listed := response.Content[mediaType]
	if !listed {
		return fmt.Errorf("it lists no such answer of type %s", mediaType)
	} else if mediaType != "application/json" {
		return nil
	}
	var value any
	if err := json.Unmarshal(answer.Body.Bytes(), &value); err != nil {
		return err
	}
	return s.checkValue(value, content.Schema, "body")
}

func (s *specification) checkValue(value any, want *schema, place string) (err error) {
	if want == nil {
		return fmt.Errorf("%s is not described", place)
	} else if want.Ref != "" {
		return s.checkValue(value, s.Components.Schemas[path.Base(want.Ref)], place)
	}
	kind := "null"
	switch v := value.(type) {
	case bool:
		kind = "boolean"
	case float64:
		if kind = "number"; v == math.Trunc(v) && strings.Contains(string(want.Type), "integer") {
			kind = "integer"
		}
	case string:
		kind = "string"
		if _, notTime := time.Parse(time.RFC3339, v); want.Format == "date-time" && notTime != nil || want.Enum != nil && !slices.Contains(want.Enum, v) {
			return fmt.Errorf("%s cannot be %q", place, v)
		}
	case []any:
		kind = "array"
		for _, item := range v {
			err = errors.Join(err, s.checkValue(item, want.Items, place+"[]"))
		}
	case map[string]any:
		kind = "object"
		for _, name := range want.Required {
			if _, present := v[name]; !present {
				return fmt.Errorf("%s lacks %s", place, name)
			}
		}
		for name, item := range v {
			if want.Properties != nil {
				err = errors.Join(err, s.checkValue(item, want.Properties[name], place+"."+name))
			}
		}
	}
	if !strings.Contains(string(want.Type), `"`+kind+`"`) {
		return fmt.Errorf("%s is %s, not %s", place, kind, want.Type)
	}
	return err
}

func TestTheRoutesAreThoseOnRecordAndInOpenAPI(t *testing.T) {
	var served, described []string
	for _, r := range new(api).routes() {
		served = append(served, strings.Join(append([]string{r.method, r.path}, r.parameters...), " "))
	}
	onRecord, err := os.ReadFile("../testdata/routes.txt")
	check(t, err)
	if got := strings.Join(served, "\n") + "\n"; got != string(onRecord) {
		t.Errorf("clients rely on ../testdata/routes.txt, so only add to it. The routes are now:\n%s", got)
	}
	spec := readSpecification(t)
	for route, operations := range spec.Paths {
		for method, operation := range operations {
			line := strings.ToUpper(method) + " " + route
			for _, p := range operation.Parameters {
				if p = spec.Components.Parameters[path.Base(p.Ref)]; p.In != "path" {
					line += " " + p.Name
				}
			}
			described = append(described, line)
		}
	}
	if slices.Sort(served); !slices.Equal(served, slices.Sorted(slices.Values(described))) {
		t.Errorf("served %q\ndescribed %q", served, described)
	}
}

// fields lists the paths of a schema's properties.
func (s *schema) fields(prefix string) (all []string) {
	if s.Items != nil {
		return s.Items.fields(prefix)
	}
	for name, property := range s.Properties {
		all = append(append(all, prefix+"."+name), property.fields(prefix+"."+name)...)
	}
	return all
}

func TestTheFieldsAndMetricsAreThoseOnRecord(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	c.live(time.Hour)
	_, metrics := c.call("GET /metrics", "")
	offered := regexp.MustCompile(`softsensor_\w+ (gauge|counter)\b`).FindAllString(metrics, -1)
	for name, described := range c.spec.Components.Schemas {
		offered = append(offered, described.fields(name)...)
	}
	recorded.Compare(t, "../testdata/fields.txt", offered)
}

func TestOpenAPIHasTheFieldsOfEachRequest(t *testing.T) {
	for name, kind := range map[string]reflect.Type{"Row": reflect.TypeFor[row](), "LabResult": reflect.TypeFor[labResult]()} {
		var fields []string
		for field := range kind.Fields() {
			fields = append(fields, field.Tag.Get("json"))
		}
		described := slices.Sorted(maps.Keys(readSpecification(t).Components.Schemas[name].Properties))
		if slices.Sort(fields); !slices.Equal(fields, described) {
			t.Errorf("%s has %v, and openapi.json %v", name, fields, described)
		}
	}
}

func TestEveryRouteAnswersAsOpenAPISays(t *testing.T) {
	c := newClient(t, "", servertest.Model())
	c.now = monday.Add(9*time.Hour + 15*time.Minute)
	for _, withReadings := range []bool{true, false} { // the routes include the reset
		for _, r := range new(api).routes() {
			if withReadings {
				c.live(time.Hour)
			}
			example := c.spec.Paths[r.path][strings.ToLower(r.method)].RequestBody.Content["application/json"].Example
			if withReadings && r.path == "/v1/readings" {
				c.call("POST /v1/reset", "") // the example has a time of its own
			}
			c.call(r.method+" "+strings.Replace(r.path, "{target}", "COD", 1), string(example))
		}
	}
	for _, r := range new(api).routes() {
		if !c.served[r.method+" "+r.path] {
			t.Errorf("%s %s never answered 200", r.method, r.path)
		}
	}
	if _, served := c.call("GET /openapi.json", ""); served != string(openAPI) {
		t.Error("another file is served")
	}
}
