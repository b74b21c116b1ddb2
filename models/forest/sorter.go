package forest

import "math/bits"

// sorter orders the samples of a node by a column, without comparisons or branches.
type sorter struct {
	marks  []uint64 // a bit for each position
	before []int32  // the number of marks in earlier words
	sorted []sample
}

func newSorter(rows int) sorter {
	words := (rows + 63) / 64
	return sorter{make([]uint64, words), make([]int32, words), make([]sample, rows)}
}

// sort returns the samples in rising order, each with its level as the key.
func (s *sorter) sort(samples []sample, c *column) []sample {
	marks, before, sorted := s.marks, s.before[:len(s.marks)], s.sorted[:len(samples)]
	for i := range samples {
		p := uint32(c.position[samples[i].key])
		marks[p/64] |= 1 << (p % 64)
	}
	count := 0
	for w, word := range marks {
		before[w] = int32(count)
		count += bits.OnesCount64(word)
	}
	for _, one := range samples {
		p := uint32(c.position[one.key])
		one.key = c.level[one.key]
		sorted[int(before[p/64])+bits.OnesCount64(marks[p/64]&(1<<(p%64)-1))] = one
	}
	clear(marks)
	return sorted
}
