package evaluation

import "github.com/softsensor/softsensor/internal/thin"

// Thin returns at most limit of the items, spread evenly.
func Thin[T any](items []T, limit int) []T { return thin.Evenly(items, limit) }
