package columnar

import (
	"context"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// columnBatches reads Parquet columns on the caller's goroutine. The library's own
// record reader starts others, in which a damaged file would crash the program.
type columnBatches struct {
	schema  *arrow.Schema
	columns []*pqarrow.ColumnReader
	rows    int64 // in a batch
	left    int64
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
	b := &columnBatches{schema: schema, rows: table.Props.BatchSize, left: source.NumRows()}
	for j := range schema.NumFields() {
		column, err := table.GetFieldReader(ctx, j, leaves, groups)
		if err != nil {
			return nil, err
		}
		b.columns = append(b.columns, column)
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
		fields[j].Type = arrays[j].DataType()
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, rows), nil
}
