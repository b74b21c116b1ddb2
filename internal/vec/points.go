// Package vec holds the innermost loops of the kernel methods and the forests.
// Each has a portable version, and one for AVX2 and FMA that is chosen at run time.
package vec

// Block is the number of points that are stored, and worked on, together.
const Block = 32

// Padded returns n rounded up to whole blocks.
func Padded(n int) int { return (n + Block - 1) / Block * Block }

// Points holds points in blocks. Within a block, the values of one coordinate
// are adjacent. The last block is filled up with zeros.
type Points[T float32 | float64] struct {
	dims int
	data []T
}

// Pack copies the n points that point returns, each with dims coordinates.
func Pack[T float32 | float64](n, dims int, point func(i int) []T) Points[T] {
	p := Points[T]{dims, make([]T, Padded(n)*dims)}
	for i := range n {
		column := p.data[i/Block*Block*dims+i%Block:]
		for j, v := range point(i)[:dims] {
			column[j*Block] = v
		}
	}
	return p
}

// span returns the data of n points from first on. Both count whole blocks.
func (p Points[T]) span(first, n int) []T {
	if first%Block != 0 || n%Block != 0 || n == 0 || p.dims == 0 {
		panic("vec: points are used in whole blocks")
	}
	return p.data[first*p.dims : (first+n)*p.dims : len(p.data)]
}

// distancesPortable sets dstᵢ = ‖pᵢ − x‖².
func distancesPortable[T float32 | float64](dst, points, x []T) {
	for ; len(dst) > 0; dst, points = dst[Block:], points[Block*len(x):] {
		for i := 0; i < Block; i += 4 {
			var s0, s1, s2, s3 T
			for j, v := range x {
				p := points[j*Block+i:][:4]
				d0, d1, d2, d3 := p[0]-v, p[1]-v, p[2]-v, p[3]-v
				s0 += d0 * d0
				s1 += d1 * d1
				s2 += d2 * d2
				s3 += d3 * d3
			}
			dst[i], dst[i+1], dst[i+2], dst[i+3] = s0, s1, s2, s3
		}
	}
}
