package delimited

import (
	"bytes"
	"io"
	"regexp"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/stamps"
)

const (
	judgedLines   = 300
	judgedBytes   = 24 << 10 // unless that is less than a dozen lines
	judgedColumns = 40
)

var separatorLine = regexp.MustCompile(`^"?sep=([\t;,|])"?\r?\n`)

// GuessSeparator returns the separator that cuts the start of a file into the most
// dates and numbers. Spaces are the last resort, because stamps and names have them too.
func GuessSeparator(head []byte) byte {
	if declared := separatorLine.FindSubmatch(head); declared != nil {
		return declared[1][0]
	}
	best, most := byte(','), yield{}
	for _, separator := range []byte("\t;,|") {
		if y := judge(head, separator); y.values > most.values || y.values == most.values && y.cuts > most.cuts {
			best, most = separator, y
		}
	}
	spaces := judge(head, ' ')
	if 2*most.headed > spaces.dated && spaces.dated > 0 {
		return best // its header fits, so the spaces lie within stamps such as "2024-01-31 10"
	}
	if spaces.dated > 2*most.dated && spaces.values > 2*spaces.dated || most.dated == 0 && spaces.dated == 0 && spaces.values > 2*most.values {
		return ' '
	}
	return best
}

// yield is what a separator makes of some lines.
type yield struct {
	values int // cells that are stamps, which count twice, or numbers
	dated  int // lines with a stamp
	headed int // lines with numbers that have as many cells as the last line without any
	cuts   int
}

func judge(head []byte, separator byte) (y yield) {
	reader := Reader{separator: separator, rest: head, err: io.EOF}
	headerWidth := 0
	for range judgedLines {
		row, err := reader.Next()
		if err != nil || row.Line > 12 && len(head)-len(reader.rest) > judgedBytes {
			break
		}
		if row.Len() < 2 {
			if row.Filled() > 0 {
				headerWidth = 0
			}
			continue
		}
		times, numbers := countValues(row)
		y.values, y.dated, y.cuts = y.values+2*times+numbers, y.dated+min(times, 1), y.cuts+row.Len()-1
		if times+numbers == 0 {
			headerWidth = row.Len()
		} else if row.Len() == headerWidth {
			y.headed++
		}
	}
	return y
}

func countValues(row *cells.Row) (times, numbers int) {
	for i := range min(row.Len(), judgedColumns) {
		if _, ok := stamps.Parse(row.Bytes(i)); ok {
			times++
		} else if kind := row.Cell(i).Kind; kind != cells.Text && kind != cells.Empty {
			numbers++
		}
	}
	return times, numbers
}

// IsText reports whether the start of a file could be a table: it has few control characters.
func IsText(head []byte) bool {
	head = bytes.TrimRight(head[:min(len(head), 4096)], "\x00")
	controls := 0
	for _, b := range head {
		if b < ' ' && b != '\t' && b != '\n' && b != '\r' && b != 0 && b != 0x1b {
			controls++
		}
	}
	return controls <= 2+len(head)/50
}
