package columnar_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/columnar"
)

func rowsOf(t *testing.T, content []byte, kind columnar.Kind) (rows []string, err error) {
	r, err := columnar.NewReader(t.Context(), io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), kind)
	for err == nil {
		var text [][]byte
		var numbers []float64
		if text, numbers, err = r.Next(); errors.Is(err, io.EOF) {
			return rows, nil
		}
		var row []string
		for j, number := range numbers {
			if row = append(row, string(text[j])); !math.IsNaN(number) {
				row[j] = fmt.Sprint(number)
			}
		}
		rows = append(rows, strings.Join(row, ","))
	}
	return nil, err
}

func TestTypesThatOtherProgramsWrite(t *testing.T) {
	var fields []arrow.Field
	for j, kind := range []arrow.DataType{
		&arrow.TimestampType{Unit: arrow.Millisecond, TimeZone: "UTC"}, arrow.FixedWidthTypes.Date32, arrow.PrimitiveTypes.Float32, arrow.PrimitiveTypes.Int16,
		arrow.FixedWidthTypes.Boolean, &arrow.Decimal128Type{Precision: 6, Scale: 2},
		&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String},
	} {
		fields = append(fields, arrow.Field{Name: string(rune('a' + j)), Type: kind, Nullable: true})
	}
	schema := arrow.NewSchema(fields, nil)
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(
		`[{"a":"2024-01-31 10:00:00.5","b":"2024-01-31","c":7.1,"d":-3,"e":true,"f":"12.34","g":"Ok"},
		  {"a":null,"b":null,"c":null,"d":null,"e":null,"f":null,"g":null}]`))
	if err != nil {
		t.Fatal(err)
	}
	var stream, file bytes.Buffer
	w := ipc.NewWriter(&stream, ipc.WithSchema(schema), ipc.WithLZ4())
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Zstd))
	table := array.NewTableFromRecords(schema, []arrow.Record{record})
	if err := errors.Join(w.Write(record), w.Close(), pqarrow.WriteTable(table, &file, 1, properties, pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))); err != nil {
		t.Fatal(err)
	}
	for _, content := range [][]byte{stream.Bytes(), file.Bytes()} {
		rows, err := rowsOf(t, content, columnar.Detect(content))
		if got := strings.Join(rows, "|"); err != nil || got != "2024-01-31T10:00:00.5Z,2024-01-31,7.1,-3,1,12.34,Ok|,,,,,," {
			t.Errorf("%s: %s, %v", columnar.Detect(content), got, err)
		}
	}
}

func TestParquetStampsWithoutAZoneStayWallClockTimes(t *testing.T) {
	kind := schema.NewTimestampLogicalType(false, schema.TimeUnitNanos)
	leaf := schema.MustPrimitive(schema.NewPrimitiveNodeLogical("time", parquet.Repetitions.Required, kind, parquet.Types.Int64, 0, -1))
	var content bytes.Buffer
	w := file.NewParquetWriter(&content, schema.MustGroup(schema.NewGroupNode("table", parquet.Repetitions.Required, schema.FieldList{leaf}, -1)))
	column, err := w.AppendRowGroup().NextColumn()
	if err != nil {
		t.Fatal(err)
	}
	_, err = column.(*file.Int64ColumnChunkWriter).WriteBatch([]int64{3600e9}, nil, nil)
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	if rows, err := rowsOf(t, content.Bytes(), columnar.Parquet); err != nil || rows[0] != "1970-01-01T01:00:00" {
		t.Error(rows, err)
	}
}

