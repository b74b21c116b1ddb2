package tables

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/columnar"
	"github.com/softsensor/softsensor/internal/delimited"
)

// source yields the rows of a file, each valid until the next, and then io.EOF.
type source interface {
	Next() (*cells.Row, error)
	Close() error
}

// The kinds of file besides columnar.Parquet and columnar.Arrow.
const (
	textFile     = "text"
	workbookFile = "xlsx"
)

// detect works out the kind of file and, for text, its encoding and separator.
func (t *table) detect(ctx context.Context) error {
	head := t.input.head
	switch kind := columnar.Detect(head); {
	case kind != "":
		t.kind = string(kind)
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		t.kind = workbookFile
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("is an old .xls workbook, or one with a password; save it as .xlsx or .csv")
	default:
		t.kind = textFile
		return t.detectText()
	}
	if !t.input.gzipped {
		return nil
	}
	if err := t.input.hash(ctx); err != nil {
		return err
	}
	return t.input.load(t.input.content)
}

func (t *table) detectText() error {
	// One encoding is set for all files of a logger; a file that marks its own knows better.
	t.encoding = cmp.Or(delimited.MarkedEncoding(t.input.head), t.options.Encoding)
	decoded, err := delimited.Decode(bytes.NewReader(t.input.head), t.encoding)
	if err != nil {
		return err
	}
	head, err := io.ReadAll(decoded)
	if err != nil || !delimited.IsText(head) {
		return errors.New("is no table: neither text, xlsx, Parquet, Arrow nor gzip")
	}
	if t.separator = t.options.separator; t.separator == 0 {
		t.separator = delimited.GuessSeparator(head)
	}
	return nil
}

func (t *table) open(ctx context.Context) (source, error) {
	switch t.kind {
	case workbookFile:
		return &heldRows{rows: t.content.Rows}, nil
	case textFile:
		content, err := t.input.content()
		if err != nil {
			return nil, err
		}
		decoded, err := delimited.Decode(content, t.encoding)
		if err != nil {
			return nil, errors.Join(err, content.Close())
		}
		return &textRows{Reader: delimited.NewReader(decoded, t.separator), Closer: content, path: t.path}, nil
	}
	raw, err := t.input.raw()
	if err != nil {
		return nil, err
	}
	reader, err := columnar.NewReader(ctx, raw.SectionReader, columnar.Kind(t.kind))
	if err != nil {
		return nil, errors.Join(err, raw.Close())
	}
	if n := len(reader.Columns()); n > maxColumns {
		return nil, errors.Join(fault(t.path, 0, "has %d columns, and the limit is %d", n, maxColumns), raw.Close())
	}
	return &columnarRows{reader: reader, Closer: raw}, nil
}

type textRows struct {
	*delimited.Reader
	io.Closer
	path string
}

func (r *textRows) Next() (*cells.Row, error) {
	row, err := r.Reader.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, placed(err, r.path, r.Line())
	}
	return row, err
}

// columnarRows counts lines as the same table would have them in CSV: the names are line 1.
type columnarRows struct {
	reader *columnar.Reader
	io.Closer
	row cells.Row
}

func (r *columnarRows) Next() (_ *cells.Row, err error) {
	if r.row.Line++; r.row.Line > 1 {
		r.row.Text, r.row.Numbers, err = r.reader.Next()
		return &r.row, err
	}
	for _, column := range r.reader.Columns() {
		if column.Unit != "" {
			column.Name += " [" + column.Unit + "]"
		}
		r.row.Text = append(r.row.Text, []byte(column.Name))
	}
	return &r.row, nil
}

type heldRows struct{ rows []*cells.Row }

func (r *heldRows) Next() (*cells.Row, error) {
	if len(r.rows) == 0 {
		return nil, io.EOF
	}
	row := r.rows[0]
	r.rows = r.rows[1:]
	return row, nil
}

func (r *heldRows) Close() error { return nil }

const (
	sampledData  = 120 // rows with numbers that are enough to see the layout
	wideData     = 20  // the same, where they have more than wideCells
	wideCells    = 4000
	sampledRows  = 5000 // the longest preamble
	sampledCells = 2 << 20
)

// sample returns copies of the first rows that are not blank.
func (t *table) sample(ctx context.Context) ([]*cells.Row, error) {
	rows, err := t.open(ctx)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var sample []*cells.Row
	for data, size := 0, 0; data < sampledData && (data < wideData || size < wideCells) && len(sample) < sampledRows && size < sampledCells; {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if row.Filled() == 0 {
			continue
		}
		sample, size = append(sample, row.Clone()), size+row.Len()
		if row.Line > t.options.HeaderLine && 2*row.CountNumbers() > row.Filled() || looksDated(row) {
			data++
		}
	}
	return slices.Clip(sample), nil
}
