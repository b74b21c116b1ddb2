package svm

import "github.com/softsensor/softsensor/internal/vec"

// cacheBudget is the number of kernel values that the whole matrix keeps: 64 MiB,
// or 256 MiB where many inputs make them dear. The active set keeps up to 64 MiB more.
func cacheBudget(inputs int) int {
	if inputs >= 32 {
		return 4 * usualBudget
	}
	return usualBudget
}

const usualBudget = 16 << 20

// kernel is the kernel matrix of some training rows, computed a row at a time.
type kernel struct {
	space  space
	rows   []int32 // of the space
	budget int
	points vec.Points[float32]
	packed bool
	cache  cache
}

func (k *kernel) reset(rows []int32) {
	k.rows, k.packed = rows, false
	k.cache.reset(len(rows), vec.Padded(len(rows)), k.budget)
}

// row returns row i, padded to whole blocks. It stays intact during the next call.
func (k *kernel) row(i int) []float32 {
	values := k.cache.find(i)
	if values == nil {
		values = k.cache.add(i)
		k.compute(values, i)
	}
	return values
}

func (k *kernel) compute(dst []float32, i int) {
	if !k.packed {
		k.points, k.packed = vec.Pack(len(k.rows), k.space.dims, k.point), true
	}
	vec.GaussRow(dst, k.points, 0, k.point(i))
}

func (k *kernel) point(i int) []float32 { return k.space.point(int(k.rows[i])) }
