package evaluation

import (
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models"
)

// Check returns an error unless the table is in order, holds every input of the
// set, and has the rows of the splits. The other methods of a Bench call it.
func (b *Bench) Check(set Set, splits ...*Split) error {
	b.checked.Do(func() { b.fault = b.Table.check() })
	if b.fault != nil {
		return b.fault
	}
	for _, input := range set {
		if err := b.Table.checkInput(input); err != nil {
			return err
		}
	}
	for _, split := range splits {
		if err := b.Table.checkRows(split.Train, split.Validate); err != nil {
			return err
		}
	}
	return nil
}

func (t Table) check() error {
	for i, sample := range t.Samples {
		switch {
		case len(sample.Inputs) != len(t.Columns):
			return fmt.Errorf("sample %d has %d inputs, and the table %d columns", i, len(sample.Inputs), len(t.Columns))
		case !models.Finite(sample.Value):
			return fmt.Errorf("sample %d has no finite value; leave it out", i)
		case i > 0 && sample.Start.Before(t.Samples[i-1].Start):
			return fmt.Errorf("sample %d starts before sample %d; sort them by their start", i, i-1)
		}
	}
	return nil
}

func (t Table) checkInput(input Input) error {
	if len(Set{input}.Columns(t.Columns)) == 0 {
		return fmt.Errorf("the table has no input %q", input.Name)
	}
	if len(input.Keep) == 0 {
		return nil
	}
	if count := len(features.Wavelengths(t.Columns, input.Name)); slices.Min(input.Keep) < 0 || slices.Max(input.Keep) >= count {
		return fmt.Errorf("input %q keeps a position beyond its %d wavelengths", input.Name, count)
	}
	return nil
}

func (t Table) checkRows(lists ...[]int) error {
	for _, rows := range lists {
		if len(rows) == 0 {
			return errors.New("there are no rows to train or to validate on")
		}
		if slices.Min(rows) < 0 || slices.Max(rows) >= len(t.Samples) {
			return fmt.Errorf("a row lies beyond the table's %d samples", len(t.Samples))
		}
	}
	return nil
}
