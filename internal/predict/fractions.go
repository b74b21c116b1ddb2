package predict

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/internal/names"
)

// Fractions splits COD into the components of ASM1, and gives organic nitrogen as multiples of NH4-N.
type Fractions struct {
	SI, SS, XI, XS, XBH float64
	SND, XND            float64
}

// DefaultFractions returns values for municipal sewage. They differ by plant.
func DefaultFractions() Fractions {
	return Fractions{SI: 0.05, SS: 0.35, XI: 0.10, XS: 0.35, XBH: 0.15, SND: 3.0 / 66, XND: 32.0 / 66}
}

var fractionNames = []string{"S_I", "S_S", "X_I", "X_S", "X_BH", "S_ND", "X_ND"}

// ParseFractions applies settings such as "S_I=0.1" to the defaults. Those of COD must sum to 1.
func ParseFractions(settings []string) (Fractions, error) {
	f := DefaultFractions()
	fields := []*float64{&f.SI, &f.SS, &f.XI, &f.XS, &f.XBH, &f.SND, &f.XND}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.ToUpper(strings.TrimSpace(name))
		i := slices.Index(fractionNames, name)
		if i < 0 {
			return f, fmt.Errorf("there is no fraction %q; %s", name, names.Suggest(name, fractionNames))
		}
		value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || !(value >= 0) || math.IsInf(value, 0) {
			return f, fmt.Errorf("%q is not a fraction; write it as in %s=0.1", setting, name)
		}
		*fields[i] = value
	}
	if sum := f.SI + f.SS + f.XI + f.XS + f.XBH; math.Abs(sum-1) > 1e-6 {
		return f, fmt.Errorf("the fractions of COD must sum to 1, but S_I=%g, S_S=%g, X_I=%g, X_S=%g and X_BH=%g sum to %.7g", f.SI, f.SS, f.XI, f.XS, f.XBH, sum)
	}
	return f, nil
}

// components returns S_S, X_BH, X_S, X_I, S_NH, S_I, S_ND and X_ND.
func (f Fractions) components(cod, ammonium float64) [8]float64 {
	return [8]float64{f.SS * cod, f.XBH * cod, f.XS * cod, f.XI * cod, ammonium, f.SI * cod, f.SND * ammonium, f.XND * ammonium}
}
