package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/models/sensor"
)

const maxFiles = 1000

// uploads are the files of one request, put where the file reader can open them.
type uploads struct {
	folder string
	files  []loggers.File
	names  []string // each path, and then what the client calls it
}

// receive stores a body that is one file, or a form of several where it has a boundary.
func (u *uploads) receive(body []byte, boundary string) (err error) {
	if u.folder, err = os.MkdirTemp("", "softsensor-"); err != nil {
		return err
	}
	if boundary == "" {
		return u.add("body", 0, body)
	}
	form := multipart.NewReader(bytes.NewReader(body), boundary)
	for len(u.files) <= maxFiles {
		var content []byte
		part, err := form.NextPart()
		if err == io.EOF && len(u.files) > 0 { //nolint:errorlint // a form that is cut off gives a wrapped one
			return nil
		} else if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return fail(http.StatusBadRequest, "the form is empty or cut off: %v", err)
		}
		logger, _ := strconv.Atoi(part.FormName()) // any other name leaves it to the channels
		if err := u.add(cmp.Or(part.FileName(), part.FormName()), logger, content); err != nil {
			return err
		}
	}
	return fail(http.StatusRequestEntityTooLarge, "the form has more than %d files; send them in parts, in time order", maxFiles)
}

// add never lets a client's name into a path.
func (u *uploads) add(name string, logger int, content []byte) error {
	path := filepath.Join(u.folder, fmt.Sprintf("%04d", len(u.files)))
	u.files, u.names = append(u.files, loggers.File{Path: path, Logger: logger}), append(u.names, path, name)
	return os.WriteFile(path, content, 0o600)
}

// readUploads reads the files in a body, and calls them by the client's names in any message.
func readUploads(ctx context.Context, body []byte, boundary string, models []*sensor.Model) (read fileReadings, err error) {
	var u uploads
	defer func() { err = errors.Join(err, os.RemoveAll(u.folder)) }()
	if err := u.receive(body, boundary); err != nil {
		return read, err
	}
	rename := strings.NewReplacer(u.names...)
	if read, err = readFiles(ctx, u.files, models); err != nil {
		return read, fail(http.StatusUnprocessableEntity, "%s", rename.Replace(err.Error()))
	}
	for i, warning := range read.warnings {
		read.warnings[i] = rename.Replace(warning)
	}
	return read, nil
}
