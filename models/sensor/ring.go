package sensor

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"time"
)

// ring keeps the latest rows with their times, in memory that it takes once.
type ring struct {
	width int
	times []int64 // in Unix nanoseconds
	rows  []float64
	first int // where the oldest row is
}

func newRing(rows, width int) ring {
	return ring{width: width, times: make([]int64, 0, rows), rows: make([]float64, 0, rows*width)}
}

func (r *ring) len() int { return len(r.times) }

func (r *ring) room() int { return cap(r.times) }

// at returns the i-th oldest row.
func (r *ring) at(i int) (time.Time, []float64) {
	i = (r.first + i) % len(r.times)
	return time.Unix(0, r.times[i]), r.rows[i*r.width:][:r.width]
}

// last returns the newest row, or the zero time and nil.
func (r *ring) last() (time.Time, []float64) {
	if r.len() == 0 {
		return time.Time{}, nil
	}
	return r.at(r.len() - 1)
}

// add returns a new row, for the caller to fill.
func (r *ring) add(t time.Time) []float64 {
	if r.len() < r.room() {
		r.times, r.rows = r.times[:len(r.times)+1], r.rows[:len(r.rows)+r.width]
	} else {
		r.first = (r.first + 1) % r.len()
	}
	i := (r.first + r.len() - 1) % r.len()
	r.times[i] = t.UnixNano()
	return r.rows[i*r.width:][:r.width]
}

// encode returns the rows from the oldest on, each as its time and its values, in 8 bytes each.
func (r *ring) encode() []byte {
	data := make([]byte, 0, 8*(len(r.times)+len(r.rows)))
	for i := range r.len() {
		t, row := r.at(i)
		data = binary.LittleEndian.AppendUint64(data, uint64(t.UnixNano()))
		for _, value := range row {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
		}
	}
	return data
}

// decode adds the rows that encode wrote.
func (r *ring) decode(data []byte) error {
	size := 8 * (1 + r.width)
	if len(data)%size != 0 || len(data)/size > r.room() {
		return errors.New("its rows do not fit the model")
	}
	for record := range slices.Chunk(data, size) {
		row := r.add(time.Unix(0, int64(binary.LittleEndian.Uint64(record))))
		for j := range row {
			row[j] = math.Float64frombits(binary.LittleEndian.Uint64(record[8*(1+j):]))
		}
	}
	return nil
}
