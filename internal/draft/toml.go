package draft

import (
	"bytes"
	"encoding/json"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
)

const longestList = 110 // characters on one line

var (
	bareKey  = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)
	controls = regexp.MustCompile(`\p{Cc}`)
)

// quote relies on every JSON string being a TOML string, but for DEL.
func quote(text string) string {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.ReplaceAll(strings.TrimSpace(quoted.String()), "\x7f", `\u007f`)
}

func key(name string) string {
	if bareKey.MatchString(name) {
		return name
	}
	return quote(name)
}

func comment(text string) string { return controls.ReplaceAllString(text, " ") }

func list(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = quote(item)
	}
	if line := strings.Join(quoted, ", "); len(line) <= longestList || len(items) == 1 {
		return "[" + line + "]"
	}
	return "[\n  " + strings.Join(quoted, ",\n  ") + ",\n]"
}

// settings returns a line for each field that is set, but for the zone, which the whole job shares.
func settings(format datasets.Format) []string {
	var lines, conditions []string
	for _, column := range slices.Sorted(maps.Keys(format.Where)) {
		conditions = append(conditions, key(column)+" = "+quote(string(format.Where[column])))
	}
	format.Timezone, format.Where = "", nil
	var fields map[string]json.RawMessage
	if encoded, err := json.Marshal(format); err == nil && json.Unmarshal(encoded, &fields) == nil {
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			lines = append(lines, name+" = "+string(fields[name]))
		}
	}
	if len(conditions) > 0 {
		lines = append(lines, "where = { "+strings.Join(conditions, ", ")+" }")
	}
	return lines
}

func pathsOf(sources []*source) []string {
	var paths []string
	for _, s := range sources {
		paths = append(paths, s.paths...)
	}
	return paths
}

// patterns names the files as the job file sees them, with a * where that matches several of them and no other.
func patterns(jobPath string, paths []string) []string {
	var all []string
	for _, path := range paths {
		pattern := filepath.Join(filepath.Dir(path), "*"+filepath.Ext(path))
		matches, _ := filepath.Glob(pattern) // a name that is no valid pattern matches nothing
		foreign := slices.ContainsFunc(matches, func(match string) bool {
			return !slices.ContainsFunc(paths, func(p string) bool { return filepath.Clean(p) == match })
		})
		if len(matches) < 3 || foreign {
			pattern = path
		}
		if pattern = relativeTo(jobPath, pattern); !slices.Contains(all, pattern) {
			all = append(all, pattern)
		}
	}
	return all
}

// relativeTo leaves an absolute path as it is.
func relativeTo(jobPath, path string) string {
	folder, folderErr := filepath.Abs(filepath.Dir(jobPath))
	absolute, pathErr := filepath.Abs(path)
	if folderErr == nil && pathErr == nil && !filepath.IsAbs(path) {
		if relative, err := filepath.Rel(folder, absolute); err == nil {
			path = relative
		}
	}
	return filepath.ToSlash(path)
}
