package delimited

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/softsensor/softsensor/internal/stamps"
)

// split cuts a line without quotes, looking at eight bytes at a time.
func (r *Reader) split(line []byte) {
	const ones, low = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	fields, start, at := r.row.Text, 0, 0
	for pattern := ones * uint64(r.separator); at+8 <= len(line); at += 8 {
		x := binary.LittleEndian.Uint64(line[at:]) ^ pattern
		for hits := ^((x&low + low) | x | low); hits != 0; hits &= hits - 1 { // the top bit of each zero byte
			end := at + bits.TrailingZeros64(hits)/8
			fields, start = append(fields, line[start:end]), end+1
		}
	}
	for ; at < len(line); at++ {
		if line[at] == r.separator {
			fields, start = append(fields, line[start:at]), at+1
		}
	}
	fields = append(fields, line[start:])
	r.row.Text = fields
}

// splitQuoted cuts the line that ends at end, and returns where the row ends: a quoted cell may span lines.
func (r *Reader) splitQuoted(end int) int {
	for at := 0; ; at++ {
		at = r.skipSpaces(at, end)
		if at == end && r.separator == ' ' {
			return end
		}
		if cell, next, ok := r.quoted(at, end); ok {
			r.row.Quoted = r.row.Quoted || r.row.Len() == 0
			r.row.Text, at = append(r.row.Text, cell), next
			if at > end {
				r.line += bytes.Count(cell, []byte("\n"))
				end = at + lineEnd(r.rest[at:])
			}
		} else {
			at = r.bare(at, end)
		}
		if at >= end {
			return end
		}
	}
}

func (r *Reader) skipSpaces(at, end int) int {
	for at < end && (r.rest[at] == ' ' || r.rest[at] == '\t' && r.separator == ' ') {
		at++
	}
	return at
}

func (r *Reader) separates(b byte) bool { return b == r.separator || b == '\t' && r.separator == ' ' }

// quoted reads the cell at start if it has an opening and a closing quote, and returns the place after it.
func (r *Reader) quoted(start, end int) (cell []byte, next int, ok bool) {
	if start == end || r.rest[start] != '"' {
		return nil, 0, false
	}
	text := r.rest[:min(len(r.rest), end+quotedReach)]
	for next = start + 1; ; next++ {
		found := bytes.IndexByte(text[next:], '"')
		if found < 0 {
			return nil, 0, false
		}
		if next += found + 1; next == len(text) || text[next] != '"' {
			break
		}
	}
	cell = text[start+1 : next-1]
	if r.separator != ' ' {
		next = r.skipSpaces(next, len(text))
	}
	closed := next == len(r.rest) || r.separates(r.rest[next]) || r.rest[next] == '\n' || r.rest[next] == '\r'
	if !closed || next > end && r.swallowsRows(cell) {
		return nil, 0, false
	}
	if bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return cell, next, true
}

// swallowsRows tells two stray quotes on different lines from a cell with line breaks.
func (r *Reader) swallowsRows(cell []byte) bool {
	lines := bytes.FieldsFunc(cell, func(c rune) bool { return c == '\n' || c == '\r' })
	for i, line := range lines {
		first, _, separated := bytes.Cut(line, []byte{r.separator})
		if _, dated := stamps.Parse(first); i > 0 && separated && dated {
			return true
		}
	}
	return len(lines) > maxQuotedRows
}

// bare reads a cell without quotes. Between spaces, a time stays with its date and a unit with its name.
func (r *Reader) bare(start, end int) int {
	at := r.cellEnd(start, end)
	for r.separator == ' ' && at < end {
		from := r.skipSpaces(at, end)
		to := r.cellEnd(from, end)
		if from == end || !belongTogether(r.rest[start:at], r.rest[from:to], r.rest[start:to]) {
			break
		}
		at = to
	}
	r.row.Text = append(r.row.Text, r.rest[start:at])
	return at
}

func (r *Reader) cellEnd(at, end int) int {
	for at < end && !r.separates(r.rest[at]) {
		at++
	}
	return at
}

func belongTogether(first, second, both []byte) bool {
	const longestName = 200
	if len(both) > longestName {
		return false
	}
	if open := bytes.LastIndexAny(first, "[("); open > bytes.LastIndexAny(first, "])") {
		return true
	}
	if second[0] == '[' || second[0] == '(' {
		return !bytes.ContainsAny(first, "[(")
	}
	if bytes.IndexByte(second, ':') < 0 && second[0] < 'A' {
		return false // a number could pass for a time or an offset
	}
	_, ok := stamps.Parse(both)
	return ok
}
