// Package station runs sensors for a server: it gives them a clock, lets many
// clients use them at once, saves their state, and takes up new model files.
//
// Only the stamps of readings close a sensor's steps for good, so the numbers do
// not depend on when or in what portions the readings come. What the wall clock
// adds, such as an estimate going stale, is worked out on a copy of the sensor.
package station

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
)

// Settings say what a station runs, and how.
type Settings struct {
	Models     []string           // files, each for another target
	State      string             // the folder; empty keeps nothing
	Channels   []Channel          // come first, and keep a unit that they give whatever the models take
	Limits     map[string]float64 // by target, for the probability of passing it
	Wait       time.Duration      // how long after its end a step stays open for slower loggers
	StaleAfter time.Duration      // this long without a reading, there is no estimate; zero leaves it to the model's fallbacks
	Now        func() time.Time   // nil: the system's clock
	Log        *slog.Logger       // nil: none
}

// Station is safe for concurrent use, except that calls of Maintain must not overlap.
type Station struct {
	settings Settings

	mutex    sync.Mutex
	slots    []*slot // in the order of the models
	channels channels
	stamped  instant // the latest stamp that the station gave
	keeper
}

// slot is the place of one target. Its model changes, and its target does not.
type slot struct {
	target    string
	file      watchedFile
	serving   *runner
	successor *runner // a new model that runs beside it until it can answer as well
	tally     Tally
	loaded    time.Time
	trouble   string // why the file is not the model that serves
	reloads   Reloads
}

// Open loads the models, and takes up the saved state. Close the station when done.
func Open(settings Settings) (*Station, error) {
	if settings.Now == nil {
		settings.Now = time.Now
	}
	settings.Log = cmp.Or(settings.Log, slog.New(slog.DiscardHandler))
	s := &Station{settings: settings}
	if err := s.start(); err != nil {
		if s.folder != nil {
			err = errors.Join(err, s.folder.Close())
		}
		return nil, err
	}
	for _, channel := range s.channels {
		if !s.uses(channel) {
			settings.Log.Warn("no model uses this channel", "channel", channel.Name)
		}
	}
	return s, nil
}

func (s *Station) start() (err error) {
	var saved savedState
	if _, err := os.Stat(s.settings.State); err == nil {
		if saved, err = s.openFolder(); err != nil {
			return err
		}
	}
	if err := s.addModels(saved); err != nil {
		return err
	}
	if s.settings.State == "" {
		return s.listChannels(nil)
	}
	if s.folder == nil { // made only now, so that a misspelt model leaves none behind
		if saved, err = s.openFolder(); err != nil {
			return err
		}
	}
	if err := s.resume(saved); err != nil {
		return fmt.Errorf("the state folder %s: %w", s.settings.State, err)
	}
	for _, slot := range s.slots {
		if slot.file.read == nil { // its model came from the folder
			s.reload(slot)
			s.promote(slot)
		}
	}
	return nil
}

// addModels starts, for each file, the model that served in its place in the last
// run, or else its own. So a file that changed meanwhile is judged as any new one is.
func (s *Station) addModels(saved savedState) error {
	for _, path := range s.settings.Models {
		added := &slot{file: watchedFile{path: path}, loaded: s.settings.Now()}
		file, err := s.keptModel(saved, path), error(nil)
		if file.model == nil {
			file, err = added.file.load()
		}
		if err != nil {
			return err
		}
		added.target = file.model.Target.Name
		if other, err := s.find(added.target); err == nil {
			return fmt.Errorf("%s and %s both estimate %s; serve one model a target, or start a second server", other.file.path, path, other.target)
		}
		if added.serving, err = newRunner(file); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		s.slots = append(s.slots, added)
	}
	for _, target := range slices.Sorted(maps.Keys(s.settings.Limits)) {
		if _, err := s.find(target); err != nil {
			return fmt.Errorf("--limit: %w", err)
		}
	}
	return nil
}

// Close saves the state and frees its folder.
func (s *Station) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.folder == nil {
		return nil
	}
	defer func() { s.folder = nil }()
	return errors.Join(s.checkpoint(), s.folder.Close())
}

// Targets returns what the models estimate, in their order.
func (s *Station) Targets() []string {
	targets := make([]string, len(s.slots))
	for i, slot := range s.slots {
		targets[i] = slot.target
	}
	return targets
}

// find needs no lock, since the slots and their targets never change.
func (s *Station) find(target string) (*slot, error) {
	if i := slices.Index(s.Targets(), target); i >= 0 {
		return s.slots[i], nil
	}
	return nil, refuse(Unknown, "no model estimates %q; %s", target, names.Suggest(target, s.Targets()))
}

// Limit returns the limit that was set for a target, or NaN.
func (s *Station) Limit(target string) float64 {
	if limit, set := s.settings.Limits[target]; set {
		return limit
	}
	return math.NaN()
}

// Models returns the models that serve, and then those that are about to.
func (s *Station) Models() []*sensor.Model {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var serving, successors []*sensor.Model
	for _, slot := range s.slots {
		serving = append(serving, slot.serving.model)
		if slot.successor != nil {
			successors = append(successors, slot.successor.model)
		}
	}
	return append(serving, successors...)
}

// Reset forgets all readings and lab results of the targets that are served. The channels keep their places.
func (s *Station) Reset() (err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	others := make([]*runner, len(s.slots))
	for i, slot := range s.slots {
		if others[i], err = newRunner(cmp.Or(slot.successor, slot.serving).modelFile); err != nil {
			return err
		}
	}
	exchange := func() {
		for i, slot := range s.slots {
			slot.serving, others[i] = others[i], slot.serving
		}
	}
	exchange()
	if err := s.checkpoint(); err != nil {
		exchange()
		return refuse(Unsaved, "nothing was reset, because the state cannot be saved: %v", err)
	}
	for _, slot := range s.slots {
		if slot.successor != nil {
			s.tookOver(slot)
		}
	}
	s.settings.Log.Warn("all readings and lab results were forgotten on request")
	return nil
}
