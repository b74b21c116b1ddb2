package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/names"
)

// number is null in JSON where it is NaN.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

func (n *number) UnmarshalJSON(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	if string(text) == "null" {
		value = math.NaN()
	} else if err != nil {
		return fmt.Errorf("%.40s is not a number; write one without quotes, or null for a missing value", text)
	}
	*n = number(value)
	return nil
}

// moment is a time that a client has written. It is never zero, which stands for none.
type moment struct{ time.Time }

func (m *moment) UnmarshalJSON(text []byte) error {
	if m.Time.UnmarshalJSON(text) != nil || m.IsZero() {
		return fmt.Errorf(`%.40s is not a time with its offset, as in "2024-03-04T10:15:00+01:00" or "2024-03-04T09:15:00Z"`, text)
	}
	return nil
}

// trimStart drops the byte-order mark that Windows tools write, and spaces.
func trimStart(body []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(body, []byte("\ufeff")), " \t\r\n")
}

// eachItem decodes one object, or each in an array, and returns how many there were.
func eachItem[T any](body []byte, noun string, use func(*T) error) (count int, err error) {
	body = trimStart(body)
	if len(body) == 0 {
		return 0, fail(http.StatusBadRequest, "the body is empty; send one %s as a JSON object, or an array of them", noun)
	}
	if !json.Valid(body) {
		return 0, fail(http.StatusBadRequest, "the body is not JSON: %s", describe[T](json.Unmarshal(body, new(json.RawMessage))))
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if body[0] == '[' {
		_, err = decoder.Token()
	}
	for ; err == nil && decoder.More(); count++ {
		item, start := new(T), decoder.InputOffset()
		if err := decoder.Decode(item); err != nil {
			return 0, fail(http.StatusBadRequest, "%s %d: %s", noun, count+1, describe[T](err))
		}
		if key, found := repeatedKey(body[start:decoder.InputOffset()]); found {
			return 0, fail(http.StatusBadRequest, "%s %d: it has %.100q twice; give each key once", noun, count+1, key)
		}
		if err := use(item); err != nil {
			return 0, fmt.Errorf("%s %d: %w", noun, count+1, err)
		}
	}
	return count, err
}

// repeatedKey finds a key that an object in a sound item has twice, of which
// encoding/json would keep the last value without a word.
func repeatedKey(item []byte) (key string, found bool) {
	const namesDepth = 2 // the keys there name channels; the others are fields, whose case the decoder ignores
	var open []map[string]bool
	var text []byte // the latest string
	for i := 0; i < len(item); i++ {
		switch item[i] {
		case '{':
			open = append(open, map[string]bool{})
		case '}':
			open = open[:len(open)-1]
		case '"':
			text = quotedPrefix(item[i:])
			i += len(text) - 1
		case ':':
			_ = json.Unmarshal(text, &key) // the item has been decoded, so it is a string
			seen, same := open[len(open)-1], key
			if len(open) != namesDepth {
				same = strings.ToUpper(key)
			}
			if seen[same] {
				return key, true
			}
			seen[same] = true
		}
	}
	return "", false
}

// quotedPrefix returns the string that sound JSON starts with, with its quotes.
func quotedPrefix(text []byte) []byte {
	end := 1
	for ; text[end] != '"'; end++ {
		if text[end] == '\\' {
			end++
		}
	}
	return text[:end+1]
}

// describe words a decoding error for somebody who knows no Go.
func describe[T any](err error) string {
	if syntax, found := errors.AsType[*json.SyntaxError](err); found {
		return fmt.Sprintf("%v at byte %d", syntax, syntax.Offset)
	}
	if wrong, found := errors.AsType[*json.UnmarshalTypeError](err); found {
		if wrong.Field == "" {
			return "it is a JSON " + wrong.Value + ", not an object"
		}
		return fmt.Sprintf("%s cannot hold a JSON %s there; /openapi.json has the layout", wrong.Field, wrong.Value)
	}
	if field, found := strings.CutPrefix(err.Error(), "json: unknown field "); found {
		var known []string
		for f := range reflect.TypeFor[T]().Fields() {
			known = append(known, f.Tag.Get("json"))
		}
		return fmt.Sprintf("there is no field %.100s; its fields are %s, and /openapi.json has the layout", field, names.List(known))
	}
	return err.Error()
}
