package sensor

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

const (
	maxFileSize = 1 << 30
	// An object of two bytes decodes to hundreds, so their number has a limit of its own.
	maxObjects = 1 << 19
)

// The reasons for which Load and Read refuse a file, for errors.Is.
var (
	ErrNotModel = errors.New("this is not a softsensor model file")
	ErrCutOff   = errors.New("the model file is cut off; copy it again")
	ErrAltered  = errors.New("the model file was changed after it was written; copy it again, or train again")
	ErrNewer    = errors.New("the model file has a newer format; update softsensor")
	ErrInvalid  = errors.New("the model is not usable")
)

// modelFile is the top level of a file.
type modelFile struct {
	*Model
	Checks   []check `json:"check_readings"`
	Checksum string  `json:"checksum"`
}

// Load reads the model file at path, as Read does.
func Load(path string) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	model, err := Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

// Read reads a model file. It verifies the checksum, validates every part, and
// replays the check readings. Any number of sensors can share the model, as long
// as nobody changes it.
func Read(r io.Reader) (*Model, error) {
	data, err := readCompact(r)
	if err != nil {
		return nil, err
	}
	if err := verify(data); err != nil {
		return nil, err
	}
	if bytes.Count(data, []byte("{")) > maxObjects {
		return nil, fmt.Errorf("%w: it has more than %d parts", ErrInvalid, maxObjects)
	}
	model := new(Model)
	stored := modelFile{Model: model}
	if err := decodeAll(data, &stored); err != nil {
		if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			return nil, fmt.Errorf("%w (this version does not know the key %.100s)", ErrNewer, key)
		}
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	model.checks, model.Checksum = stored.Checks, stored.Checksum
	if err := model.replayChecks(); err != nil {
		return nil, err
	}
	return model, nil
}

// decodeAll refuses an unknown key. It may be a limit or a filter that the few check readings do not show.
func decodeAll(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

// readCompact returns the JSON without the white space between its tokens.
func readCompact(r io.Reader) ([]byte, error) {
	const sniffed = 4096
	data, err := io.ReadAll(io.LimitReader(r, sniffed))
	if err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if start := bytes.TrimSpace(data); len(start) > 0 && start[0] != '{' {
		return nil, ErrNotModel
	}
	whole := bytes.NewBuffer(data)
	if _, err := whole.ReadFrom(io.LimitReader(r, maxFileSize)); err != nil {
		return nil, err
	}
	if whole.Len() > maxFileSize {
		return nil, fmt.Errorf("%w: it is larger than 1 GiB", ErrNotModel)
	}
	var compact bytes.Buffer
	if json.Compact(&compact, whole.Bytes()) != nil {
		return nil, syntaxError(whole.Bytes())
	}
	return compact.Bytes(), nil
}

func syntaxError(data []byte) error {
	// A crash can leave zeros in place of a file's end, and an editor a line break after it.
	written := bytes.TrimRight(data, "\x00 \t\r\n")
	err := json.NewDecoder(bytes.NewReader(written)).Decode(new(json.RawMessage))
	var syntax *json.SyntaxError
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return ErrCutOff
	case errors.As(err, &syntax):
		return fmt.Errorf("%w (byte %d: %w)", ErrAltered, syntax.Offset, err)
	}
	return fmt.Errorf("%w (something follows its end)", ErrAltered)
}

func verify(compact []byte) error {
	var version struct{ Format int }
	if json.Unmarshal(compact, &version) == nil && version.Format > Format {
		return fmt.Errorf("%w (it has format %d, and this version reads up to %d)", ErrNewer, version.Format, Format)
	}
	var head struct {
		Checksum string
		Tiers    *ignored
	}
	if json.Unmarshal(compact, &head) != nil || version.Format < 1 || head.Tiers == nil {
		return ErrNotModel
	}
	if head.Checksum != checksum(setChecksum(compact, head.Checksum, "")) {
		return fmt.Errorf("%w (its checksum does not match)", ErrAltered)
	}
	return nil
}

// ignored decodes any JSON value to nothing.
type ignored struct{}

func (*ignored) UnmarshalJSON([]byte) error { return nil }

func checksum(compact []byte) string {
	sum := sha256.Sum256(compact)
	return "sha256:" + hex.EncodeToString(sum[:])
}

func setChecksum(compact []byte, from, to string) []byte {
	return bytes.Replace(compact, []byte(`"checksum":"`+from+`"`), []byte(`"checksum":"`+to+`"`), 1)
}

// Write writes the model file with its checksum. It refuses a model that Read
// would refuse, such as one that was changed after Seal.
func (m *Model) Write(w io.Writer) error {
	if err := m.replayChecks(); err != nil {
		return err
	}
	compact, err := json.Marshal(modelFile{Model: m, Checks: m.checks})
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	data := layOut(setChecksum(compact, "", checksum(compact)))
	if len(data) > maxFileSize || bytes.Count(data, []byte("{")) > maxObjects {
		return fmt.Errorf("%w: it is too large for a model file; use fewer trees or fewer fallbacks", ErrInvalid)
	}
	_, err = w.Write(data)
	return err
}

// layOut gives each item of the top two levels a line. Deeper ones hold mostly
// numbers, which would take a line each.
func layOut(compact []byte) []byte {
	const levels = 2
	out := make([]byte, 0, len(compact)+len(compact)/64)
	depth, quoted, escaped := 0, false, false
	newLine := func(within int) {
		if within <= levels {
			out = append(append(out, '\n'), "    "[:2*depth]...)
		}
	}
	for _, c := range compact {
		if !quoted && (c == '}' || c == ']') {
			depth--
			newLine(depth + 1)
		}
		out = append(out, c)
		switch {
		case quoted:
			quoted, escaped = escaped || c != '"', !escaped && c == '\\'
		case c == '"':
			quoted = true
		case c == '{' || c == '[':
			depth++
			newLine(depth)
		case c == ',':
			newLine(depth)
		case c == ':' && depth <= levels:
			out = append(out, ' ')
		}
	}
	return append(out, '\n')
}
