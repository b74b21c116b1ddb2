// Package columnar reads and writes tables as Parquet and Arrow IPC files. It is
// the only package that depends on Apache Arrow.
package columnar

import (
	"errors"
	"io"
	"math"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/softsensor/softsensor/datasets"
)

// Kind is a file format.
type Kind string

// The formats.
const (
	Parquet Kind = "parquet"
	Arrow   Kind = "arrow" // the IPC file format, also known as Feather 2; streams are read too
)

const (
	unitKey     = "unit"
	batchValues = 1 << 21 // values in one batch of rows, which bounds the memory of readers and writers
)

// Writer writes rows of times and numbers. Times are stored in microseconds (in
// Arrow with their zone, in Parquet as UTC), missing values as nulls, and each unit in its field's metadata.
type Writer struct {
	builder *array.RecordBuilder
	sink    interface {
		Write(arrow.Record) error
		Close() error
	}
	rows, batch int
}

// NewWriter starts a table with the named time columns, followed by the channels. Close completes it.
func NewWriter(out io.Writer, kind Kind, timeColumns []string, zone *time.Location, channels []datasets.Channel) (*Writer, error) {
	if kind == Parquet {
		zone = time.UTC // the library would mark any other zone's stamps as wall-clock times
	}
	var fields []arrow.Field
	for _, name := range timeColumns {
		fields = append(fields, arrow.Field{Name: name, Type: &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: zoneName(zone)}, Nullable: true})
	}
	for _, channel := range channels {
		field := arrow.Field{Name: channel.Name, Type: arrow.PrimitiveTypes.Float64, Nullable: true}
		if channel.Unit != "" {
			field.Metadata = arrow.NewMetadata([]string{unitKey}, []string{channel.Unit})
		}
		fields = append(fields, field)
	}
	schema := arrow.NewSchema(fields, nil)
	w := &Writer{builder: array.NewRecordBuilder(memory.DefaultAllocator, schema), batch: batchRows(len(fields))}
	var err error
	if kind == Arrow {
		w.sink, err = ipc.NewFileWriter(&position{out: out}, ipc.WithSchema(schema))
	} else {
		// The library's default is a repeated root, under which some readers expect repetition levels.
		properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false),
			parquet.WithRootRepetition(parquet.Repetitions.Required))
		w.sink, err = pqarrow.NewFileWriter(schema, &position{out: out}, properties, pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	}
	return w, err
}

func batchRows(columns int) int { return min(1<<16, batchValues/max(columns, 1)+1) }

// zoneName returns a name that other readers know, or UTC.
func zoneName(zone *time.Location) string {
	if _, err := (&arrow.TimestampType{TimeZone: zone.String()}).GetZone(); err != nil || zone.String() == "" || zone == time.Local {
		return "UTC"
	}
	return zone.String()
}

// Write adds a row, with a time for each time column and a value for each channel.
func (w *Writer) Write(times []time.Time, values []float64) error {
	if len(times)+len(values) != w.builder.Schema().NumFields() {
		return errors.New("the row does not have the table's columns")
	}
	for j, field := range w.builder.Fields() {
		switch column := field.(type) {
		case *array.TimestampBuilder:
			column.Append(arrow.Timestamp(times[j].UnixMicro()))
		case *array.Float64Builder:
			if value := values[j-len(times)]; math.IsNaN(value) {
				column.AppendNull()
			} else {
				column.Append(value)
			}
		}
	}
	if w.rows++; w.rows < w.batch {
		return nil
	}
	return w.flush()
}

func (w *Writer) flush() error {
	if w.rows == 0 {
		return nil
	}
	record := w.builder.NewRecord()
	defer record.Release()
	w.rows = 0
	return w.sink.Write(record)
}

// Close writes the last rows and the footer. It does not close the underlying writer.
func (w *Writer) Close() error {
	defer w.builder.Release()
	return errors.Join(w.flush(), w.sink.Close())
}

// position answers the only Seek that Arrow's writer makes, and hides Close from Parquet's.
type position struct {
	out     io.Writer
	written int64
}

func (p *position) Write(data []byte) (int, error) {
	n, err := p.out.Write(data)
	p.written += int64(n)
	return n, err
}

func (p *position) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return p.written, nil
}
