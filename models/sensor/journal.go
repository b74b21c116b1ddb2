package sensor

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// A signal's journal holds a day of readings, within these limits.
const (
	maxJournalRows   = 1 << 12
	maxJournalValues = 1 << 15
	spareJournalRows = 64 // for readings that are still queued
)

// journal keeps the latest raw readings, from which a sensor with another model can warm up.
type journal struct {
	signals []ring
	slots   map[string]slot // by the names that Push takes
}

type slot struct{ signal, position int }

func newJournal(plan *features.Plan) journal {
	j := journal{slots: map[string]slot{}}
	for i, signal := range plan.Signals {
		j.slots[signal.Column] = slot{signal: i}
	}
	for i := range plan.Signals {
		signal := &plan.Signals[i]
		channels := channelsOf(signal)
		for position, channel := range channels {
			j.slots[channel.Name] = slot{i, position}
		}
		inADay := int(day / max(signal.Interval.Std(), time.Second))
		rows := min(inADay+spareJournalRows, maxJournalRows, maxJournalValues/len(channels)+1)
		j.signals = append(j.signals, newRing(rows, len(channels)))
	}
	return j
}

func (j *journal) empty() bool {
	return !slices.ContainsFunc(j.signals, func(readings ring) bool { return readings.len() > 0 })
}

// channelsOf describes the values of a signal's reading.
func channelsOf(signal *features.Signal) []datasets.Channel {
	if !signal.IsSpectrum() {
		return []datasets.Channel{{Name: signal.Name, Unit: signal.Unit}}
	}
	channels := make([]datasets.Channel, len(signal.Wavelengths))
	for i, nm := range signal.Wavelengths {
		channels[i] = datasets.WavelengthChannel(signal.Name, nm)
		channels[i].Unit = signal.Unit
	}
	return channels
}

// note keeps a value that the stream has accepted.
func (j *journal) note(t time.Time, channel string, value float64) {
	place := j.slots[channel]
	readings := &j.signals[place.signal]
	last, row := readings.last()
	if !last.Equal(t) || !math.IsNaN(row[place.position]) {
		row = readings.add(t)
		for i := range row {
			row[i] = math.NaN()
		}
	}
	row[place.position] = value
}

// noteFrame keeps the cleaned value of a signal whose readings came in whole rows, past Push.
func (j *journal) noteFrame(frame *features.Frame) {
	values := frame.Values
	for i := range j.signals {
		readings, state := &j.signals[i], &frame.Signals[i]
		if last, _ := readings.last(); state.Status == features.StatusFresh && last.Before(state.Last) {
			copy(readings.add(state.Last), values)
		}
		values = values[readings.width:]
	}
}

// storedReadings is the journal of one signal in a snapshot.
type storedReadings struct {
	Name        string    `json:"name"`
	Alias       string    `json:"alias,omitempty"`
	Unit        string    `json:"unit,omitempty"`
	Wavelengths []float64 `json:"wavelengths,omitempty"`
	Rows        []byte    `json:"rows"`
}

func (j *journal) store(model *Model) []storedReadings {
	stored := make([]storedReadings, len(j.signals))
	for i, signal := range model.Plan.Signals {
		stored[i] = storedReadings{signal.Name, model.Alias(signal), signal.Unit, signal.Wavelengths, j.signals[i].encode()}
	}
	return stored
}
