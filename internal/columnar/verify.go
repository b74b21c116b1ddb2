package columnar

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// The library allocates whatever lengths an Arrow schema or footer states, and running
// out of memory cannot be recovered from. So they are first checked against the file.

const maxMetadata = 64 << 20

var errLengths = errors.New("its description states impossible lengths")

// Slots of the tables in Arrow's flatbuffer definitions.
const (
	footerSchema, footerDictionaries, footerBatches = 1, 2, 3
	messageHeader, messageBody                      = 2, 3
	schemaFields, schemaMetadata                    = 1, 2
	fieldChildren, fieldMetadata                    = 5, 6
	blockBytes                                      = 24
)

// flat is a flatbuffer. Reading beyond its end panics, which Reader.explain makes an error.
type flat struct {
	data   []byte
	budget int // fields that may still be visited, as offsets can form a cycle
}

func (f *flat) u32(at int) int { return int(binary.LittleEndian.Uint32(f.data[at:])) }

// slot returns the place of a slot of a table, or 0.
func (f *flat) slot(table, slot int) int {
	slots := table - int(int32(f.u32(table)))
	entry := 4 + 2*slot
	if entry >= int(binary.LittleEndian.Uint16(f.data[slots:])) {
		return 0
	}
	offset := int(binary.LittleEndian.Uint16(f.data[slots+entry:]))
	if offset == 0 {
		return 0
	}
	return table + offset
}

// follow returns the place to which a slot of a table refers, or 0.
func (f *flat) follow(table, slot int) int {
	at := f.slot(table, slot)
	if at == 0 {
		return 0
	}
	return at + f.u32(at)
}

// vector returns the first element and the length of a vector, and whether it fits.
func (f *flat) vector(table, slot, size int) (first, n int, ok bool) {
	at := f.follow(table, slot)
	if at == 0 {
		return 0, 0, true
	}
	return at + 4, f.u32(at), f.u32(at) <= (len(f.data)-at)/size
}

// fieldsFit checks the fields and the metadata of a schema, or of a field with children.
func (f *flat) fieldsFit(table, fields, metadata int) bool {
	_, _, ok := f.vector(table, metadata, 4)
	first, n, fits := f.vector(table, fields, 4)
	for i := 0; i < n && ok && fits; i++ {
		f.budget--
		ok = f.budget >= 0 && f.fieldsFit(first+4*i+f.u32(first+4*i), fieldChildren, fieldMetadata)
	}
	return ok && fits
}

func (f *flat) blocksFit(footer, slot int, fileSize int64) bool {
	first, n, ok := f.vector(footer, slot, blockBytes)
	for i := 0; i < n && ok; i++ {
		block := first + i*blockBytes
		ok = int64(f.u32(block+8)) <= fileSize && binary.LittleEndian.Uint64(f.data[block+16:]) <= uint64(fileSize)
	}
	return ok
}

func readLength(in *io.SectionReader, at int64) (int64, error) {
	var length [4]byte
	if _, err := in.ReadAt(length[:], at); err != nil {
		return 0, errLengths
	}
	return int64(binary.LittleEndian.Uint32(length[:])), nil
}

func readFlat(in *io.SectionReader, at, size int64) (*flat, error) {
	if size > min(in.Size(), maxMetadata) {
		return nil, errLengths
	}
	f := &flat{data: make([]byte, size), budget: 1 << 17}
	if _, err := in.ReadAt(f.data, at); err != nil {
		return nil, errLengths
	}
	return f, nil
}

// verifyFooter checks the footer of an Arrow file.
func verifyFooter(in *io.SectionReader) error {
	end := in.Size() - int64(len(arrowMagic)) - 4
	size, err := readLength(in, end)
	if err != nil {
		return err
	}
	f, err := readFlat(in, end-size, size)
	if err != nil {
		return err
	}
	root := f.u32(0)
	if !f.blocksFit(root, footerDictionaries, in.Size()) || !f.blocksFit(root, footerBatches, in.Size()) ||
		!f.fieldsFit(f.follow(root, footerSchema), schemaFields, schemaMetadata) {
		return errLengths
	}
	return nil
}

// verifyStream checks that each message of an Arrow stream starts where the one before it ends.
func verifyStream(in *io.SectionReader) error {
	for at := int64(0); at < in.Size(); {
		marker, _ := readLength(in, at)
		size, err := readLength(in, at+4)
		switch {
		case err != nil || marker != math.MaxUint32 || size == 0 && at+8 < in.Size():
			return errLengths
		case size == 0:
			return nil
		}
		f, err := readFlat(in, at+8, size)
		if err != nil {
			return err
		}
		root, body := f.u32(0), uint64(0)
		if slot := f.slot(root, messageBody); slot != 0 {
			body = binary.LittleEndian.Uint64(f.data[slot:])
		}
		if body > uint64(in.Size()-at-8-size) || at == 0 && !f.fieldsFit(f.follow(root, messageHeader), schemaFields, schemaMetadata) {
			return errLengths
		}
		at += 8 + size + int64(body)
	}
	return nil
}
