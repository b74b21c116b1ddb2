package job

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/softsensor/softsensor/datasets"
)

const (
	maxFileSize = 1 << 20
	drafting    = "give a job file, which `softsensor init FILE...` drafts"
)

// Load reads and checks a job file.
func Load(path string) (*Job, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	// Windows editors and shell redirection add a byte-order mark or write UTF-16.
	text := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	document, err := io.ReadAll(io.LimitReader(text, maxFileSize+1))
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, drafting)
	}
	if len(document) > maxFileSize {
		return nil, fmt.Errorf("%s: this is too large; %s", path, drafting)
	}
	j, err := Parse(path, document)
	if err != nil && !bytes.Contains(document, []byte("files")) {
		return nil, fmt.Errorf("%w; %s", err, drafting)
	}
	return j, err
}

// Parse checks the text of a job file. The files that it names are relative to path.
func Parse(path string, document []byte) (*Job, error) {
	j := defaults()
	j.path, j.text = path, string(document)
	decoder := toml.NewDecoder(bytes.NewReader(document)).DisallowUnknownFields().EnableUnmarshalerInterface()
	j.lines = findLines(document)
	if err := decoder.Decode(j); err != nil {
		return nil, j.explain(err)
	}
	if err := j.check(); err != nil {
		return nil, err
	}
	j.inherit()
	return j, nil
}

func (j *Job) inherit() {
	for i := range j.Sensors {
		j.Sensors[i].Timezone = cmp.Or(j.Sensors[i].Timezone, j.Timezone)
	}
	j.Lab.Timezone = cmp.Or(j.Lab.Timezone, j.Timezone)
	if absolute, err := filepath.Abs(j.path); j.Name == "" && err == nil {
		j.Name = strings.TrimSuffix(filepath.Base(absolute), filepath.Ext(absolute))
		if j.Name == "job" {
			j.Name = filepath.Base(filepath.Dir(absolute))
		}
	}
}

func (j *Job) explain(err error) error {
	var unknown *toml.StrictMissingError
	if errors.As(err, &unknown) {
		var all []error
		for _, one := range unknown.Errors {
			line, _ := one.Position()
			all = append(all, fmt.Errorf("%s: %s", datasets.Place{File: j.path, Line: line}, unknownKey(one.Key())))
		}
		return errors.Join(all...)
	}
	var malformed *toml.DecodeError
	if !errors.As(err, &malformed) {
		return fmt.Errorf("%s: %w", j.path, err)
	}
	line, _ := malformed.Position()
	message := strings.TrimPrefix(malformed.Error(), "toml: ")
	if strings.HasPrefix(message, "cannot ") {
		message = cmp.Or(wrongType(malformed.Key()), message)
	}
	return fmt.Errorf("%s: %s", datasets.Place{File: j.path, Line: line}, message)
}
