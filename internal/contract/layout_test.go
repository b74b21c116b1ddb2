package contract

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/softsensor/softsensor/"

type goPackage struct {
	ImportPath, Dir, Name              string
	GoFiles, TestGoFiles, XTestGoFiles []string
	Imports, Deps                      []string
}

func (p goPackage) path() string { return strings.TrimPrefix(p.ImportPath, module) }

func (p goPackage) isPublic() bool {
	return p.Name != "main" && !slices.Contains(strings.Split(p.path(), "/"), "internal")
}

func packages(t *testing.T) []goPackage {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-json=ImportPath,Dir,Name,GoFiles,TestGoFiles,XTestGoFiles,Imports,Deps", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	var all []goPackage
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		// Listing the folder tells Go's test cache that the result depends on its files.
		if _, err := os.ReadDir(p.Dir); err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	return all
}

// layer returns a package's place in the flow of data, and -1 for internal and foreign ones.
func layer(importPath string) int {
	layers := []string{"datasets", "features", "models", "models/sensor", "evaluation", "selection", "reports", "cmd"}
	for i, folder := range slices.Backward(layers) {
		if strings.HasPrefix(importPath+"/", module+folder+"/") {
			return i
		}
	}
	return -1
}

func TestImportsRunOneWay(t *testing.T) {
	for _, p := range packages(t) {
		for _, dependency := range p.Deps {
			if own := layer(p.ImportPath); own >= 0 && layer(dependency) > own {
				t.Errorf("%s depends on %s, which comes after it", p.path(), dependency)
			}
		}
		importsArrow := slices.ContainsFunc(p.Imports, func(path string) bool { return strings.HasPrefix(path, "github.com/apache/arrow") })
		if importsArrow != (p.path() == "internal/columnar") {
			t.Errorf("%s: internal/columnar, and no other package, imports Arrow", p.path())
		}
	}
}

func TestEveryPublicPackageHasAnExample(t *testing.T) {
	for _, p := range packages(t) {
		hasExample := slices.ContainsFunc(slices.Concat(p.TestGoFiles, p.XTestGoFiles), func(name string) bool {
			source, err := os.ReadFile(filepath.Join(p.Dir, name))
			return err == nil && bytes.Contains(source, []byte("\nfunc Example"))
		})
		if p.isPublic() && !hasExample {
			t.Errorf("%s has no example", p.path())
		}
	}
}
