package tables

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// newSlab asks for huge pages, because faulting in small ones costs more than parsing the numbers that fill them.
func newSlab(values int) []float64 {
	const hugePage = 2 << 20
	slab := make([]float64, values)
	if size := 8 * values; size >= 2*hugePage {
		memory := unsafe.Slice((*byte)(unsafe.Pointer(&slab[0])), size)
		_ = unix.Madvise(memory[:size-size%os.Getpagesize()], unix.MADV_HUGEPAGE) // only a hint
	}
	return slab
}
