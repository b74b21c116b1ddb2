package tables

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

const (
	headBytes      = 128 << 10
	maxMemoryBytes = 1 << 30 // a pipe, or a packed file that needs random access
	maxGzipRatio   = 300     // tables pack to a tenth or so; beyond this it is a bomb
	gzipGrace      = 16 << 20
)

// input is the bytes of a file, which can be read several times. It holds no open
// file, and ignores what a running logger appends after the first look.
type input struct {
	path    string
	size    int64
	memory  []byte // the content, where the file cannot be read again
	gzipped bool
	sha256  string
	head    []byte // the start of the unpacked content, until the layout is known
}

func openInput(ctx context.Context, path string) (*input, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("is a folder; name the files in it")
	case info.Size() > maxFileBytes:
		return nil, fmt.Errorf("is larger than the limit of %d GiB; split it", maxFileBytes>>30)
	}
	in := &input{path: path, size: info.Size()}
	if !info.Mode().IsRegular() {
		if err := in.load(func() (io.ReadCloser, error) { return os.Open(path) }); err != nil {
			return nil, err
		}
	}
	if err := in.readHead(); err != nil {
		return nil, err
	}
	if in.gzipped = bytes.HasPrefix(in.head, []byte("\x1f\x8b")); in.gzipped {
		if err := in.readHead(); err != nil {
			return nil, err
		}
	}
	return in, ctx.Err()
}

type section struct {
	*io.SectionReader
	io.Closer
}

// raw returns the bytes as they are stored.
func (in *input) raw() (section, error) {
	if in.memory != nil {
		return section{io.NewSectionReader(bytes.NewReader(in.memory), 0, in.size), io.NopCloser(nil)}, nil
	}
	file, err := os.Open(in.path)
	return section{io.NewSectionReader(file, 0, in.size), file}, err
}

// content returns the unpacked bytes.
func (in *input) content() (io.ReadCloser, error) {
	raw, err := in.raw()
	if err != nil || !in.gzipped {
		return raw, err
	}
	unpacked, err := gzip.NewReader(raw)
	if err != nil {
		return nil, errors.Join(damagedGzip(err), raw.Close())
	}
	return &unpacker{packed: raw, unpacked: unpacked}, nil
}

// load moves the content into memory.
func (in *input) load(open func() (io.ReadCloser, error)) error {
	content, err := open()
	if err != nil {
		return err
	}
	defer content.Close()
	in.memory, err = io.ReadAll(io.LimitReader(content, maxMemoryBytes+1))
	if len(in.memory) > maxMemoryBytes {
		return fmt.Errorf("is larger than the limit of %d GiB for what must be held in memory; save it as a plain file", maxMemoryBytes>>30)
	}
	in.size, in.gzipped = int64(len(in.memory)), false
	return err
}

func (in *input) readHead() error {
	content, err := in.content()
	if err != nil {
		return err
	}
	defer content.Close()
	in.head, err = io.ReadAll(io.LimitReader(content, headBytes))
	return err
}

// hash sets the digest of the stored bytes, once.
func (in *input) hash(ctx context.Context) error {
	if in.sha256 != "" {
		return nil
	}
	raw, err := in.raw()
	if err != nil {
		return err
	}
	defer raw.Close()
	digest := sha256.New()
	for err == nil {
		if _, err = io.CopyN(digest, raw, 16<<20); err == nil {
			err = ctx.Err()
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	in.sha256 = hex.EncodeToString(digest.Sum(nil))
	return nil
}

type unpacker struct {
	packed   section
	unpacked io.Reader
	total    int64
}

func (u *unpacker) Read(buffer []byte) (int, error) {
	n, err := u.unpacked.Read(buffer)
	u.total += int64(n)
	used, _ := u.packed.Seek(0, io.SeekCurrent)
	switch {
	case u.total > maxFileBytes || u.total > gzipGrace+maxGzipRatio*used:
		return 0, fmt.Errorf("unpacks to more than the limit of %d GiB or %d times its size; unpack or split it", maxFileBytes>>30, maxGzipRatio)
	case err != nil && !errors.Is(err, io.EOF):
		return n, damagedGzip(err)
	}
	return n, err
}

func (u *unpacker) Close() error { return u.packed.Close() }

func damagedGzip(cause error) error {
	return fmt.Errorf("the gzip file is damaged or cut short (%s)", cause.Error())
}

// placed gives an error its file and line, unless it has them or is an interruption.
func placed(err error, path string, line int) error {
	if err == nil || errors.As(err, new(*Error)) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if onPath, found := errors.AsType[*fs.PathError](err); found {
		return fmt.Errorf("%s: %w", path, onPath.Err)
	}
	return fault(path, line, "%v", err)
}
