package onnx

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// message is an encoded protocol buffer. The field numbers in this file are those of onnx.proto.
type message []byte

func (m message) number(field protowire.Number, n int) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(n))
}

func (m message) bytes(field protowire.Number, data []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), data)
}

func (m message) text(field protowire.Number, s string) message { return m.bytes(field, []byte(s)) }

func (m message) each(field protowire.Number, items []message) message {
	for _, item := range items {
		m = m.bytes(field, item)
	}
	return m
}

func (m message) packed(field protowire.Number, numbers []int) message {
	var data []byte
	for _, n := range numbers {
		data = protowire.AppendVarint(data, uint64(n))
	}
	return m.bytes(field, data)
}

// elementType is a TensorProto.DataType.
type elementType int

const (
	uint8Type  elementType = 2
	int64Type  elementType = 7
	boolType   elementType = 9
	doubleType elementType = 11
)

// tensorProto takes the elements in little-endian order, the last dimension fastest.
func tensorProto(element elementType, raw []byte, dims ...int) message {
	var m message
	for _, size := range dims {
		m = m.number(1, size)
	}
	return m.number(2, int(element)).bytes(9, raw)
}

func namedTensor(tensor message, name value) message { return tensor.text(8, string(name)) }

func doubleTensor(values []float64, dims ...int) message {
	raw := make([]byte, 0, 8*len(values))
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(v))
	}
	return tensorProto(doubleType, raw, dims...)
}

func int64Tensor(values []int, dims ...int) message {
	raw := make([]byte, 0, 8*len(values))
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(v))
	}
	return tensorProto(int64Type, raw, dims...)
}

// The values of AttributeProto.AttributeType.
const (
	intKind    = 2
	tensorKind = 4
	intsKind   = 7
)

func attributeProto(name string, kind int) message { return message{}.text(1, name).number(20, kind) }

func intAttribute(name string, n int) message { return attributeProto(name, intKind).number(3, n) }

func intsAttribute(name string, numbers []int) message {
	return attributeProto(name, intsKind).packed(8, numbers)
}

func tensorAttribute(name string, tensor message) message {
	return attributeProto(name, tensorKind).bytes(5, tensor)
}

func nodeProto(domain, operator string, inputs []value, output value, attributes []message) message {
	var m message
	for _, input := range inputs {
		m = m.text(1, string(input))
	}
	return m.text(2, string(output)).text(3, string(output)).text(4, operator).each(5, attributes).text(7, domain)
}

func valueInfoProto(p Port) message {
	shape := message{}.each(1, []message{message{}.text(2, "batch"), message{}.number(1, p.Width)})
	tensorType := message{}.number(1, int(p.element)).bytes(2, shape)
	return message{}.text(1, p.Name).bytes(2, message{}.bytes(1, tensorType)).text(3, p.Meaning)
}

func graphProto(name string, g *graph) message {
	m := message{}.each(1, g.nodes).text(2, name).each(5, g.constants)
	for _, port := range g.inputs {
		m = m.bytes(11, valueInfoProto(port))
	}
	for _, port := range g.outputs {
		m = m.bytes(12, valueInfoProto(port))
	}
	return m
}

// A file asks for the oldest versions that serve it, so that more runtimes load it.
const (
	plainIR, plainOpset = 7, 13

	// TreeEnsemble is the first tree operator with a result in double precision.
	treeIR, treeOpset = 10, 5
	treeDomain        = "ai.onnx.ml"
)

func modelProto(g *graph, name, producerVersion, description string, properties []property) message {
	operatorSet := func(domain string, version int) message { return message{}.text(1, domain).number(2, version) }
	ir, sets := plainIR, []message{operatorSet("", plainOpset)}
	if g.hasTrees {
		ir, sets = treeIR, append(sets, operatorSet(treeDomain, treeOpset))
	}
	m := message{}.number(1, ir).text(2, "softsensor").text(3, producerVersion).text(6, description)
	m = m.bytes(7, graphProto(name, g)).each(8, sets)
	for _, p := range properties {
		m = m.bytes(14, message{}.text(1, p.key).text(2, p.text))
	}
	return m
}
