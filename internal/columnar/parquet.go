package columnar

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	pqschema "github.com/apache/arrow/go/v15/parquet/schema"
)

const byteStreamSplit = parquet.Encoding(9)

// checkMethods keeps a sound file that the library cannot decode from being called damaged.
func checkMethods(source *file.Reader) error {
	if source.NumRowGroups() == 0 {
		return nil
	}
	group := source.MetaData().RowGroup(0)
	for j := range group.NumColumns() {
		chunk, err := group.ColumnChunk(j)
		if err != nil {
			return err
		}
		if _, err := compress.GetCodec(chunk.Compression()); err != nil {
			return fmt.Errorf("column %d is compressed with %s, %w; write the file with snappy, gzip, zstd, brotli or no compression", j+1, chunk.Compression(), errUnsupported)
		}
		if slices.Contains(chunk.Encodings(), byteStreamSplit) {
			return fmt.Errorf("column %d is encoded with %s, %w; write the file with the default encodings", j+1, byteStreamSplit, errUnsupported)
		}
	}
	return nil
}

// columnBatches reads Parquet columns on the caller's goroutine. The library's own
// record reader starts others, in which a damaged file would crash the program.
type columnBatches struct {
	schema  *arrow.Schema
	columns []*pqarrow.ColumnReader
	rows    int64 // in a batch
	left    int64
	inUTC   map[int]bool // for the columns that are marked as stamps
}

func newColumnBatches(ctx context.Context, table *pqarrow.FileReader, schema *arrow.Schema) (*columnBatches, error) {
	source := table.ParquetReader()
	groups := make([]int, source.NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	leaves := map[int]bool{}
	for j := range source.MetaData().Schema.NumColumns() {
		leaves[j] = true
	}
	b := &columnBatches{schema: schema, rows: table.Props.BatchSize, left: source.NumRows(), inUTC: map[int]bool{}}
	for j := range schema.NumFields() {
		column, err := table.GetFieldReader(ctx, j, leaves, groups)
		if err != nil {
			return nil, err
		}
		b.columns = append(b.columns, column)
		if kind, ok := source.MetaData().Schema.Root().Field(j).LogicalType().(*pqschema.TimestampLogicalType); ok {
			b.inUTC[j] = kind.IsAdjustedToUTC()
		}
	}
	return b, nil
}

func (b *columnBatches) Read() (arrow.Record, error) {
	rows := min(b.rows, b.left)
	if rows <= 0 {
		return nil, io.EOF
	}
	b.left -= rows
	arrays := make([]arrow.Array, len(b.columns))
	fields := b.schema.Fields()
	for j, column := range b.columns {
		chunks, err := column.NextBatch(rows)
		if err != nil {
			return nil, err
		}
		if int64(chunks.Len()) != rows {
			return nil, io.ErrUnexpectedEOF
		}
		if arrays[j] = chunks.Chunk(0); len(chunks.Chunks()) > 1 {
			if arrays[j], err = array.Concatenate(chunks.Chunks(), bounded{}); err != nil {
				return nil, err
			}
		}
		if inUTC, marked := b.inUTC[j]; marked {
			arrays[j] = withZone(arrays[j], inUTC)
		}
		fields[j].Type = arrays[j].DataType()
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, rows), nil
}

// withZone restores what the file says of its stamps. The library takes wall-clock times, as pandas writes them, for UTC.
func withZone(stamps arrow.Array, inUTC bool) arrow.Array {
	kind := &arrow.TimestampType{Unit: stamps.DataType().(*arrow.TimestampType).Unit}
	if inUTC {
		kind.TimeZone = "UTC"
	}
	data := stamps.Data()
	return array.MakeFromData(array.NewData(kind, data.Len(), data.Buffers(), nil, data.NullN(), data.Offset()))
}
