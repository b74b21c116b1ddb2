package headings

import (
	"regexp"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/softsensor/softsensor/internal/stamps"
)

const (
	timeWords   = `dat(e|um|etime)|time(stamp)?|zeit(punkt|stempel)?|uhrzeit|heure|horodat\w*|tijd(stip)?`
	statusWords = `status|state|flags?|quality|qual|qc|qualitat|qualite|kwaliteit|etat|valid(ity)?|dataintegrity`
)

var (
	timeName      = regexp.MustCompile(`(` + timeWords + `)( |$)|^(date|time|zeit)|^(fecha|epoch|unix|utc|when|yyyymmdd\w*)( |$)|(^| )t?stamp( |$)`)
	shortTime     = regexp.MustCompile(`^(t|ts|dt|day|days|tag|jour|dag|temps)( |$)`)
	clockName     = whole(`((sampl\w+|collection|probe\w*|entnahme|monster\w*) ?)?(time|zeit|uhrzeit|tijd)|heure( de prelevement)?|hour( of day| ending)?|hr|stunde|uur|hhmm(ss)?`)
	clockWord     = regexp.MustCompile(`(^| )(time|timestamp|zeit|messzeit|uhrzeit|uhr|zeitpunkt|zeitraum|zeitstempel|heure|tijd|tijdstip|hora|ora|clock|period|periode|interval|hh ?mm)( |$)`)
	shortHour     = whole(`h|hh|std`)
	samplingName  = regexp.MustCompile(`sampl|collect|probe|entnahme|prelev|monster`)
	receiptName   = regexp.MustCompile(`receiv|receipt|reception|arriv|eingang|eingegangen|ontvang|aankomst`)
	startName     = regexp.MustCompile(`(^| )(start|begin|anfang|debut)|(start|beginn?|anfang)( |$)|(^| )(from|von|van|du)$|^(from|von|van)( |$)`)
	endName       = regexp.MustCompile(`(^| )(end|stop|finish|eind)|(ende?|einde)( |$)|(^| )(fin|until|bis)( |$)|(^| )(to|tot|au)$|^(to|tot)( |$)`)
	reportedName  = regexp.MustCompile(`report|analy[sz]|result|approv|releas|valid|befund|bericht|freigabe|untersuch|pruf|rapport|gemeld|export|creat|modif`)
	durationName  = whole(`((sample|sampling|composite) ?)?(duration|duree|duur)( \w+)?|(probe\w*|misch\w*|sammel)?dauer( \w+)?`)
	tagName       = whole(`((libelle|nom|code)( du)? )?(tag|parameter|parametre|variable|var ?name|field|channel|signal|sensor|analyte|item|point|metric|determinand|characteristic|component)( ?(name|id|code|path|naam|bezeichnung|omschrijving))?|name|kanal|messgro(ss|ß)e|kenngro(ss|ß)e|grootheid|datenpunkt|data source|value id`)
	valueName     = whole(`((measured|result|numeric|var|tag|float|double|real) ?)?(value|val|result|reading)|(mess)?wert|(analysen|mess)?ergebnis|(meet|numerieke ?)?waarde|resultaat|valeur|resultat( de l analyse)?`)
	unitName      = whole(`(result )?(units?|uom)|(ma(ss|ß))?einheit|eenheid( code)?|unite( de mesure)?|units? of measure(ment)?`)
	signName      = whole(`sign|qualifier|operator|prefix|vorzeichen|limietsymbool|teken|signe|remark code|code remarque`)
	unitOfName    = regexp.MustCompile(`(^| )(units?|uom|einheit|eenheid|unite) ?\d*( |$)`)
	signOfName    = regexp.MustCompile(`^$|(^| )(signe?|prefix|operator|op|vz|cens\w*|code|cd|lt)( |$)|zeichen|teken|symbo|qualifier|flag|remar[kq]`)
	flagName      = regexp.MustCompile(`qualifier|flag|remar[kq]`)
	placeName     = whole(`((sampl(e|ing)|monitoring) ?)?(site|station|location|place)( ?(name|id|code|no))?|sampl(e|ing) ?point|(mess|probe\w*|entnahme)(stelle|ort|punkt)|(meet|monster)punt|meetobject( code)?|locatie|lieu|point de \w+`)
	seriesName    = whole(`(sensor|parameter|parametre|channel|kanal|device|gerat|instrument)( ?(name|id))?`)
	replicateName = regexp.MustCompile(`bottle|repl|duplic|duplo|flasche|wiederh|bestimmung|flacon|fles|operator|analyst|bearbeiter|^rep( |$)`)
	numberName    = regexp.MustCompile(`id$|(^| )code( |$)`)
	summaryName   = regexp.MustCompile(`^((tages|monats|jahres)?(summe|mittel(wert)?)|sum|total|totaal|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|count|anzahl|std ?dev|standard ?(deviation|abweichung)|somme|moyenne|som|gemiddelde?)( |$)`)
	zoneName      = regexp.MustCompile(`(?:^|[ (\[])((?:[ACEMP]|AK|AE|NZ)[SD]T|BST|[CE]ES?T|MES?Z)(?:$|[)\]])`)
	remarkName    = whole(`comments?|remarks?|notes?|bemerkung(en)?|kommentar|opmerking(en)?|commentaires?|remarques?`)
	statusName    = regexp.MustCompile(`^(` + statusWords + `)( |$)| (` + statusWords + `)( \d+)?$`)
	typeName      = whole(`u?int(eger)?\d*|float\d*|double|real|string|str|text|bool(ean)?|numeric|number|smp|avg|min|max|tot|std|timestamp iso|[ymdhsjt]{2,4}( [ymdhsjt]{2,4})+`)
	faultWord     = regexp.MustCompile(`^(fail|err|fault|bad|alarm|invalid|warn|maint|uncertain|questionable|fehl|storung|ungultig|wartung|storing|fout|defaut|panne)`)
	zoneInName    = regexp.MustCompile(`(?i)(?:^|[^a-z])((?:utc|gmt)(?: ?[-+]\d[\d:]*)?)(?:$|[^a-z])`)
)

