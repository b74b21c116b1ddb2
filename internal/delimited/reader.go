// Package delimited splits text files into rows of cells. Unlike encoding/csv it
// takes any line end, runs of spaces and stray quotes, and allocates nothing for a row.
package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/softsensor/softsensor/internal/cells"
)

// Limits of one row.
const (
	MaxLineBytes = 1 << 20
	MaxColumns   = 16384
)

const (
	bufferSize    = 256 << 10
	quotedReach   = 16 << 10 // how far past its line a quoted cell may go on
	maxQuotedRows = 50
)

// Reader reads rows from text in UTF-8, in which any other byte is taken as Windows-1252.
type Reader struct {
	in        io.Reader
	separator byte
	buffer    []byte
	rest      []byte // the unread part of buffer
	err       error  // from in; io.EOF at the end
	line      int
	row       cells.Row

	Legacy  int  // the first line with a byte that is not UTF-8, or 0
	Foreign bool // such bytes come in runs, unlike the accents of western languages
}

// NewReader returns a Reader. The separator ' ' stands for any run of spaces and tabs.
func NewReader(in io.Reader, separator byte) *Reader {
	return &Reader{in: in, separator: separator, buffer: make([]byte, bufferSize)}
}

// Line returns the number of the line that was read last.
func (r *Reader) Line() int { return r.line }

// Next returns the next row, which is valid until the next call, or io.EOF.
func (r *Reader) Next() (*cells.Row, error) {
	length, err := r.lineLength()
	if err != nil {
		return nil, err
	}
	r.row = cells.Row{Line: r.line, Text: r.row.Text[:0]}
	if bytes.IndexByte(r.rest[:length], '"') >= 0 || r.separator == ' ' {
		if len(r.rest) < length+quotedReach {
			r.fill()
		}
		length = r.splitQuoted(length)
	} else {
		r.split(r.rest[:length])
	}
	if !utf8.Valid(r.rest[:length]) {
		r.repair()
	}
	r.endLine(length)
	if r.row.Len() > MaxColumns {
		return nil, fmt.Errorf("the line has %d columns, and the limit is %d", r.row.Len(), MaxColumns)
	}
	return &r.row, nil
}

// lineLength makes sure that a whole line and its end are in the buffer.
func (r *Reader) lineLength() (int, error) {
	r.line++
	for {
		length := lineEnd(r.rest)
		switch {
		case length > MaxLineBytes:
			return 0, fmt.Errorf("the line is longer than the limit of %d MiB; is this a table?", MaxLineBytes>>20)
		case length < len(r.rest)-1:
			return length, nil
		case r.err == nil:
			r.fill()
		case errors.Is(r.err, io.EOF) && len(r.rest) > 0:
			return length, nil
		default:
			return 0, r.err
		}
	}
}

// lineEnd returns the place of the first CR or LF, or the length of text.
func lineEnd(text []byte) int {
	const window = 4096 // keeps the search for an LF short in a file that has only CRs
	for start := 0; start < len(text); start += window {
		part := text[start:min(start+window, len(text))]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			return start + cr
		}
		if lf >= 0 {
			return start + lf
		}
	}
	return len(text)
}

func (r *Reader) fill() {
	if r.err != nil {
		return
	}
	if 2*len(r.rest) > len(r.buffer) {
		r.buffer = make([]byte, 2*len(r.buffer))
	}
	n := copy(r.buffer, r.rest)
	for n < len(r.buffer) && r.err == nil {
		var more int
		more, r.err = r.in.Read(r.buffer[n:])
		n += more
	}
	r.rest = r.buffer[:n]
}

func (r *Reader) endLine(length int) {
	r.rest = r.rest[length:]
	r.row.Unended = len(r.rest) == 0
	if bytes.HasPrefix(r.rest, []byte("\r\n")) {
		r.rest = r.rest[2:]
	} else if len(r.rest) > 0 {
		r.rest = r.rest[1:]
	}
}

func (r *Reader) repair() {
	if r.Legacy == 0 {
		r.Legacy = r.row.Line
	}
	for i, text := range r.row.Text {
		if !utf8.Valid(text) {
			var foreign bool
			r.row.Text[i], foreign = fromWindows1252(text)
			r.Foreign = r.Foreign || foreign
		}
	}
}
