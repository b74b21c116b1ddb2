package compare

import (
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/units"
)

// conversion turns a value into another unit.
type conversion struct{ scale, offset float64 }

func convert(from, to string) (conversion, error) {
	scale, offset, err := units.Convert(from, to)
	return conversion{scale, offset}, err
}

func converts(from, to string) bool {
	_, err := convert(from, to)
	return err == nil
}

func (c conversion) of(value float64) float64 { return value*c.scale + c.offset }

func (c conversion) level(f evaluation.Figure) evaluation.Figure {
	return evaluation.Figure(c.of(float64(f)))
}

func (c conversion) distance(f evaluation.Figure) evaluation.Figure {
	return f * evaluation.Figure(c.scale)
}

func (c conversion) spread(s evaluation.Spread) evaluation.Spread {
	for _, f := range []*evaluation.Figure{&s.Min, &s.Lower, &s.Median, &s.Upper, &s.Max, &s.Mean} {
		*f = c.level(*f)
	}
	s.SD = c.distance(s.SD)
	return s
}

func (c conversion) bound(limit *float64) *float64 {
	if limit == nil {
		return nil
	}
	return new(c.of(*limit))
}
