package draft

import (
	"errors"
	"slices"
	"strconv"

	"github.com/softsensor/softsensor/internal/names"
)

// wellFilled is the share of a logger's rows that an input must have a value in.
const wellFilled = 0.5

// roles says what each column is for.
type roles struct {
	targets, otherTargets []string
	guessedTarget         bool // no column has a usual name of COD or NH4-N
	scalars, spectra      []string
	labColumns            []string // of a paired table
	unused                []string
}

// separateNames numbers a column that an earlier logger has too, as a job does.
func (f files) separateNames() {
	taken := map[string]bool{}
	for i, logger := range f.loggers {
		for j := range logger.channels {
			c := &logger.channels[j]
			for number := i + 1; taken[c.Name]; number++ {
				c.Name = c.column + strconv.Itoa(number)
			}
			taken[c.Name] = true
		}
	}
}

func (f files) roles() (roles, error) {
	f.separateNames()
	var r roles
	measured := f.labs
	if len(measured) == 0 {
		measured = f.loggers
	}
	if err := r.findTargets(measured); err != nil {
		return r, err
	}
	for _, logger := range f.loggers {
		paired := len(f.labs) == 0 && logger.isSparse()
		hasProbe := slices.ContainsFunc(logger.channels, isProbe)
		for _, c := range logger.channels {
			switch {
			case len(f.labs) == 0 && slices.Contains(r.targets, c.Name):
			case c.isSpectrum():
				r.spectra = append(r.spectra, c.Name)
			case !c.varies || c.quantity == names.Housekeeping || float64(c.values) < wellFilled*float64(logger.rows):
				r.unused = append(r.unused, c.Name)
			case paired && (c.isLabValue() || hasProbe && !isProbe(c)):
				r.labColumns = append(r.labColumns, c.Name)
			default:
				r.scalars = append(r.scalars, c.Name)
			}
		}
	}
	if len(r.scalars)+len(r.spectra) == 0 {
		if len(r.labColumns) == 0 {
			return r, errors.New("these files hold no column to estimate from; give the files with the probes' readings as well")
		}
		r.scalars, r.labColumns = r.labColumns, nil
	}
	return r, nil
}

func isProbe(c channel) bool {
	return c.isSpectrum() || slices.Contains([]names.Quantity{names.Flow, names.Temperature, names.Probe}, c.quantity)
}

// findTargets takes the first COD or else organic carbon, and the first NH4-N; failing both, the likeliest other column.
func (r *roles) findTargets(sources []*source) error {
	var offered []channel
	for _, s := range sources {
		for _, c := range s.channels {
			if !c.isSpectrum() && c.varies && c.quantity != names.Housekeeping {
				offered = append(offered, c)
			}
		}
	}
	if len(offered) == 0 {
		return errors.New("these files hold nothing to estimate; give a lab sheet, or the file of a reference probe, as well")
	}
	offered = outflowLast(offered)
	for _, wanted := range [][]names.Quantity{{names.COD, names.Carbon}, {names.Ammonium}} {
		for _, quantity := range wanted {
			if i := slices.IndexFunc(offered, func(c channel) bool { return c.quantity == quantity }); i >= 0 {
				r.targets = append(r.targets, offered[i].Name)
				break
			}
		}
	}
	if r.guessedTarget = len(r.targets) == 0; r.guessedTarget {
		r.targets = []string{slices.MaxFunc(offered, func(a, b channel) int { return likelihood(a) - likelihood(b) }).Name}
	}
	for _, c := range offered {
		if !slices.Contains(r.targets, c.Name) && !isProbe(c) {
			r.otherTargets = append(r.otherTargets, c.Name)
		}
	}
	return nil
}

func outflowLast(channels []channel) []channel {
	var inflow, outflow []channel
	for _, c := range channels {
		if names.IsOutflow(c.Name) {
			outflow = append(outflow, c)
		} else {
			inflow = append(inflow, c)
		}
	}
	return append(inflow, outflow...)
}

func likelihood(c channel) int {
	switch {
	case c.quantity == names.OtherLab:
		return 3 * c.values
	case isProbe(c):
		return 0
	}
	return c.values
}
