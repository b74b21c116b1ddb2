package units

import (
	"regexp"
	"strings"
)

// unit is (value − zero)·num/den in the base unit of its kind. Whole numbers for
// num and den keep factors such as 1000 and 3.6 as exact as a float64 can.
type unit struct {
	kind     Kind
	num, den float64
	zero     float64
	basis    string // what is counted, as N in "mg N/l"; two different ones do not convert
}

// mass is a kind only inside compound units: "g" or "t" alone is more often no unit.
const mass Kind = "mass"

// siemens is the numerator of a conductivity.
const siemens Kind = "siemens"

var simple = map[string]unit{
	"c": {kind: Temperature, num: 1, den: 1},
	"k": {kind: Temperature, num: 1, den: 1, zero: 273.15},
	"f": {kind: Temperature, num: 5, den: 9, zero: 32},

	"v": of(Voltage, 1, 1), "mv": of(Voltage, 1, 1e3), "uv": of(Voltage, 1, 1e6),
	"a": of(Current, 1, 1), "ma": of(Current, 1, 1e3), "ua": of(Current, 1, 1e6),

	"m": of(Length, 1, 1), "cm": of(Length, 1, 100), "mm": of(Length, 1, 1e3),
	"ft": of(Length, 3048, 1e4), "in": of(Length, 254, 1e4),

	"l": of(Volume, 1, 1), "ml": of(Volume, 1, 1e3), "dm3": of(Volume, 1, 1), "m3": of(Volume, 1e3, 1),
	"megal": of(Volume, 1e6, 1), "gal": of(Volume, 3785411784, 1e9), "ft3": of(Volume, 28316846592, 1e9),

	"ms": of(Time, 1, 1e3), "s": of(Time, 1, 1), "min": of(Time, 60, 1), "h": of(Time, 3600, 1), "d": of(Time, 86400, 1),

	"pa": of(Pressure, 1, 1), "hpa": of(Pressure, 100, 1), "kpa": of(Pressure, 1e3, 1),
	"mbar": of(Pressure, 100, 1), "bar": of(Pressure, 1e5, 1), "psi": of(Pressure, 6894757293168, 1e9),

	"mgd": of(Flow, 3785411784, 864e5), "ph": of(Acidity, 1, 1), "%": of(Share, 1, 1),

	// The optical methods differ, so no factor leads from one to another.
	"fnu": {kind: Turbidity, num: 1, den: 1, basis: "fnu"},
	"ntu": {kind: Turbidity, num: 1, den: 1, basis: "ntu"},
	"ftu": {kind: Turbidity, num: 1, den: 1, basis: "ftu"},
	"fau": {kind: Turbidity, num: 1, den: 1, basis: "fau"},
	"atu": {kind: Turbidity, num: 1, den: 1, basis: "atu"},
}

func of(kind Kind, num, den float64) unit { return unit{kind: kind, num: num, den: den} }

var numerators = map[string]unit{
	"ng": of(mass, 1, 1e6), "ug": of(mass, 1, 1e3), "mg": of(mass, 1, 1), "g": of(mass, 1e3, 1),
	"kg": of(mass, 1e6, 1), "t": of(mass, 1e9, 1),
	"us": of(siemens, 1, 1), "ms": of(siemens, 1e3, 1), "ds": of(siemens, 1e5, 1), "s": of(siemens, 1e6, 1),
	"1": of(Absorbance, 1, 1), "abs": of(Absorbance, 1, 1), "au": of(Absorbance, 1, 1), "e": of(Absorbance, 1, 1),
}

var quotients = map[[2]Kind]Kind{
	{Volume, Time}:       Flow,
	{mass, Volume}:       Concentration,
	{mass, Time}:         Load,
	{siemens, Length}:    Conductivity,
	{Absorbance, Length}: Absorbance,
	{Length, Time}:       Velocity,
}

var synonyms = map[string]string{
	"°c": "c", "degc": "c", "oc": "c", "celsius": "c", "gradc": "c", "degreesc": "c", "degreec": "c",
	"°f": "f", "degf": "f", "fahrenheit": "f", "°k": "k", "kelvin": "k",
	"volt": "v", "volts": "v", "millivolt": "mv", "millivolts": "mv", "percent": "%", "te/f": "fnu",
	"ppm": "mg/l", "ppb": "ug/l", "lps": "l/s", "gpm": "gal/min", "cfs": "ft3/s", "mld": "megal/d",
	"sec": "s", "second": "s", "seconds": "s", "minute": "min", "minutes": "min", "minuten": "min",
	"hr": "h", "hrs": "h", "hour": "h", "hours": "h", "std": "h", "stunden": "h", "uur": "h", "u": "h",
	"day": "d", "days": "d", "dag": "d", "tag": "d", "tage": "d", "j": "d", "jour": "d",
	"liter": "l", "litre": "l", "umho": "us", "umhos": "us", "mmho": "ms", "mmhos": "ms",
}

var (
	spelling = strings.NewReplacer(
		"µ", "u", "μ", "u", "³", "3", "²", "2", "₂", "2", "₃", "3", "₄", "4", "⁻", "-", "−", "-", "¹", "1",
		"º", "°", "˚", "°", "℃", "°c", "℉", "°f", "^", "", "(", " ", ")", " ", "\u00a0", " ", "·", " ", "*", " ", ".", " ",
	)
	megalitre     = regexp.MustCompile(`^M[Ll]/d`)
	negativePower = regexp.MustCompile(`^(?:(.+) )?([a-z]+)-([13])$`) // "mg l-1", "g m-3", "m-1"
	massWithBasis = regexp.MustCompile(`^([numk]?g)-?([a-z][a-z0-9-]*)$`)
)

// normalize returns one spelling for each unit, known or not.
func normalize(text string) string {
	text = megalitre.ReplaceAllString(strings.TrimSpace(text), "megal/d") // only case tells it from ml
	text = strings.TrimSpace(strings.ToLower(spelling.Replace(text)))
	if m := negativePower.FindStringSubmatch(text); m != nil {
		text = m[1] + "/" + m[2] + strings.TrimPrefix(m[3], "1")
	}
	text = strings.ReplaceAll(text, " ", "")
	if usual, ok := synonyms[text]; ok {
		return usual
	}
	if text == "-" {
		return ""
	}
	above, below, compound := strings.Cut(text, "/")
	if !compound {
		return text
	}
	if above == "" {
		above = "1"
	}
	return usualPart(above) + "/" + usualPart(below)
}

func usualPart(part string) string {
	if usual, ok := synonyms[part]; ok {
		return usual
	}
	return part
}

// parse returns the unit with a normalised spelling, or one of kind Unknown.
func parse(text string) unit {
	above, below, compound := strings.Cut(text, "/")
	if !compound {
		return simple[text]
	}
	a, b := numerator(above), simple[below]
	if basis, ok := strings.CutPrefix(below, "l"); ok && a.kind == mass && b.kind == Unknown && a.basis == "" {
		a.basis, b = strings.TrimPrefix(basis, "as"), simple["l"] // "mg/l N", "mg/L as N"
	}
	kind := quotients[[2]Kind{a.kind, b.kind}]
	return unit{kind: kind, num: a.num * b.den, den: a.den * b.num, basis: a.basis}
}

func numerator(text string) unit {
	if u, ok := numerators[text]; ok {
		return u
	}
	if u, ok := simple[text]; ok {
		return u
	}
	if m := massWithBasis.FindStringSubmatch(text); m != nil {
		u := numerators[m[1]]
		u.basis = m[2]
		return u
	}
	return unit{}
}
