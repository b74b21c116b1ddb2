package vec

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

const testClasses = 4

// randomNode returns samples with classes as values, and a column with that many rows a level.
func randomNode(random *rand.Rand, rows, n, ties int) (samples []Sample, column []Rank, total int32) {
	for _, position := range random.Perm(rows) {
		column = append(column, Rank{int32(position), int32(position / ties)})
	}
	for _, row := range random.Perm(rows)[:n] {
		sample := Sample{int32(row), 1 + random.Int32N(3), random.Int32N(testClasses)}
		samples, total = append(samples, sample), total+sample.Count
	}
	return samples, column, total
}

func TestEachSortGivesTheOrderOfTheColumn(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for _, rows := range []int{1, 64, 65, 700, 20_000} {
		r := NewRanking(rows)
		for _, n := range []int{1, 2, 15, 16, 17, 32, 33, 64, 65, 700} {
			samples, column, _ := randomNode(random, rows, min(n, rows), 3)
			want := slices.SortedFunc(slices.Values(samples), func(a, b Sample) int {
				return cmp.Compare(column[a.Row].Position, column[b.Row].Position)
			})
			for name, sort := range map[string]func([]Sample, []Rank){"active": r.Sort, "portable": r.sortPortable} {
				clear(r.counts)
				sort(samples, column)
				for i, s := range want {
					if r.Level(i) != column[s.Row].Level || r.counts[i] != s.Count || r.values[i] != s.Value {
						t.Fatalf("%s, %d of %d rows: sample %d is wrong", name, n, rows, i)
					}
				}
			}
		}
	}
}

func TestSplitsMatchThePortableOnes(t *testing.T) {
	const rows = 120
	random, r, outcomes := rand.New(rand.NewPCG(5, 0)), NewRanking(rows), map[bool]int{}
	for range 2000 {
		minLeaf := 1 + random.IntN(12)
		samples, column, total := randomNode(random, rows, 1+random.IntN(rows), []int{1, 5, 70, rows}[random.IntN(4)])
		shares := make([]Share, testClasses)
		for _, s := range samples {
			shares[s.Value].Class = s.Value
			shares[s.Value].Share += float32(s.Count) / float32(total)
		}
		r.Sort(samples, column)
		wantLeft, want := r.classSplitPortable(total, minLeaf, shares[1:])
		if left, score := r.ClassSplit(total, minLeaf, shares[1:]); left != wantLeft || score != want {
			t.Fatalf("ClassSplit gives %d and %v, want %d and %v", left, score, wantLeft, want)
		}
		for i := range samples {
			samples[i].Value = random.Int32N(1<<24) - 1<<23
		}
		r.Sort(samples, column)
		wantLeft, want = r.sumSplitPortable(total, minLeaf)
		if left, score := r.SumSplit(total, minLeaf); left != wantLeft || score != want {
			t.Fatalf("SumSplit gives %d and %v, want %d and %v", left, score, wantLeft, want)
		}
		outcomes[want == NoSplit]++
	}
	if len(outcomes) != 2 {
		t.Errorf("only one outcome was tested: %v", outcomes)
	}
}
