package pipeline

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
)

// fingerprint hashes numbers. Writing to a hash cannot fail.
type fingerprint struct {
	*bufio.Writer
	sum func() string
}

func newFingerprint() fingerprint {
	hash := sha256.New()
	buffer := bufio.NewWriter(hash)
	return fingerprint{Writer: buffer, sum: func() string {
		_ = buffer.Flush()
		return fmt.Sprintf("%x", hash.Sum(nil))
	}}
}

func (f fingerprint) number(n uint64) {
	_, _ = f.Write(binary.LittleEndian.AppendUint64(f.AvailableBuffer(), n))
}

func (f fingerprint) row(period datasets.Period, values []float64, columns []int) {
	f.number(uint64(period.Start.UnixNano()))
	f.number(uint64(period.End.UnixNano()))
	for _, j := range columns {
		f.number(math.Float64bits(values[j]))
	}
}

func (f fingerprint) samples(table evaluation.Table, rows, columns []int) {
	for _, j := range columns {
		fmt.Fprintf(f, "%q", table.Columns[j].Name)
	}
	f.rows(rows)
	for _, row := range rows {
		sample := table.Samples[row]
		f.row(sample.Period, sample.Inputs, columns)
		f.number(math.Float64bits(sample.Value))
		fmt.Fprint(f, sample.Partial)
	}
}

func (f fingerprint) splits(lists ...[]*evaluation.Split) {
	for _, splits := range lists {
		f.number(uint64(len(splits)))
		for _, split := range splits {
			f.rows(split.Train)
			f.rows(split.Validate)
		}
	}
}

func (f fingerprint) rows(rows []int) {
	f.number(uint64(len(rows)))
	for _, row := range rows {
		f.number(uint64(row))
	}
}
