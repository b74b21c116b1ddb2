// Package version names this build.
package version

import "runtime/debug"

// release is set by the linker in the archives of a release.
var release string

// String returns the release, or the module's version as Go recorded it, or "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
