package tables

import (
	"bytes"

	"github.com/softsensor/softsensor/internal/cells"
)

// fixedDecimals returns the number of decimals that the last cell of every whole
// line has, or 0. Only a zero at the end of one shows that none are ever left out.
func fixedDecimals(data []*cells.Row) (decimals int) {
	padded, rows := false, 0
	for _, row := range data {
		text, n, ok := lastNumber(row)
		if !ok || row.Unended {
			continue
		}
		if rows++; rows > 1 && n != decimals {
			return 0
		}
		decimals, padded = n, padded || bytes.HasSuffix(text, []byte("0"))
	}
	if !padded || rows < 3 {
		return 0
	}
	return decimals
}

// endsInsideNumber reports whether the last cell of a row lacks digits that all others have.
func (l *layout) endsInsideNumber(row *cells.Row) bool {
	_, n, ok := lastNumber(row)
	return ok && n < l.decimals
}

func lastNumber(row *cells.Row) (text []byte, decimals int, ok bool) {
	text = row.Bytes(row.Len() - 1)
	value, kind := cells.ShortNumber(bytes.TrimRight(text, ".,"))
	if mark := bytes.IndexAny(text, ".,"); mark >= 0 {
		decimals = len(text) - mark - 1
	}
	return text, decimals, kind != cells.Text && !cells.IsPlaceholder(value)
}
