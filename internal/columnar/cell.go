package columnar

import (
	"math"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// cell returns row i of a column as a number, or as NaN and text appended to buffer.
func cell(buffer []byte, column arrow.Array, i int) ([]byte, float64) {
	if column.IsNull(i) {
		return buffer, math.NaN()
	}
	switch column := column.(type) {
	case *array.Float64:
		return buffer, column.Value(i)
	case *array.Int64:
		return buffer, float64(column.Value(i))
	case *array.Boolean:
		if column.Value(i) {
			return buffer, 1
		}
		return buffer, 0
	case *array.Decimal128:
		return buffer, decimal(column.Value(i).BigInt().String(), column.DataType())
	case *array.Decimal256:
		return buffer, decimal(column.Value(i).BigInt().String(), column.DataType())
	case *array.Dictionary:
		return cell(buffer, column.Dictionary(), column.GetValueIndex(i))
	case *array.Timestamp:
		return appendTime(buffer, column, i), math.NaN()
	case *array.Date64: // meant for whole days, but JavaScript stores its dates in it
		if t := time.UnixMilli(int64(column.Value(i))).UTC(); !t.Equal(column.Value(i).ToTime().Truncate(24 * time.Hour)) {
			return t.AppendFormat(buffer, time.RFC3339Nano), math.NaN()
		}
	case *array.Binary:
		return append(buffer, column.Value(i)...), math.NaN()
	case *array.Null:
		return buffer, math.NaN()
	}
	// By way of text, a float32 of 7.1 becomes 7.1 and not 7.099999904632568.
	text := column.ValueStr(i)
	if id := column.DataType().ID(); arrow.IsInteger(id) || arrow.IsFloating(id) || id == arrow.FLOAT16 {
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			return buffer, value
		}
	}
	return append(buffer, text...), math.NaN()
}

func decimal(digits string, kind arrow.DataType) float64 {
	value, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(-int(kind.(arrow.DecimalType).GetScale())), 64)
	return value
}

// appendTime writes a stamp without a zone as the wall-clock time that it is.
func appendTime(buffer []byte, column *array.Timestamp, i int) []byte {
	kind := column.DataType().(*arrow.TimestampType)
	t := column.Value(i).ToTime(kind.Unit)
	if kind.TimeZone == "" {
		return t.AppendFormat(buffer, "2006-01-02T15:04:05.999999999")
	}
	return t.AppendFormat(buffer, time.RFC3339Nano)
}