func whole(alternatives string) *regexp.Regexp { return regexp.MustCompile(`^(` + alternatives + `)$`) }

// words returns a name in lower case, without accents, with a space between its words and inside CamelCase.
func words(name string) string {
	var out strings.Builder
	var last rune
	for _, r := range norm.NFD.String(name) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(last):
			out.WriteByte(' ')
		}
		out.WriteRune(unicode.ToLower(r))
		last = r
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

// IsTime reports whether a heading names dates or times.
func IsTime(name string) bool { return IsPlainlyTime(name) || shortTime.MatchString(words(name)) }

// IsPlainlyTime is IsTime without names such as "T", which may be a temperature.
func IsPlainlyTime(name string) bool { return timeName.MatchString(words(name)) }

// IsClock reports whether a heading names nothing but the time of day.
func IsClock(name string) bool { return clockName.MatchString(words(name)) }

// MayBeClock reports whether cells such as "1:10" under a heading are times of day, rather than a dilution or a settling time.
func MayBeClock(name string) bool {
	return IsClock(name) || clockWord.MatchString(words(name)) || IsStart(name) || IsEnd(name) || IsLater(name)
}

// MayBeHour reports whether a heading such as "h" or "Std" can name the hour, though it can name other things too.
func MayBeHour(name string) bool { return shortHour.MatchString(words(name)) }

// The parts of a time, in the order in which they are written.
const (
	Year = iota
	Month
	Day
	Hour
	Minute
	Second
)

var partNames = [...]*regexp.Regexp{
	Year: whole(`year|yr|yyyy|yy|jahr|annee|jaar`), Month: whole(`month|mon?|mm|monat|mois|maand`), Day: whole(`day|dy|dd|tag|jour|dag`),
	Hour: whole(`hour|hr|hh|stunde|std|heure|uur`), Minute: whole(`minutes?|minuten|minuut|min|mi|mn|mm`), Second: whole(`seconds?|seconde|sekunde|sec|sek|ss`),
}

// IsPart reports whether a heading names that part of a time.
func IsPart(name string, part int) bool { return partNames[part].MatchString(words(name)) }

// IsSampling reports whether the heading of a time column says that a sample was taken then.
func IsSampling(name string) bool { return samplingName.MatchString(words(name)) && !IsLater(name) }

// IsStart reports whether the heading of a time column names the start of a period.
func IsStart(name string) bool { return startName.MatchString(words(name)) }