func written(t testing.TB, kind columnar.Kind, rows int) []byte {
	var file bytes.Buffer
	w, err := columnar.NewWriter(&file, kind, []string{"time"}, time.UTC, []datasets.Channel{{Name: "a"}})
	for i := 0; i < rows && err == nil; i++ {
		err = w.Write([]time.Time{time.Unix(int64(i), 0)}, []float64{float64(i)})
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRowsSpanBatches(t *testing.T) {
	for _, kind := range []columnar.Kind{columnar.Parquet, columnar.Arrow} {
		rows, err := rowsOf(t, written(t, kind, 70000), kind)
		if err != nil || len(rows) != 70000 || rows[69999] != "1970-01-01T19:26:39Z,69999" {
			t.Errorf("%s: %d rows, %v", kind, len(rows), err)
		}
	}
}

func TestAFileThatIsCutShortIsAnError(t *testing.T) {
	for _, kind := range []columnar.Kind{columnar.Parquet, columnar.Arrow} {
		content := written(t, kind, 3)
		for n := 8; n < len(content); n += 7 {
			if _, err := rowsOf(t, content[:n], kind); err == nil || !strings.Contains(err.Error(), "damaged or cut short") {
				t.Errorf("%s, %d bytes: %v", kind, n, err)
			}
		}
	}
}

func TestHugeLengthsInAnArrowFooterAreRefused(t *testing.T) {
	content, refused := written(t, columnar.Arrow, 3), 0
	footer := int(binary.LittleEndian.Uint32(content[len(content)-10:]))
	for at := len(content) - 10 - footer; at < len(content)-10; at += 4 {
		damaged := bytes.Clone(content)
		binary.LittleEndian.PutUint32(damaged[at:], 1<<31-1)
		if _, err := rowsOf(t, damaged, columnar.Arrow); err != nil && strings.Contains(err.Error(), "impossible lengths") {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no length was checked")
	}
}

func TestTheRootOfAParquetFileIsNotRepeated(t *testing.T) {
	r, err := file.NewParquetReader(bytes.NewReader(written(t, columnar.Parquet, 1)))
	if err != nil {
		t.Fatal(err)
	}
	if got := r.MetaData().Schema.Root().RepetitionType(); got != parquet.Repetitions.Required {
		t.Error(got)
	}
}

func TestAnUnknownCompressionIsNotCalledDamage(t *testing.T) {
	const snappy, lz4 = "\x04time\x15\x02", "\x04time\x15\x0e" // a column's path and codec in the footer
	_, err := rowsOf(t, bytes.Replace(written(t, columnar.Parquet, 1), []byte(snappy), []byte(lz4), 1), columnar.Parquet)
	if err == nil || !strings.HasPrefix(err.Error(), "column 1 is compressed with LZ4_RAW, which cannot be read") {
		t.Error(err)
	}
}

func TestEachMessageOfAStreamIsChecked(t *testing.T) {
	dates := array.NewDate64Builder(memory.DefaultAllocator)
	dates.AppendValues([]arrow.Date64{86400e3, 90000e3}, nil)
	record := array.NewRecord(arrow.NewSchema([]arrow.Field{{Name: "time", Type: dates.Type()}}, nil), []arrow.Array{dates.NewArray()}, 2)
	var stream bytes.Buffer
	w := ipc.NewWriter(&stream, ipc.WithSchema(record.Schema()))
	first := w.Write(record)
	second := stream.Len()
	if err := errors.Join(first, w.Write(record), w.Close()); err != nil {
		t.Fatal(err)
	}
	if rows, err := rowsOf(t, stream.Bytes(), columnar.Arrow); err != nil || len(rows) != 4 || rows[0] != "1970-01-02" || rows[1] != "1970-01-02T01:00:00Z" {
		t.Error(rows, err)
	}
	for _, c := range []struct {
		at     int
		length uint32
	}{{second, 1<<31 - 1}, {second, 0}, {second + 4, 1<<31 - 1}, {second + 4, 0}} {
		damaged := bytes.Clone(stream.Bytes())
		binary.LittleEndian.PutUint32(damaged[c.at:], c.length)
		if _, err := rowsOf(t, damaged, columnar.Arrow); err == nil || !strings.Contains(err.Error(), "impossible lengths") {
			t.Errorf("%d at %d: %v", c.length, c.at, err)
		}
	}
}

func TestHugeLengthsInAParquetFileAreRefused(t *testing.T) {
	const huge = "\xfe\xff\xff\xff\x0f"
	content := string(written(t, columnar.Parquet, 2))
	footerAt := len(content) - 8 - int(binary.LittleEndian.Uint32([]byte(content[len(content)-8:])))
	pages, footer := content[:footerAt], content[footerAt:len(content)-8]
	over := func(at int, text string) string { return pages[:at] + text + pages[at+len(text):] }
	for name, parts := range map[string][2]string{
		"unpacked page": {over(7, huge+"\x15\x30\x00"), footer},
		"packed page":   {over(9, huge+"\x00"), footer},
		"snappy block":  {over(strings.Index(pages, "\x16\x54\x02"), huge), footer},
		"children":      {pages, strings.Replace(footer, "schema\x15\x04", "schema\x15"+huge, 1)},
		"column chunk":  {pages, strings.Replace(footer, "\x16\xaa\x01\x16", "\x16\xaa\x01\x16\xfe\xff\xff\xff", 1)},
	} {
		damaged := append(binary.LittleEndian.AppendUint32([]byte(parts[0]+parts[1]), uint32(len(parts[1]))), "PAR1"...)
		if _, err := rowsOf(t, damaged, columnar.Parquet); err == nil || !strings.Contains(err.Error(), "impossible lengths") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func streamOf(tb testing.TB, column arrow.Array) []byte {
	tb.Helper()
	record := array.NewRecord(arrow.NewSchema([]arrow.Field{{Name: "a", Type: column.DataType()}}, nil), []arrow.Array{column}, int64(column.Len()))
	var stream bytes.Buffer
	w := ipc.NewWriter(&stream, ipc.WithSchema(record.Schema()))
	if err := errors.Join(w.Write(record), w.Close()); err != nil {
		tb.Fatal(err)
	}
	return stream.Bytes()
}

func TestANarrowDecimalIsNotCalledDamage(t *testing.T) {
	content := streamOf(t, array.NewDecimal256Builder(memory.DefaultAllocator, &arrow.Decimal256Type{Precision: 9, Scale: 2}).NewArray())
	const rest = "\x02\x00\x00\x00\x09\x00\x00\x00" // scale and precision follow the width
	_, err := rowsOf(t, bytes.Replace(content, []byte("\x00\x01\x00\x00"+rest), []byte("\x40\x00\x00\x00"+rest), 1), columnar.Arrow)
	if err == nil || err.Error() != "a column has the type decimal64, which cannot be read; cast it to float64 or decimal128" {
		t.Error(err)
	}
}

func TestANullInADictionaryIsNoZero(t *testing.T) {
	values, indices := array.NewFloat64Builder(memory.DefaultAllocator), array.NewInt8Builder(memory.DefaultAllocator)
	values.AppendValues([]float64{0, 7}, []bool{false, true})
	indices.AppendValues([]int8{1, 0}, nil)
	column := array.NewDictionaryArray(&arrow.DictionaryType{IndexType: indices.Type(), ValueType: values.Type()}, indices.NewArray(), values.NewArray())
	if rows, err := rowsOf(t, streamOf(t, column), columnar.Arrow); err != nil || strings.Join(rows, "|") != "7|" {
		t.Error(rows, err)
	}
}

// FuzzReader wants an error or rows from any bytes, without a crash.
func FuzzReader(f *testing.F) {
	f.Add(written(f, columnar.Parquet, 3))
	f.Add(written(f, columnar.Arrow, 3))
	f.Add(streamOf(f, array.NewNull(2)))
	f.Fuzz(func(t *testing.T, content []byte) {
		const enough = 1000 // a few bytes can stand for any number of nulls
		kind := columnar.Detect(content)
		if kind == "" {
			return
		}
		r, err := columnar.NewReader(t.Context(), io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), kind)
		for i := 0; i < enough && err == nil; i++ {
			var numbers []float64
			if _, numbers, err = r.Next(); err == nil && len(numbers) != len(r.Columns()) {
				t.Fatalf("%d cells for %d columns", len(numbers), len(r.Columns()))
			}
		}
	})
}
