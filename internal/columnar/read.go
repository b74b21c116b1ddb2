package columnar

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/softsensor/softsensor/datasets"
)

const (
	arrowMagic    = "ARROW1"
	maxAllocation = 1 << 30 // bytes for one column of one batch
)

var (
	errUnsupported = errors.New("which cannot be read")
	narrowDecimal  = regexp.MustCompile(`invalid decimal bitwidth: (32|64)$`) // these types are younger than the library
)

// Detect returns the format of a file that starts with head, or "".
func Detect(head []byte) Kind {
	switch {
	case bytes.HasPrefix(head, []byte("PAR1\x15")):
		return Parquet
	case bytes.HasPrefix(head, []byte(arrowMagic+"\x00")), bytes.HasPrefix(head, []byte("\xff\xff\xff\xff")):
		return Arrow
	}
	return ""
}

// Reader reads a table row by row, one batch in memory at a time.
type Reader struct {
	kind    Kind
	schema  *arrow.Schema
	batches interface{ Read() (arrow.Record, error) }
	batch   arrow.Record
	next    int
	text    [][]byte
	numbers []float64
}

// NewReader opens a Parquet file, an Arrow file or an Arrow stream.
func NewReader(ctx context.Context, in *io.SectionReader, kind Kind) (r *Reader, err error) {
	r = &Reader{kind: kind}
	defer r.explain(&err)
	if kind == Parquet {
		err = r.openParquet(ctx, in)
	} else {
		err = r.openArrow(in)
	}
	if err != nil {
		return nil, err
	}
	r.text, r.numbers = make([][]byte, r.schema.NumFields()), make([]float64, r.schema.NumFields())
	return r, nil
}

func (r *Reader) openParquet(ctx context.Context, in *io.SectionReader) error {
	if err := verifyParquetFooter(ctx, in); err != nil {
		return err
	}
	source, err := file.NewParquetReader(in)
	if err != nil {
		return err
	}
	if err := checkMethods(source); err != nil {
		return err
	}
	if err := verifyPages(ctx, in, source); err != nil {
		return err
	}
	properties := pqarrow.ArrowReadProperties{BatchSize: int64(batchRows(source.MetaData().Schema.NumColumns()))}
	table, err := pqarrow.NewFileReader(source, properties, bounded{})
	if err != nil {
		return err
	}
	if r.schema, err = table.Schema(); err != nil {
		return err
	}
	r.batches, err = newColumnBatches(ctx, table, r.schema)
	return err
}

func (r *Reader) openArrow(in *io.SectionReader) error {
	head := make([]byte, len(arrowMagic))
	if _, err := in.ReadAt(head, 0); err != nil {
		return err
	}
	if string(head) == arrowMagic {
		if err := verifyFooter(in); err != nil {
			return err
		}
		table, err := ipc.NewFileReader(in, ipc.WithAllocator(bounded{}))
		if err == nil {
			r.schema, r.batches = table.Schema(), table
		}
		return err
	}
	if err := verifyStream(in); err != nil {
		return err
	}
	stream, err := ipc.NewReader(in, ipc.WithAllocator(bounded{}))
	if err == nil {
		r.schema, r.batches = stream.Schema(), stream
	}
	return err
}

// explain names the format in an error, and turns a panic of the library into one.
func (r *Reader) explain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if *err == nil || *err == io.EOF || errors.Is(*err, errUnsupported) { //nolint:errorlint // a wrapped EOF is a file that was cut short
		return
	}
	if m := narrowDecimal.FindStringSubmatch((*err).Error()); m != nil {
		*err = fmt.Errorf("a column has the type decimal%s, %w; cast it to float64 or decimal128", m[1], errUnsupported)
	} else {
		*err = fmt.Errorf("the %s file is damaged or cut short: %s", r.kind, (*err).Error())
	}
}

// Columns returns the name and unit of each column.
func (r *Reader) Columns() []datasets.Channel {
	columns := make([]datasets.Channel, r.schema.NumFields())
	for j, field := range r.schema.Fields() {
		columns[j].Name = field.Name
		columns[j].Unit, _ = field.Metadata.GetValue(unitKey)
	}
	return columns
}

// Next returns the next row, or io.EOF. A cell is its number where that is not NaN, and else its
// text: ISO 8601 for a time, and nothing for a null. Both slices are valid until the next call.
func (r *Reader) Next() (text [][]byte, numbers []float64, err error) {
	defer r.explain(&err)
	for r.batch == nil || r.next >= int(r.batch.NumRows()) {
		if r.batch, err = r.batches.Read(); err != nil {
			return nil, nil, err
		}
		if r.next = 0; r.batch == nil {
			return nil, nil, io.EOF
		}
	}
	if len(r.text) == 0 || len(r.batch.Columns()) != len(r.text) {
		return nil, nil, errors.New("a batch lacks columns")
	}
	for j, column := range r.batch.Columns() {
		r.text[j], r.numbers[j] = cell(r.text[j][:0], column, r.next)
	}
	r.next++
	return r.text, r.numbers, nil
}

// bounded refuses the sizes that a damaged file asks for. Allocators can only do so by a panic.
type bounded struct{}

func (bounded) Allocate(size int) []byte {
	checkSize(size)
	return memory.DefaultAllocator.Allocate(size)
}

func (bounded) Reallocate(size int, b []byte) []byte {
	checkSize(size)
	return memory.DefaultAllocator.Reallocate(size, b)
}

func (bounded) Free(b []byte) { memory.DefaultAllocator.Free(b) }

func checkSize(size int) {
	if size < 0 || size > maxAllocation {
		panic(fmt.Sprintf("a block of %d bytes is beyond the limit of %d", size, maxAllocation))
	}
}
