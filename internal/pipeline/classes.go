package pipeline

import (
	"cmp"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// usualClasses are the edges in mg/l.
var usualClasses = map[names.Quantity][]float64{
	names.COD:      {100, 150, 200, 300},
	names.Ammonium: {5, 8, 15, 20},
}

func (s *study) quantity() names.Quantity {
	named := names.Recognise(datasets.Channel{Name: s.Name, Unit: s.Unit})
	return cmp.Or(named, names.Recognise(datasets.Channel{Name: s.Column, Unit: s.Unit}))
}

// classes returns the edges of the target's classes, and where they came from.
func (s *study) classes() (sensor.Classes, string) {
	if len(s.Classes) > 0 {
		return s.Classes, "as the job gives them"
	}
	values, origin := s.Table.Values(s.training), "rounded quintiles of the training values"
	scale, _, err := units.Convert(s.Unit, "mg/l")
	if edges := usualClasses[s.quantity()]; edges != nil && err == nil {
		usual := make(sensor.Classes, len(edges))
		for i, edge := range edges {
			usual[i] = edge / scale
		}
		if evaluation.EveryClassFilled(usual, values) {
			return usual, "the usual ones for " + string(s.quantity())
		}
		origin += ", because the usual edges leave a class empty"
	}
	return evaluation.Quintiles(values), origin
}
