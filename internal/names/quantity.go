package names

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/units"
)

// Quantity is what a column measures.
type Quantity string

// The quantities that are known by their English, German, French and Dutch names.
const (
	Unknown      Quantity = ""
	COD          Quantity = "COD"
	Ammonium     Quantity = "NH4-N"
	Carbon       Quantity = "organic carbon"
	OtherLab     Quantity = "lab" // anything else that a lab usually measures
	Flow         Quantity = "flow"
	Temperature  Quantity = "temperature"
	Potassium    Quantity = "potassium"
	Probe        Quantity = "probe"        // anything else that a probe usually measures
	Housekeeping Quantity = "housekeeping" // counters, batteries and positions, which say nothing about the water
)

// IsLab reports whether a lab usually measures the quantity.
func (q Quantity) IsLab() bool { return q == COD || q == Ammonium || q == Carbon || q == OtherLab }

// patterns match whole words of a name in lower case without accents. The first match counts.
var patterns = []struct {
	quantity Quantity
	words    *regexp.Regexp
}{
	{Housekeeping, words(`record|index|id|row|nr|serial\w*|device\w*|batt\w*|status|flag|gps|latit\w*|longit\w*|opertime|wiper|cablepower|ptemp|valve|site|line|depth|event|valid|column \d+`)},
	{OtherLab, words(`(cod|csb|dco|czv|dqo) ?(f|feq|s|sol\w*|filt\w*|gel\w*|diss\w*|opgelost)|[sf]cod|(soluble|filtered|dissolved) cod`)},
	{COD, words(`(cod|csb|dco|czv|dqo) ?(eq|t|tot\w*|ges\w*)?|tcod|chemical oxygen demand|chemischer sauerstoffbedarf|demande chimique en oxygene|chemisch zuurstof ?verbruik`)},
	{Ammonium, words(`n? ?nh4 ?n?|nh3 ?n?|s nh|ammon\w*`)},
	{Carbon, words(`doc|toc|cot`)},
	{OtherLab, words(`(bod|bsb|dbo|bzv)\d*|dic|tss|vss|afs|mes|tkn|ntk|n? ?no[23] ?n?|p? ?po4\d? ?p?|so4|[np] ?(tot|ges)\w*|tn|tp|kjeldahl`)},
	{Flow, words(`q|qin|qzu|(in)?flow\w*|discharge|durchfluss\w*|zufluss|zulaufmenge|abfluss|volumenstrom|debit|debiet|caudal`)},
	{Temperature, words(`t|temp|\w*temperatu\w*|wtemp`)},
	{Potassium, words(`k|potassium|kalium`)},
	{Probe, words(`ph|cond\w*|spcond|ec|lf|leitf\w*|geleid\w*|egv|turbid\w*|trubung|truebung|troebel\w*|sa[ck] ?\d*|redox|orp|level|niveau|pegel`)},
}

func words(alternatives string) *regexp.Regexp {
	return regexp.MustCompile(`(^| )(` + alternatives + `)( |$)`)
}

// Recognise guesses what a channel measures from its name and unit.
func Recognise(channel datasets.Channel) Quantity {
	name := simplify(channel.Name)
	if name == "" { // such as "#"
		return Housekeeping
	}
	unit := units.Quantity(channel.Unit)
	for _, pattern := range patterns {
		if pattern.words.MatchString(name) && suits(pattern.quantity, unit) {
			return pattern.quantity
		}
	}
	switch unit {
	case units.Flow:
		return Flow
	case units.Temperature:
		return Temperature
	}
	return Unknown
}

var outflow = words(`eff|effl\w*|out|outlet|outflow|ablauf\w*|auslauf|ab|sortie|rejet|afloop|uit`)

// IsOutflow reports whether a name says that the water is what leaves the plant.
func IsOutflow(name string) bool { return outflow.MatchString(simplify(name)) }

func suits(quantity Quantity, unit units.Kind) bool {
	if unit == units.Unknown {
		return true
	}
	switch quantity {
	case Flow:
		return unit == units.Flow
	case Temperature:
		return unit == units.Temperature
	case Potassium, Ammonium:
		return unit == units.Concentration || unit == units.Voltage
	case COD:
		return unit == units.Concentration
	}
	return true
}

func simplify(name string) string {
	plain, _, _ := transform.String(transform.Chain(norm.NFKD, runes.Remove(runes.In(unicode.Mn))), name)
	plain = strings.ReplaceAll(strings.ToLower(plain), "ß", "ss")
	return strings.Join(strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
}
