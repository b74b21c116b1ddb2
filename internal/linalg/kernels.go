package linalg

// The tile is the part of a matrix product that fits the processor's registers.
const tileRows, tileCols = 3, 4

// groupRows is how many rows share each load of a vector in a projection.
const groupRows = 4

// kernels are the innermost loops. They trust their callers with the lengths.
type kernels struct {
	dot       func(a, b []float64) float64
	addScaled func(dst []float64, scale float64, v []float64)
	subtract  func(dst, a, b []float64)
	multiply  func(dst, a, b []float64)
	tanh      func(values []float64)
	// tile adds scale·a·bᵀ to c, for tileRows rows of a and tileCols rows of b, each n long.
	tile func(c []float64, cStride int, scale float64, a []float64, aStride int, b []float64, bStride, n int)
	// project sets the scores t = (a − centre)·v of groupRows rows of a, and adds (a − centre)ᵀ·t to dst.
	project func(dst, scores, a []float64, stride int, centre, v []float64)
}

var portable = kernels{dotPortable, addScaledPortable, subtractPortable, multiplyPortable, tanhPortable, tilePortable, projectPortable}

// active is replaced at start-up where the processor allows something faster.
var active = portable

// Dot returns Σ aᵢbᵢ over the length of a.
func Dot(a, b []float64) float64 { return active.dot(a, b[:len(a)]) }

// AddScaled adds scale·v to dst.
func AddScaled(dst []float64, scale float64, v []float64) {
	active.addScaled(dst, scale, v[:len(dst)])
}

// Subtract sets dstᵢ = aᵢ − bᵢ. It may work in place.
func Subtract(dst, a, b []float64) { active.subtract(dst, a[:len(dst)], b[:len(dst)]) }

// Multiply sets dstᵢ = aᵢ·bᵢ. It may work in place.
func Multiply(dst, a, b []float64) { active.multiply(dst, a[:len(dst)], b[:len(dst)]) }

// Tanh replaces each value by its hyperbolic tangent, to within 1e-15.
func Tanh(values []float64) { active.tanh(values) }
