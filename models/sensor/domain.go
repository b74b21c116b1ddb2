package sensor

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models"
)

// Domain is the region of the readings that a model was trained in. With z the
// standardised readings and tₖ = Loadings[k]·z, Hotelling's T² = Σ tₖ²/Variances[k]
// tells how extreme they are, and Q = |z|² − Σ tₖ² how new their pattern is.
type Domain struct {
	Columns   []string    `json:"columns"`
	Centre    []float64   `json:"centre"`
	Scale     []float64   `json:"scale"`
	Loadings  [][]float64 `json:"loadings"` // one row a principal component
	Variances []float64   `json:"variances"`
	T2Limit   float64     `json:"t2_limit"`
	QLimit    float64     `json:"q_limit"`
}

// DomainCheck applies a Domain to steps with one layout of columns. It is not safe for concurrent use.
type DomainCheck struct {
	domain    *Domain
	positions []int
	z         []float64
}

// Bind checks the domain, and finds its readings among the columns.
func (d *Domain) Bind(columns []features.Column) (*DomainCheck, error) {
	if err := d.validate(); err != nil {
		return nil, err
	}
	c := &DomainCheck{domain: d, z: make([]float64, len(d.Columns))}
	for _, name := range d.Columns {
		j := slices.IndexFunc(columns, func(c features.Column) bool { return c.Name == name })
		if j < 0 {
			return nil, fmt.Errorf("the domain's reading %q is not among the columns", name)
		}
		c.positions = append(c.positions, j)
	}
	return c, nil
}

func (d *Domain) validate() error {
	n := len(d.Columns)
	misfit := func(loadings []float64) bool { return len(loadings) != n || !models.Finite(loadings...) }
	if n == 0 || misfit(d.Centre) || misfit(d.Scale) || len(d.Variances) != len(d.Loadings) || slices.ContainsFunc(d.Loadings, misfit) {
		return errors.New("the parts of the domain differ in size")
	}
	if !positive(d.Scale...) || !positive(d.Variances...) || !positive(d.T2Limit, d.QLimit) {
		return errors.New("the domain has a scale, variance or limit that is not positive")
	}
	return nil
}

// Distances returns T² and Q for the values of a step. It does not allocate.
func (c *DomainCheck) Distances(values []float64) (t2, q float64) {
	for i, j := range c.positions {
		c.z[i] = (values[j] - c.domain.Centre[i]) / c.domain.Scale[i]
	}
	q = floats.Dot(c.z, c.z)
	for k, loadings := range c.domain.Loadings {
		score := floats.Dot(loadings, c.z)
		t2 += score * score / c.domain.Variances[k]
		q -= score * score
	}
	return t2, max(q, 0)
}

// Inside reports whether T² and Q are both within their limits.
func (c *DomainCheck) Inside(values []float64) bool {
	t2, q := c.Distances(values)
	return t2 <= c.domain.T2Limit && q <= c.domain.QLimit
}

func positive(values ...float64) bool { return nonNegative(values...) && !slices.Contains(values, 0) }
