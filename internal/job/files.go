package job

import (
	"os"
	"path/filepath"
	"strings"
)

// Files expands the patterns at a key into paths, sorted within each pattern.
// A pattern that matches nothing is an error.
func (j *Job) Files(key Key, patterns []string) ([]string, error) {
	var paths []string
	seen := map[string]bool{}
	for _, pattern := range patterns {
		matches, err := j.match(filepath.FromSlash(pattern))
		if err != nil {
			return nil, j.Errorf(key, "%q is not a valid pattern: %w", pattern, err)
		}
		if len(matches) == 0 {
			return nil, j.Errorf(key, "no file matches %q; paths are relative to the job file's folder, %s", pattern, filepath.Dir(j.path))
		}
		for _, path := range matches {
			if !seen[path] {
				seen[path] = true
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

func (j *Job) match(pattern string) ([]string, error) {
	folder := filepath.Dir(j.path)
	if filepath.IsAbs(pattern) {
		folder = ""
	}
	// Brackets in a name, such as "flow [l_s].csv", are more often meant literally.
	if _, err := os.Stat(filepath.Join(folder, pattern)); err == nil {
		return []string{filepath.Join(folder, pattern)}, nil
	}
	literalFolder := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(folder)
	return filepath.Glob(filepath.Join(literalFolder, pattern))
}

// Relative returns a path as the job file would name it, so that results do not
// depend on the folder that the job was started from.
func (j *Job) Relative(path string) string {
	if relative, err := filepath.Rel(filepath.Dir(j.path), path); err == nil {
		return filepath.ToSlash(relative)
	}
	return filepath.ToSlash(path)
}
