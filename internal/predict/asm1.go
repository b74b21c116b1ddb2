package predict

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// cubicMetresADay is 1 l/s.
const cubicMetresADay = 86.4

// Inflow describes the inflow file of a plant simulator.
type Inflow struct {
	COD, Ammonium *sensor.Model
	Fractions     Fractions
	Interval      time.Duration // between rows; at least the models' steps
}

// ASM1 writes the layout of the BSM1 benchmark: no header, and between tabs the
// time in days, S_S, X_BH, X_S, X_I, S_NH, S_I, S_ND and X_ND in g/m³, and the flow in
// m³/d. A row is the mean of the steps around its time. One that lacks a value is left out.
func ASM1(ctx context.Context, out io.Writer, inflow Inflow, in Input) error {
	if err := inflow.check(); err != nil {
		return err
	}
	in.Warn, in.Note = once(in.Warn), once(in.Note) // both models read the same files
	rows := &inflowRows{interval: max(inflow.Interval, inflow.COD.Plan.Step.Std(), inflow.Ammonium.Plan.Step.Std()), means: map[int64]*[3]mean{}}
	for target, model := range []*sensor.Model{inflow.COD, inflow.Ammonium} {
		if err := rows.gather(ctx, model, target, in); err != nil {
			return err
		}
	}
	return rows.write(out, inflow.Fractions, in)
}

func (i Inflow) check() error {
	quantity := func(m *sensor.Model) names.Quantity { return names.Recognise(datasets.Channel{Name: m.Target.Name}) }
	hasFlow := func(m *sensor.Model) bool {
		weather := m.Plan.Weather
		return weather != nil && units.Quantity(m.Plan.Signals[m.Plan.Index(weather.Signal)].Unit) == units.Flow
	}
	switch {
	case quantity(i.COD) == names.Ammonium || quantity(i.Ammonium) == names.COD || i.COD.Target.Name == i.Ammonium.Target.Name:
		return fmt.Errorf("the models estimate %s and %s; give the one for COD first, and then the one for NH4-N", i.COD.Target.Name, i.Ammonium.Target.Name)
	case !hasFlow(i.COD) && !hasFlow(i.Ammonium):
		return errors.New(`neither model reads a flow with a known unit; train one with a channel that has role = "flow" and a unit such as "l/s"`)
	}
	return nil
}

func once(warn func(string)) func(string) {
	said := map[string]bool{}
	return func(warning string) {
		if !said[warning] {
			said[warning] = true
			warn(warning)
		}
	}
}

// mean is proportional to the flow where there is one, so that a row keeps the load of its steps.
type mean struct{ sum, n, load, flow float64 }

func (m *mean) add(value, flow float64) {
	if math.IsNaN(value) {
		return
	}
	if m.sum, m.n = m.sum+value, m.n+1; flow > 0 {
		m.load, m.flow = m.load+value*flow, m.flow+flow
	}
}

func (m mean) value() float64 {
	if m.flow > 0 {
		return m.load / m.flow
	}
	return m.sum / m.n
}

// inflowRows gathers COD, NH4-N and the flow, by the Unix nanoseconds of their row.
type inflowRows struct {
	interval time.Duration
	means    map[int64]*[3]mean
	zone     *time.Location
}

const flowMean = 2

func (r *inflowRows) gather(ctx context.Context, model *sensor.Model, target int, in Input) error {
	scale, _, err := units.Convert(model.Target.Unit, "mg/l")
	if err != nil {
		return fmt.Errorf("%s is no concentration: %w", model.Target.Name, err)
	}
	run, err := open(ctx, model, in)
	if err != nil {
		return err
	}
	defer run.sources.close()
	return run.replay(ctx, func(e sensor.Estimate) error {
		at := e.Time.Round(r.interval).UnixNano()
		if r.means[at] == nil {
			r.means[at], r.zone = new([3]mean), e.Time.Location()
		}
		r.means[at][target].add(e.Value*scale, e.Flow)
		r.means[at][flowMean].add(e.Flow*cubicMetresADay, 0)
		return nil
	})
}

func (r *inflowRows) write(out io.Writer, fractions Fractions, in Input) error {
	times := slices.DeleteFunc(slices.Sorted(maps.Keys(r.means)), func(at int64) bool {
		return slices.ContainsFunc(r.means[at][:], func(m mean) bool { return m.n == 0 })
	})
	if len(times) == 0 {
		return errors.New("there is no time with both estimates and a flow; check that the files overlap, and hold the flow")
	}
	w, negative := bufio.NewWriter(out), 0
	var line []byte
	for _, at := range times {
		m := r.means[at]
		components := fractions.components(m[0].value(), m[1].value())
		line = strconv.AppendFloat(line[:0], time.Duration(at-times[0]).Hours()/24, 'f', 9, 64)
		if min(m[0].sum, m[1].sum, m[flowMean].sum) < 0 {
			negative++
		}
		for _, value := range append(components[:], m[flowMean].value()) {
			line = strconv.AppendFloat(append(line, '\t'), max(value, 0), 'f', 5, 64)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	in.Note("day 0 of the inflow file is " + time.Unix(0, times[0]).In(r.zone).Format(time.RFC3339))
	if changed := list(count{r.leftOut(times), "left out for lack of an estimate or a flow"}, count{negative, "with a negative value set to 0"}); changed != "" {
		in.warnf("rows of the inflow file: %s", changed)
	}
	return w.Flush()
}

// leftOut counts the rows that are missing between the first and the last.
func (r *inflowRows) leftOut(times []int64) int {
	return int(time.Duration(times[len(times)-1]-times[0])/r.interval) + 1 - len(times)
}
