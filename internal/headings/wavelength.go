package headings

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/datasets"
)

const (
	shortestWave = 150 // nm
	longestWave  = 3000
	fewWithNM    = 3  // columns with one prefix and "nm" that make a spectrum
	fewWithout   = 20 // the same without "nm": more than a plant has pumps P201, P202, …
)

var (
	waveHeading = regexp.MustCompile(`(?i)^(.*?\D)??(\d{3,4}(?:[.,]\d+)?)[ _.]?(nm|\(nm\))?$`)
	wavePrefix  = whole(`|x|a|abs|absorbance|wl|nm|lambda|λ|nir|vis|uv ?vis|spec|spectrum|wavelength`)
)

type wave struct {
	column int
	prefix string
	nm     float64
	marked bool // with "nm"
}

// FindWavelengths turns the channels whose names are wavelengths into those of a spectrum.
// "254", "X254", "A254" and "254 nm" always are. With another prefix it takes a series, so
// that a lone "UV254" stays a scalar. Where a table has several series, their prefixes name them.
func FindWavelengths(channels []datasets.Channel, spectrum string) {
	var families [][]wave
	for j, channel := range channels {
		w, ok := parseWave(channel)
		if !ok {
			continue
		}
		w.column = j
		at := slices.IndexFunc(families, func(family []wave) bool { return family[0].prefix == w.prefix })
		if at < 0 {
			at, families = len(families), append(families, nil)
		}
		families[at] = append(families[at], w)
	}
	families = slices.DeleteFunc(families, func(family []wave) bool { return !isSpectrum(family) })
	taken := map[float64]bool{}
	for _, family := range families {
		name := family[0].prefix
		overlaps := slices.ContainsFunc(family, func(w wave) bool { return taken[w.nm] })
		if name == "" || len(families) == 1 || wavePrefix.MatchString(words(name)) && !overlaps {
			name = spectrum
		}
		for _, w := range family {
			taken[w.nm] = taken[w.nm] || name == spectrum
			unit := channels[w.column].Unit
			channels[w.column] = datasets.WavelengthChannel(name, w.nm)
			if unit != "nm" {
				channels[w.column].Unit = unit
			}
		}
	}
}

func parseWave(channel datasets.Channel) (wave, bool) {
	m := waveHeading.FindStringSubmatch(channel.Name)
	if m == nil || m[1] == "-" {
		return wave{}, false
	}
	nm, _ := strconv.ParseFloat(strings.Replace(m[2], ",", ".", 1), 64)
	w := wave{prefix: strings.TrimRight(m[1], " ._-@:"), nm: nm, marked: m[3] != "" || channel.Unit == "nm"}
	return w, nm >= shortestWave && nm <= longestWave && w.prefix != positionPrefix
}

func isSpectrum(family []wave) bool {
	return wavePrefix.MatchString(words(family[0].prefix)) || len(family) >= fewWithout || family[0].marked && len(family) >= fewWithNM
}

// IsWavelength reports whether a heading is a bare number that could be a wavelength.
func IsWavelength(heading string) bool {
	w, ok := parseWave(datasets.Channel{Name: heading})
	return ok && w.prefix == ""
}

const positionPrefix = "column"

var positionName = regexp.MustCompile(`(?i)^(?:column[ _]?|#)(\d{1,5})$`)

// ByPosition names column j, counted from 0, of a table that does not name it: "column_1" is the first.
func ByPosition(j int) string { return positionPrefix + "_" + strconv.Itoa(j+1) }

// Position is the inverse of ByPosition. It also takes "#1". Other names give -1.
func Position(name string) int {
	m := positionName.FindStringSubmatch(name)
	if m == nil {
		return -1
	}
	n, _ := strconv.Atoi(m[1])
	return n - 1
}
