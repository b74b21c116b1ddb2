package loggers

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/names"
)

// goodFit is the score from which a file is clearly a logger's.
const goodFit = 0.5

// File is a file of one of the loggers.
type File struct {
	Path   string
	Logger int // from 1, where the user says whose it is
}

// User is whoever gave the files.
type User struct {
	Warn   func(string)                         // hears of each file that is left out
	Naming func(logger int, path string) string // how to say whose a file is, as in "--logger 2=outlet.csv"
}

// fitted is a file with the loggers that it fits best.
type fitted struct {
	File
	channels []string
	owners   []match
}

// Assign gives each file to the logger whose channels it has. A file may serve
// several loggers of a job: with other channels for each, or with other rows.
func Assign(ctx context.Context, all []*Logger, files []File, user User) error {
	var open []fitted
	best := map[*Logger]float64{}
	for _, file := range files {
		candidates := slices.DeleteFunc(slices.Clone(all), func(l *Logger) bool { return file.Logger != 0 && file.Logger != l.Number })
		if len(candidates) == 0 {
			return fmt.Errorf("%s: there is no logger %d; softsensor inspect MODEL lists the loggers", file.Path, file.Logger)
		} else if len(candidates) == 1 {
			candidates[0].Files = append(candidates[0].Files, file.Path)
			continue
		}
		f, err := user.fit(ctx, file, candidates)
		if errors.Is(err, tables.ErrNoRows) && len(files) > 1 {
			user.Warn(file.Path + ": left out, because it has no rows")
			continue
		} else if err != nil {
			return err
		}
		for _, m := range f.owners {
			best[m.Logger] = max(best[m.Logger], m.score)
		}
		open = append(open, f)
	}
	for _, f := range open {
		user.hand(f, best)
	}
	return nil
}

func (u User) fit(ctx context.Context, file File, candidates []*Logger) (fitted, error) {
	channels, matches, err := probe(ctx, file.Path, candidates)
	if err != nil || matches == nil {
		return fitted{File: file}, err
	}
	f := fitted{File: file, channels: Describe(channels)}
	best := slices.MaxFunc(matches, byScore)
	for _, m := range matches {
		if m.score == 0 || !m.sameJob(best.Logger) || m.score < best.score && !m.takesOtherRows(best.Logger) {
			continue
		}
		for _, other := range f.owners {
			if m.overlaps(other) && maps.Equal(m.Format.Where, other.Format.Where) {
				return f, fmt.Errorf("%s: its channels fit loggers %d and %d alike; name it as %s or %s",
					file.Path, other.Number, m.Number, u.Naming(other.Number, file.Path), u.Naming(m.Number, file.Path))
			}
		}
		f.owners = append(f.owners, m)
	}
	return f, nil
}

// takesOtherRows reports whether both loggers pick their rows by the same columns, but by other values.
func (l *Logger) takesOtherRows(other *Logger) bool {
	a, b := l.Format.Where, other.Format.Where
	return slices.Equal(slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b))) && !maps.Equal(a, b)
}

// hand gives a file to its owners, unless they have files that fit far better:
// a lab sheet with a column for pH is no file of the logger that records pH.
func (u User) hand(f fitted, best map[*Logger]float64) {
	if len(f.owners) == 0 {
		u.Warn(fmt.Sprintf("%s: left out, because no logger of the model has any of its channels: %s", f.Path, names.List(f.channels)))
	}
	for _, m := range f.owners {
		if f.Logger == 0 && len(m.shared) < len(f.channels) && m.score < goodFit && best[m.Logger] >= goodFit {
			u.Warn(fmt.Sprintf("%s: left out, because other files fit logger %d far better; to use it, name it as %s", f.Path, m.Number, u.Naming(m.Number, f.Path)))
		} else {
			m.Files = append(m.Files, f.Path)
		}
	}
}
