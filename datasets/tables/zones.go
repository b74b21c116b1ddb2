package tables

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

// withOffset takes the offset from the heading, and uses the columns of "PM" and of zones such as "CEST" right after the times.
func (l *layout) withOffset(f timeField, data []*cells.Row) timeField {
	f.offset, f.hasOffset = l.headingOffset(f)
	for _, j := range f.columns {
		next := j + 1
		if text := data[0].Bytes(next); next < len(l.fields) && f.timed && (isAM(text) || isPM(text)) {
			f.half, l.fields[next].role = []int{next}, RoleTime
			next++
		}
		text := data[0].String(next)
		if _, zoned := stamps.ParseOffset(text); zoned && next < len(l.fields) && data[0].Cell(next).Kind == cells.Text && isZoneName(text) {
			f.zone, l.fields[next].role = []int{next}, RoleTime
		}
	}
	return f
}

func (l *layout) headingOffset(f timeField) (time.Duration, bool) {
	for _, j := range f.columns {
		if offset, ok := headings.Offset(l.fields[j].heading + " " + l.fields[j].unit); ok {
			return offset, true
		}
	}
	return 0, false
}

// isZoneName leaves out the zones that could be a site, the weather or a code.
func isZoneName(text string) bool {
	return len(text) > 2 && text == strings.ToUpper(text) && text != "WEST" && text != "WET"
}

// warnOfZones speaks up where the file and the settings name different zones. An abbreviation
// in a heading is not applied, because "CET" also stands for a clock with summer time.
func (l *layout) warnOfZones(o *options, row *cells.Row) {
	j := slices.Max(l.stamp.columns)
	zone := cmp.Or(headings.Zone(l.fields[j].heading), headings.Zone(l.fields[j].unit), headings.Zone(row.String(j+1)))
	stamp, _ := l.stamp.parse(row)
	switch set := o.Timezone != "" && o.Timezone != "UTC"; {
	case set && l.stamp.hasOffset:
		l.warn(l.headerLine(), "the heading %q states the offset of its times, so timezone does not apply to them", l.fields[l.stamp.columns[0]].heading)
	case !set && !stamp.HasOffset && zone != "":
		l.warn(l.headerLine(), "the times were read as UTC, because %q does not fix their offset; set timezone to a zone or an offset", zone)
	}
}
