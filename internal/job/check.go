package job

import (
	"errors"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models"
)

// checker collects every mistake, so that one pass over the file mends them all.
type checker struct {
	*Job
	mistakes []error
}

func (j *Job) check() error {
	c := &checker{Job: j}
	c.clock()
	c.sensors()
	for _, name := range j.ChannelNames() {
		c.channel(name, j.Channels[name])
	}
	c.cleaning()
	c.lab()
	c.targets()
	c.inputs()
	c.campaigns()
	c.train()
	c.grids()
	return errors.Join(c.mistakes...)
}

func (c *checker) require(ok bool, key Key, format string, args ...any) {
	if !ok {
		c.mistakes = append(c.mistakes, c.Errorf(key, format, args...))
	}
}

func (c *checker) noError(err error, key Key) { c.require(err == nil, key, "%w", err) }

func (c *checker) oneOf(value string, key Key, known ...string) {
	c.require(slices.Contains(known, value), key, "%s cannot be %q; %s", key[len(key)-1], value, names.Suggest(value, known))
}

func (c *checker) duration(d datasets.Duration, key Key) {
	c.require(d == 0 || d.Std() >= time.Second, key, `%s must be a second or more, written with its unit, as in "3m"`, key[len(key)-1])
}

func (c *checker) span(ends []float64, key Key) {
	c.require(ends == nil || len(ends) == 2 && ends[0] < ends[1] && models.Finite(ends...), key, "%s takes two finite numbers, the lower first", key[len(key)-1])
}

func (c *checker) zoneName(name string, key Key) *time.Location {
	zone, err := datasets.LoadZone(name)
	if c.noError(err, key); err != nil {
		return time.UTC
	}
	return zone
}

// reading gives the reader's objection the line of the setting that it names.
func (c *checker) reading(err error, table Key) {
	if fault, found := errors.AsType[*tables.Error](err); found {
		c.require(false, append(table, fault.Setting), "%s", fault.Message)
	}
}

func within(value, low, high float64) bool { return value >= low && value <= high }
