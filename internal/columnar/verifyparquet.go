package columnar

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"io"

	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"
)

// As with Arrow, the library allocates whatever lengths a Parquet file states, so they are checked first.

// Fields of the structs in Parquet's Thrift definitions.
const (
	fileSchema, elementChildren                        = 2, 5
	pageType, pageUnpacked, pagePacked, pageDictionary = 1, 2, 3, 7
	dictionaryValues                                   = 1
)

const (
	splitPage = 3 // the type of page that starts with levels, which are not compressed
	pageGrace = 64 << 20
	pageRatio = 1000
)

// structs reads Thrift's compact protocol. After an error it reads nothing more.
type structs struct {
	ctx      context.Context
	protocol *thrift.TCompactProtocol
	err      error
}

// newStructs reads no further than it must from a bufio.Reader, which Thrift does not wrap again.
func newStructs(ctx context.Context, in io.Reader) *structs {
	return &structs{ctx: ctx, protocol: thrift.NewTCompactProtocolConf(thrift.NewStreamTransportR(in), nil)}
}

// fields reads a struct. It skips the fields that read leaves alone by returning false.
func (s *structs) fields(read func(id int16) bool) {
	_, s.err = s.protocol.ReadStructBegin(s.ctx)
	for s.err == nil {
		_, kind, id, err := s.protocol.ReadFieldBegin(s.ctx)
		switch {
		case err != nil:
			s.err = err
		case kind == thrift.STOP:
			s.err = s.protocol.ReadStructEnd(s.ctx)
			return
		case !read(id):
			s.err = s.protocol.Skip(s.ctx, kind)
		}
	}
}

func (s *structs) number() int64 {
	var n int32
	n, s.err = s.protocol.ReadI32(s.ctx)
	return int64(n)
}

// numberIn reads a struct and returns one of its fields, or 0.
func (s *structs) numberIn(field int16) (n int64) {
	s.fields(func(id int16) bool {
		if id == field {
			n = s.number()
		}
		return id == field
	})
	return n
}

// verifyParquetFooter checks that the lists of the footer have the elements that they claim.
func verifyParquetFooter(ctx context.Context, in *io.SectionReader) error {
	end := in.Size() - 8
	size, err := readLength(in, end)
	if err != nil || size > end {
		return errLengths
	}
	s := newStructs(ctx, io.NewSectionReader(in, end-size, size))
	s.fields(func(id int16) bool {
		if id != fileSchema {
			return false
		}
		var elements int
		_, elements, s.err = s.protocol.ReadListBegin(ctx)
		for i := 0; i < elements && s.err == nil; i++ {
			if s.numberIn(elementChildren) > int64(elements) {
				s.err = errLengths
			}
		}
		return true
	})
	if s.err != nil {
		return errLengths
	}
	return nil
}

func verifyPages(ctx context.Context, in *io.SectionReader, source *file.Reader) error {
	buffer := bufio.NewReader(nil)
	for i := range source.NumRowGroups() {
		group := source.MetaData().RowGroup(i)
		for j := range group.NumColumns() {
			chunk, err := group.ColumnChunk(j)
			if err != nil {
				return err
			}
			if !pagesFit(ctx, in, chunk, buffer) {
				return errLengths
			}
		}
	}
	return nil
}

func pagesFit(ctx context.Context, in *io.SectionReader, chunk *metadata.ColumnChunkMetaData, buffer *bufio.Reader) bool {
	at, size := chunk.DataPageOffset(), chunk.TotalCompressedSize()
	if chunk.HasDictionaryPage() && chunk.DictionaryPageOffset() > 0 {
		at = min(at, chunk.DictionaryPageOffset())
	}
	if at < 0 || size < 0 || size > in.Size()-at {
		return false
	}
	for end := at + size; at < end && chunk.NumValues() > 0; {
		rest := io.NewSectionReader(in, at, in.Size()-at)
		buffer.Reset(rest)
		page, err := readPage(ctx, buffer)
		used, _ := rest.Seek(0, io.SeekCurrent)
		at += used - int64(buffer.Buffered()) + page.packed
		if err != nil || page.packed < 0 || at > in.Size() || page.unpacked > min(maxAllocation, pageGrace+pageRatio*page.packed) || page.entries > 8*page.unpacked {
			return false
		}
		if head, _ := buffer.Peek(binary.MaxVarintLen32); chunk.Compression() == compress.Codecs.Snappy && page.kind != splitPage && page.packed > 0 {
			if stated, err := binary.ReadUvarint(bytes.NewReader(head)); err != nil || stated != uint64(page.unpacked) {
				return false
			}
		}
	}
	return true
}

type pageHeader struct{ kind, unpacked, packed, entries int64 }

func readPage(ctx context.Context, in *bufio.Reader) (page pageHeader, err error) {
	s := newStructs(ctx, in)
	s.fields(func(id int16) bool {
		switch id {
		case pageType:
			page.kind = s.number()
		case pageUnpacked:
			page.unpacked = s.number()
		case pagePacked:
			page.packed = s.number()
		case pageDictionary:
			page.entries = s.numberIn(dictionaryValues)
		default:
			return false
		}
		return true
	})
	return page, s.err
}
