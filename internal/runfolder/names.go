package runfolder

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const longestName = 100 // bytes

var (
	unsafeInName  = regexp.MustCompile(`^[.\- ]|[/\\:*?"<>|\p{C}]`)
	windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// ModelFiles returns the path of each target's model file. The names are safe on
// any system, and differ even where it ignores case.
func ModelFiles(targets []string) []string {
	files := make([]string, len(targets))
	for i, target := range targets {
		name := unsafeInName.ReplaceAllString(target, "_")
		name = strings.ToValidUTF8(name[:min(len(name), longestName)], "")
		if windowsDevice.MatchString(name) {
			name = "_" + name
		}
		files[i] = "models/" + name + ".json"
		for n := 2; slices.ContainsFunc(files[:i], func(other string) bool { return strings.EqualFold(other, files[i]) }); n++ {
			files[i] = "models/" + name + "-" + strconv.Itoa(n) + ".json"
		}
	}
	return files
}
