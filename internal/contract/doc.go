// Package contract holds the tests of what the project promises as a whole: its
// layout, its public API, its job keys and its stored models.
package contract
