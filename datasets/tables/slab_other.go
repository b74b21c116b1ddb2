//go:build !linux

package tables

func newSlab(values int) []float64 { return make([]float64, values) }