// IsEnd reports whether the heading of a time column names the end of a period.
func IsEnd(name string) bool { return endName.MatchString(words(name)) && !IsStart(name) }

// IsReported reports whether the heading of a time column names when a result was found or made known.
func IsReported(name string) bool { return reportedName.MatchString(words(name)) }

// IsLater is IsReported, and also holds for the time at which the lab received a sample.
func IsLater(name string) bool { return IsReported(name) || receiptName.MatchString(words(name)) }

// IsDuration reports whether a heading names the length of a composite.
func IsDuration(name string) bool { return durationName.MatchString(words(name)) }

// IsTag reports whether a heading names the column of a long table that says what was measured.
func IsTag(name string) bool { return tagName.MatchString(words(name)) }

// IsValue reports whether a heading names the values of a long table.
func IsValue(name string) bool { return valueName.MatchString(words(name)) }

// IsUnitColumn reports whether a heading names the units of a long table.
func IsUnitColumn(name string) bool { return unitName.MatchString(words(name)) }

// IsSign reports whether a heading names a column for the "<" of a censored value.
func IsSign(name string) bool { return signName.MatchString(words(name)) }

// NamesUnits reports whether a heading such as "Unit2" or "Cond unit" names the units of another column.
func NamesUnits(name string) bool { return unitOfName.MatchString(words(name)) }

// NamesSigns reports whether a heading such as "COD sign" or "<" may name the signs of another column.
func NamesSigns(name string) bool { return signOfName.MatchString(words(name)) }

// IsFlag reports whether a heading names marks that qualify the column before it.
func IsFlag(name string) bool { return flagName.MatchString(words(name)) }

var (
	labCodes    = map[string]string{"U": "<", "UJ": "<", "ND": "<"}
	sandreCodes = map[string]string{"2": "<", "7": "<", "10": "<", "3": ">"} // the French national list of remarks on a result
)

// SignCodes returns the codes that stand for "<" or ">" under a heading, if any.
func SignCodes(name string) map[string]string {
	switch {
	case words(name) == "code remarque":
		return sandreCodes
	case IsFlag(name) || IsSign(name):
		return labCodes
	}
	return nil
}

// IsPlace reports whether a heading names where a sample or a reading was taken.
func IsPlace(name string) bool { return placeName.MatchString(words(name)) }

// IsSeries reports whether a heading names the probe or the quantity that a row of a wide table is about.
func IsSeries(name string) bool { return seriesName.MatchString(words(name)) }

// IsReplicate reports whether a heading names what tells apart the replicates of one sample.
func IsReplicate(name string) bool { return replicateName.MatchString(words(name)) }

// IsIdentifier reports whether the numbers under a heading such as "TagID" only stand for names.
func IsIdentifier(name string) bool { return numberName.MatchString(words(name)) }

// IsSummary reports whether a cell labels a row of sums, means or the like.
func IsSummary(text string) bool { return summaryName.MatchString(words(text)) }

// Zone returns the abbreviation of a zone that text names, as in "Time (CET)", or "".
func Zone(text string) string {
	if m := zoneName.FindStringSubmatch(text); m != nil {
		return m[1]
	}
	return ""
}

// IsRemark reports whether a heading names free text.
func IsRemark(name string) bool { return remarkName.MatchString(words(name)) }

// IsType reports whether a cell names a data type, a statistic or a date pattern, as rows below a header do.
func IsType(text string) bool { return typeName.MatchString(words(text)) }

// IsFault reports whether a status says that something is wrong.
func IsFault(status string) bool { return faultWord.MatchString(words(status)) }

// IsStatus reports whether a heading names a status, given the name of the column before it.
// Besides "Status" and "Flag_COD", that is a heading in brackets which repeats that name.
func IsStatus(name, before string) bool {
	return statusName.MatchString(words(name)) || before != "" && isBracketed(name) && strings.HasPrefix(name[1:], before)
}

// Offset returns the offset that a heading such as "Time (UTC)" or "Date Time, GMT-04:00" states.
func Offset(heading string) (time.Duration, bool) {
	if m := zoneInName.FindStringSubmatch(heading); m != nil {
		return stamps.ParseOffset(m[1])
	}
	return 0, false
}
