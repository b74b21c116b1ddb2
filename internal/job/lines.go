package job

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/softsensor/softsensor/datasets"
)

// Key is the path to a value in the job file. An entry of a list of tables is
// named by its position, from 0.
type Key []string

// At builds a key from its parts.
func At(parts ...string) Key { return parts }

// Entry builds the key of a value in the i-th entry of a list of tables.
func Entry(list string, i int, parts ...string) Key {
	return append(Key{list, strconv.Itoa(i)}, parts...)
}

func (k Key) id() string { return strings.Join(k, "\x00") }

// keyLines holds the line on which each key, and each of its prefixes, first stands.
type keyLines map[string]int

func findLines(document []byte) keyLines {
	lines, entries := keyLines{}, map[string]int{}
	var parser unstable.Parser
	parser.Reset(document)
	var table Key
	for parser.NextExpression() {
		expression := parser.Expression()
		var key Key
		if expression.Kind == unstable.KeyValue {
			key = slices.Clone(table)
		}
		line := 0
		for parts := expression.Key(); parts.Next(); {
			key = append(key, string(parts.Node().Data))
			line = parser.Shape(parts.Node().Raw).Start.Line
		}
		if expression.Kind == unstable.ArrayTable {
			list := key.id()
			key = append(key, strconv.Itoa(entries[list]))
			entries[list]++
		}
		if expression.Kind != unstable.KeyValue {
			table = key
		}
		for n := range key {
			if id := key[:n+1].id(); lines[id] == 0 {
				lines[id] = line
			}
		}
	}
	return lines
}

func (l keyLines) has(key Key) bool { return l[key.id()] > 0 }

// of returns the line of the key, or of the nearest table around it.
func (l keyLines) of(key Key) int {
	for n := len(key); n > 0; n-- {
		if line := l[key[:n].id()]; line > 0 {
			return line
		}
	}
	return 0
}

func inFileOrder[V any](lines keyLines, table string, values map[string]V) []string {
	return slices.SortedFunc(maps.Keys(values), func(a, b string) int {
		return cmp.Or(cmp.Compare(lines.of(At(table, a)), lines.of(At(table, b))), cmp.Compare(a, b))
	})
}

// Errorf returns an error that starts with the job file and the line of the key.
func (j *Job) Errorf(key Key, format string, args ...any) error {
	return fmt.Errorf("%s: %w", datasets.Place{File: j.path, Line: j.lines.of(key)}, fmt.Errorf(format, args...))
}
