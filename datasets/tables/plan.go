package tables

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
	"github.com/softsensor/softsensor/internal/tableout"
	"github.com/softsensor/softsensor/internal/units"
)

// plan is every decision that the values of a pass depend on.
type plan struct {
	order    stamps.Order
	channels []datasets.Channel
	files    []filePlan // earliest first; without the files that have no rows
}

type filePlan struct {
	table       int
	newestFirst bool
	opening     stamps.Opening
	targets     []target // for each column of the tally
}

// target says where the cells of a column go.
type target struct {
	channel       int
	decimal       byte
	converts      bool
	scale, offset float64
}

func (p *plan) equal(other *plan) bool {
	return p.order == other.order && slices.Equal(p.channels, other.channels) && slices.EqualFunc(p.files, other.files, func(a, b filePlan) bool {
		return a.table == b.table && a.newestFirst == b.newestFirst && a.opening == b.opening && slices.Equal(a.targets, b.targets)
	})
}

// verdict is what came with a plan. Its doubt counts only once all rows have been seen.
type verdict struct {
	dates   stamps.Verdict
	columns []*pooled
	marks   map[*table]byte
	doubt   error
}

// pooled is the columns of one name in all files.
type pooled struct {
	datasets.Channel
	role    Role
	members []member
}

type member struct {
	*columnTally
	table  *table
	target *target
}

func (s *fileSet) decide() (*plan, verdict) {
	v := verdict{marks: map[*table]byte{}}
	p := &plan{order: stamps.Order(s.options.DateOrder)}
	var dates stamps.Dates
	for i, t := range s.tables {
		if t.layout != nil {
			dates.Merge(t.tally.dates)
			part := filePlan{table: i, newestFirst: t.tally.falls > t.tally.rises, targets: make([]target, len(t.tally.columns))}
			if len(s.tables) > 1 && s.options.sampling == nil && len(s.options.Where) == 0 { // only an unbroken log tells
				part.opening = t.tally.lookout.Opening
			}
			p.files = append(p.files, part)
		}
	}
	if p.order == "" {
		v.dates = dates.Decide()
		p.order = cmp.Or(v.dates.Order, stamps.DMY)
	}
	slices.SortStableFunc(p.files, func(a, b filePlan) int {
		first, second := s.tables[a.table], s.tables[b.table]
		x, _ := first.tally.first.Wall(p.order)
		y, _ := second.tally.first.Wall(p.order)
		return cmp.Or(x.Compare(y), cmp.Compare(first.path, second.path))
	})
	v.columns = s.pool(p)
	for _, column := range v.columns {
		if column.role == RoleChannel {
			v.doubt = cmp.Or(v.doubt, column.route(len(p.channels)))
			p.channels = append(p.channels, column.Channel)
		}
	}
	v.doubt = cmp.Or(s.decideMarks(p, v), v.doubt)
	return p, v
}

// pool gathers the columns by name, in the order of their first appearance but with rising wavelengths.
func (s *fileSet) pool(p *plan) []*pooled {
	var columns []*pooled
	byName := map[string]*pooled{}
	for _, part := range p.files {
		t := s.tables[part.table]
		for c, channel := range t.channels() {
			part.targets[c].channel = none
			tally := t.tally.columns[c]
			key := channel.Name + "\x00" + string(tally.role)
			if byName[key] == nil {
				byName[key] = &pooled{Channel: channel, role: tally.role}
				columns = append(columns, byName[key])
			}
			byName[key].members = append(byName[key].members, member{tally, t, &part.targets[c]})
		}
	}
	for _, column := range columns {
		if column.role == "" {
			column.role = column.roleByContent()
		}
	}
	sortWavelengths(columns)
	return columns
}

// channels names the columns of the tally. A name that comes again in a header gets its position.
func (t *table) channels() []datasets.Channel {
	channels := make([]datasets.Channel, len(t.tally.columns))
	for c, column := range t.tally.columns {
		channels[c] = column.channel()
	}
	if l := t.layout; !l.long.exists() || !headings.IsIdentifier(l.fields[l.long.tag].name) {
		headings.FindWavelengths(channels, t.options.Spectrum)
	}
	seen := map[string]bool{}
	for c := range t.layout.fields {
		for name := channels[c].Name; seen[name] || name == tableout.TimeHeading && t.layout.fields[c].role == ""; name = channels[c].Name {
			channels[c] = datasets.Channel{Name: name + "_" + strconv.Itoa(c+1), Unit: channels[c].Unit}
		}
		seen[channels[c].Name] = true
	}
	return channels
}

// sortWavelengths puts each spectrum, in rising order, where its first column is.
func sortWavelengths(columns []*pooled) {
	place, first := map[*pooled]int{}, map[string]int{}
	for i, column := range columns {
		if _, seen := first[column.Spectrum]; !seen || column.Spectrum == "" {
			first[column.Spectrum] = i
		}
		place[column] = first[column.Spectrum]
	}
	slices.SortStableFunc(columns, func(a, b *pooled) int {
		return cmp.Or(cmp.Compare(place[a], place[b]), cmp.Compare(a.Wavelength, b.Wavelength))
	})
}

// roleByContent takes a column as text only where text outweighs its numbers. A
// probe's message can fill most of a column, so numbers of many values outweigh any text.
func (c *pooled) roleByContent() Role {
	numbers, texts, named := 0, 0, false
	for _, m := range c.members {
		numbers, texts, named = numbers+m.numbers(), texts+m.kinds[cells.Text], named || !m.unnamed
	}
	switch {
	case numbers == 0 && texts == 0 && !named:
		return roleBlank
	case numbers == 0 && c.Spectrum == "" && headings.IsRemark(c.Name):
		return RoleText
	case numbers >= texts || c.Spectrum != "" || numbers > 0 && (c.members[0].unit != "" || numbers > 1 && 20*numbers >= texts && c.fewTexts()):
		return RoleChannel
	}
	return RoleText
}

func (c *pooled) fewTexts() bool {
	return !slices.ContainsFunc(c.members, func(m member) bool { return m.textChanges > max(2, m.kinds[cells.Text]/4) })
}

// route sends the members' cells to a channel, in the first unit that any of them states.
func (c *pooled) route(channel int) (err error) {
	from := c.members[0].table.path
	for _, m := range c.members {
		unit := m.unit
		if c.Spectrum != "" && unit == "nm" {
			unit = ""
		}
		if c.Unit == "" {
			c.Unit, from = unit, m.table.path
		}
		scale, offset, refused := units.Convert(unit, c.Unit)
		switch {
		case refused == nil || err != nil || m.numbers() == 0:
		case m.table.path == from:
			err = fault(from, 0, "%q comes both in %s and in %s, and these do not convert; give each its own name", c.Name, c.Unit, unit).
				orSet("to keep one", "where", "to its unit")
		default:
			err = fault(m.table.path, m.table.layout.headerLine(), "%q is in %s here and in %s in %s, and these do not convert; read the files as two loggers, or correct the unit", c.Name, unit, c.Unit, from)
		}
		*m.target = target{channel: channel, converts: scale != 1 || offset != 0, scale: scale, offset: offset}
	}
	return err
}
