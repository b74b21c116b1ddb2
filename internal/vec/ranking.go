package vec

import (
	"math/bits"
	"slices"
)

// Sample is a row that was drawn for a tree.
type Sample struct {
	Row   int32
	Count int32 // how often it was drawn
	Value int32 // its class, or a term of the sums that SumSplit compares
}

// Rank is the place of a row's value in a column.
type Rank struct {
	Position int32 // among all rows; equal values get different ones
	Level    int32 // among the distinct values
}

// Ranking puts the samples of a tree's node in the order of a column, and finds the
// best place to split them. All versions of its loops agree bit for bit.
type Ranking struct {
	n                      int
	levels, counts, values []int32 // of the samples in order, with room to read past the end
	positions, places      []int32 // of each sample as given
	marks                  []uint64
	before                 []int32 // the number of marks in earlier words
	keys                   []uint64
}

// NewRanking returns a Ranking for columns of that many rows.
func NewRanking(rows int) *Ranking {
	vector := func() []int32 { return make([]int32, rows+Block) }
	words := (rows + 63) / 64
	return &Ranking{
		levels: vector(), counts: vector(), values: vector(), positions: vector(), places: vector(),
		marks: make([]uint64, words), before: make([]int32, words),
	}
}

// Sort orders at least one sample by a column with one rank a row. It trusts that
// the rows are distinct and in range.
func (r *Ranking) Sort(samples []Sample, column []Rank) {
	if len(samples) == 0 || len(samples) > len(column) || len(column)+Block != len(r.levels) {
		panic("vec: the samples or the column do not fit the ranking")
	}
	r.n = len(samples)
	r.sort(samples, column)
}

// Level returns the level of the i-th sample in order.
func (r *Ranking) Level(i int) int32 { return r.levels[i] }

func (r *Ranking) sortPortable(samples []Sample, column []Rank) {
	const wordsPerSample = 16 // beyond which the marks are mostly empty
	if len(samples)*wordsPerSample < len(r.marks) {
		r.sortByComparing(samples, column)
		return
	}
	r.sortByMarks(samples, column)
}

// sortByMarks sets a bit for each position. A sample's place is then the number of
// bits below its own, which takes neither comparisons nor branches.
func (r *Ranking) sortByMarks(samples []Sample, column []Rank) {
	marks, before := r.marks, r.before[:len(r.marks)]
	for _, sample := range samples {
		p := uint32(column[sample.Row].Position)
		marks[p/64] |= 1 << (p % 64)
	}
	count := 0
	for w, word := range marks {
		before[w] = int32(count)
		count += bits.OnesCount64(word)
	}
	for _, sample := range samples {
		rank := column[sample.Row]
		p := uint32(rank.Position)
		r.put(int(before[p/64])+bits.OnesCount64(marks[p/64]&(1<<(p%64)-1)), sample, rank)
	}
	clear(marks)
}

func (r *Ranking) sortByComparing(samples []Sample, column []Rank) {
	r.keys = r.keys[:0]
	for i, sample := range samples {
		r.keys = append(r.keys, uint64(column[sample.Row].Position)<<32|uint64(i))
	}
	slices.Sort(r.keys)
	for place, key := range r.keys {
		sample := samples[uint32(key)]
		r.put(place, sample, column[sample.Row])
	}
}

func (r *Ranking) put(place int, sample Sample, rank Rank) {
	r.levels[place], r.counts[place], r.values[place] = rank.Level, sample.Count, sample.Value
}
