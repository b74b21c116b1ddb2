package onnx

import (
	"math"
	"slices"
	"strconv"
)

// value names a tensor of the graph. Those that depend on an input have the shape [batch, width].
type value string

// graph collects nodes, each after those that it reads.
type graph struct {
	nodes, constants []message
	inputs, outputs  []Port
	hasTrees         bool

	taken map[string]bool  // names
	known map[string]value // by their definition, so that members share what they have in common
}

func newGraph() *graph { return &graph{taken: map[string]bool{}, known: map[string]value{}} }

// claim returns the name, with underscores added until it is new.
func (g *graph) claim(name string) string {
	for g.taken[name] {
		name += "_"
	}
	g.taken[name] = true
	return name
}

func (g *graph) define(kind string, definition message, add func(name value)) value {
	name, found := g.known[string(definition)]
	if !found {
		name = value(g.claim("_" + kind + strconv.Itoa(len(g.known))))
		g.known[string(definition)] = name
		add(name)
	}
	return name
}

func (g *graph) constant(tensor message) value {
	return g.define("constant", tensor, func(name value) { g.constants = append(g.constants, namedTensor(tensor, name)) })
}

func (g *graph) node(domain, operator string, inputs []value, attributes ...message) value {
	return g.define(operator, nodeProto(domain, operator, inputs, "", attributes), func(name value) {
		g.nodes = append(g.nodes, nodeProto(domain, operator, inputs, name, attributes))
	})
}

func (g *graph) op(operator string, inputs ...value) value { return g.node("", operator, inputs) }

// input returns the input for a channel or a column, and adds it at its first use.
func (g *graph) input(port Port) value {
	i := slices.IndexFunc(g.inputs, func(p Port) bool { return p.Source == port.Source })
	if i < 0 {
		port.Name, port.element = g.claim(port.Source), doubleType
		i, g.inputs = len(g.inputs), append(g.inputs, port)
	}
	return value(g.inputs[i].Name)
}

func (g *graph) output(port Port, x value) {
	g.outputs = append(g.outputs, port)
	g.nodes = append(g.nodes, nodeProto("", "Identity", []value{x}, value(port.Name), nil))
}

// row returns a constant of the shape [1, len(values)], which stands for every row of a batch.
func (g *graph) row(values ...float64) value { return g.constant(doubleTensor(values, 1, len(values))) }

func (g *graph) add(a, b value) value { return g.op("Add", a, b) }
func (g *graph) sub(a, b value) value { return g.op("Sub", a, b) }
func (g *graph) mul(a, b value) value { return g.op("Mul", a, b) }
func (g *graph) div(a, b value) value { return g.op("Div", a, b) }

// times multiplies each column by its factor, or all by one.
func (g *graph) times(x value, factors ...float64) value { return g.mul(x, g.row(factors...)) }

// over divides each column by its divisor, or all by one.
func (g *graph) over(x value, divisors ...float64) value { return g.div(x, g.row(divisors...)) }

func (g *graph) cast(x value, to elementType) value {
	return g.node("", "Cast", []value{x}, intAttribute("to", int(to)))
}

func alongRows() message { return intAttribute("axis", 1) }

func (g *graph) join(parts []value) value {
	if len(parts) == 1 {
		return parts[0]
	}
	return g.node("", "Concat", parts, alongRows())
}

// pick returns the columns at those positions.
func (g *graph) pick(x value, positions ...int) value {
	return g.node("", "Gather", []value{x, g.constant(int64Tensor(positions, len(positions)))}, alongRows())
}

// sum adds up each row.
func (g *graph) sum(x value) value { return g.op("ReduceSum", x, g.constant(int64Tensor([]int{1}, 1))) }

// squares adds up the squares of each row.
func (g *graph) squares(x value) value { return g.sum(g.mul(x, x)) }

// sumInOrder adds up each row from left to right, and so rounds as a plain loop does.
func (g *graph) sumInOrder(x value) value {
	return g.pick(g.op("CumSum", x, g.constant(int64Tensor([]int{1}))), -1)
}

// dot returns a column for each row of weights: its dot product with the rows of x.
func (g *graph) dot(x value, weights ...[]float64) value {
	inputs := len(weights[0])
	matrix := make([]float64, 0, inputs*len(weights))
	for j := range inputs {
		for _, row := range weights {
			matrix = append(matrix, row[j])
		}
	}
	return g.op("MatMul", x, g.constant(doubleTensor(matrix, inputs, len(weights))))
}

// affine returns dot(x, weights) plus a bias for each column.
func (g *graph) affine(x value, biases []float64, weights ...[]float64) value {
	return g.add(g.dot(x, weights...), g.row(biases...))
}

// argMax returns the position of the first maximum of each row.
func (g *graph) argMax(x value) value { return g.node("", "ArgMax", []value{x}, alongRows()) }

// and tells where all the conditions hold.
func (g *graph) and(first value, others ...value) value {
	for _, other := range others {
		first = g.op("And", first, other)
	}
	return first
}

// upTo tells which values are at most the limit. NaN is not.
func (g *graph) upTo(x value, limit float64) value { return g.op("LessOrEqual", x, g.row(limit)) }

// within tells which values lie from low to high. NaN does not.
func (g *graph) within(x value, low, high float64) value {
	return g.and(g.op("GreaterOrEqual", x, g.row(low)), g.upTo(x, high))
}

// all tells in which rows a condition holds throughout.
func (g *graph) all(condition value) value {
	return g.op("Less", g.sum(g.cast(g.op("Not", condition), doubleType)), g.row(0.5))
}

// finite tells which rows hold neither NaN nor an infinity.
func (g *graph) finite(x value) value { return g.all(g.within(x, -math.MaxFloat64, math.MaxFloat64)) }

// onlyIf returns x where the condition holds, and NaN elsewhere.
func (g *graph) onlyIf(condition, x value) value {
	return g.op("Where", condition, x, g.row(math.NaN()))
}

// atLeast keeps NaN, for which Max has no defined result.
func (g *graph) atLeast(x value, least float64) value {
	return g.op("Where", g.op("Less", x, g.row(least)), g.row(least), x)
}

// atMost keeps NaN, for which Min has no defined result.
func (g *graph) atMost(x value, most float64) value {
	return g.op("Where", g.op("Greater", x, g.row(most)), g.row(most), x)
}
