package job

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/names"
)

// Keys returns every key that a job file can have, with "*" for a name of the user's choosing.
func Keys() []string { return keysBelow("", reflect.TypeFor[Job]()) }

func keysBelow(prefix string, t reflect.Type) []string {
	var keys []string
	children := childrenOf(t)
	for _, name := range slices.Sorted(maps.Keys(children)) {
		if below := keysBelow(prefix+name+".", children[name]); len(below) > 0 {
			keys = append(keys, below...)
		} else {
			keys = append(keys, prefix+name)
		}
	}
	return keys
}

// childrenOf returns the keys of a table, and nothing for a plain value.
func childrenOf(t reflect.Type) map[string]reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	children := map[string]reflect.Type{}
	switch t.Kind() {
	case reflect.Map:
		children["*"] = t.Elem()
	case reflect.Struct:
		for _, field := range reflect.VisibleFields(t) {
			if name, _, _ := strings.Cut(field.Tag.Get("toml"), ","); name != "" {
				children[name] = field.Type
			}
		}
	}
	return children
}

// follow walks down a key, and returns the type reached and how many parts were known.
func follow(key []string) (reflect.Type, int) {
	t := reflect.TypeFor[Job]()
	for i, part := range key {
		children := childrenOf(t)
		child, known := children[part]
		if !known {
			if child, known = children["*"]; !known {
				return t, i
			}
		}
		t = child
	}
	return t, len(key)
}

func unknownKey(key []string) string {
	table, known := follow(key)
	known = min(known, len(key)-1)
	name := key[known]
	message := fmt.Sprintf("unknown key %q", name)
	if known > 0 {
		message += fmt.Sprintf(" under [%s]", strings.Join(key[:known], "."))
	}
	var homes []string
	for _, other := range Keys() {
		if home, found := strings.CutSuffix(other, "."+name); found {
			homes = append(homes, "under ["+strings.ReplaceAll(home, "*", "NAME")+"]")
		} else if other == name {
			homes = append(homes, "at the top of the file")
		}
	}
	if len(homes) > 0 {
		return message + "; it belongs " + strings.Join(homes, " or ")
	}
	return fmt.Sprintf("%s; the nearest known key is %q", message, names.Nearest(name, slices.Sorted(maps.Keys(childrenOf(table)))))
}

// wrongType says what a key takes, or nothing where the key is not known.
func wrongType(key []string) string {
	t, known := follow(key)
	if known == 0 || known < len(key) {
		return ""
	}
	name := key[known-1]
	if t.Kind() == reflect.Slice && len(childrenOf(t)) > 0 {
		return fmt.Sprintf("%s is a list of tables; start each with [[%s]]", name, name)
	}
	return fmt.Sprintf("%s takes %s", name, describe(t))
}

func describe(t reflect.Type) string {
	if t == reflect.TypeFor[datasets.Duration]() {
		return `a duration in quotes, such as "3m" or "2h"`
	}
	switch t.Kind() {
	case reflect.Slice:
		return "a list in brackets, each entry " + describe(t.Elem())
	case reflect.String:
		return "text in quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Int, reflect.Uint64:
		return "a whole number"
	case reflect.Float64:
		return "a number"
	default:
		return "a table"
	}
}
