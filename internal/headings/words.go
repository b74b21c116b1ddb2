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
	statusWords = `status|state|flags?|quality|qual|qc|qualitat|qualite|kwaliteit|etat|valid`
)

var (
	timeName     = regexp.MustCompile(`(` + timeWords + `)( |$)|^(date|time|zeit)|^(fecha|epoch|unix|utc|stamp|when)( |$)`)
	shortTime    = regexp.MustCompile(`^(t|ts|dt|day|days|tag|jour|dag|temps)( |$)`)
	clockName    = whole(`time|zeit|uhrzeit|heure|tijd|hour|hr|stunde|uur|hhmm(ss)?`)
	startName    = regexp.MustCompile(`(^| )(start|begin|anfang|debut)|(start|beginn?|anfang)( |$)|(^| )(from|von|van|du)$|^(from|von|van)( |$)`)
	endName      = regexp.MustCompile(`(^| )(end|stop|finish|eind)|(ende?|einde)( |$)|(^| )(fin|until|bis)( |$)|(^| )(to|tot|au)$|^(to|tot)( |$)`)
	reportedName = regexp.MustCompile(`report|analy[sz]|result|receiv|approv|releas|befund|freigabe|eingang|rapport|gemeld|export|creat|modif`)
	durationName = whole(`((sample|sampling|composite) ?)?(duration|duree|duur)( \w+)?|(probe\w*|misch\w*|sammel)?dauer( \w+)?`)
	tagName      = whole(`(tag|parameter|parametre|variable|channel|signal|sensor|analyte|item|point|metric|determinand|characteristic|component)( ?(name|id|code))?|name|kanal|messgro(ss|ß)e|kenngro(ss|ß)e|grootheid|datenpunkt`)
	valueName    = whole(`(measured |result |numeric )?(value|val|result|reading)|(mess)?wert|ergebnis|(meet)?waarde|resultaat|valeur|resultat`)
	unitName     = whole(`(result )?(units?|uom)|einheit|eenheid|unite`)
	signName     = whole(`sign|qualifier|operator|prefix|vorzeichen|limietsymbool|teken|signe|remark code`)
	remarkName   = whole(`comments?|remarks?|notes?|bemerkung(en)?|kommentar|opmerking(en)?|commentaires?|remarques?`)
	statusName   = regexp.MustCompile(`^(` + statusWords + `)( |$)| (` + statusWords + `)( \d+)?$`)
	typeName     = whole(`u?int(eger)?\d*|float\d*|double|real|string|str|text|bool(ean)?|numeric|number|smp|avg|min|max|tot|std|timestamp iso|[ymdhsjt]{2,4}( [ymdhsjt]{2,4})+`)
	faultWord    = regexp.MustCompile(`^(fail|err|fault|bad|alarm|invalid|warn|maint|uncertain|questionable|fehl|storung|ungultig|wartung|storing|fout|defaut|panne)`)
	zoneInName   = regexp.MustCompile(`(?i)(?:^|[^a-z])((?:utc|gmt)(?: ?[-+]\d[\d:]*)?)(?:$|[^a-z])`)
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

// IsStart reports whether the heading of a time column names the start of a period.
func IsStart(name string) bool { return startName.MatchString(words(name)) }

// IsEnd reports whether the heading of a time column names the end of a period.
func IsEnd(name string) bool { return endName.MatchString(words(name)) && !IsStart(name) }

// IsReported reports whether the heading of a time column names a time after the measurement.
func IsReported(name string) bool { return reportedName.MatchString(words(name)) }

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
