package station

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
)

var earliest = time.Date(1960, 1, 1, 0, 0, 0, 0, time.UTC)

// Batch is readings that are taken together or not at all. It belongs to the station once it is added.
type Batch struct {
	Series  []Series
	Closing Closing
	Steps   bool // the receipt is to list the steps that close
	Answers bool // and to hold each target's estimate
}

// Receipt says what a batch did.
type Receipt struct {
	Targets []TargetReceipt
	Ignored []string // the channels that no model uses
	Doubts  []string // of units that could not be converted
	Saved   bool     // the readings will outlive the process
}

// TargetReceipt says what a batch did for one target.
type TargetReceipt struct {
	Tally
	Target string
	Steps  []sensor.Estimate
	Answer Answer // by the clock of the readings
}

// Add gives a batch to every model that uses some of it.
func (s *Station) Add(batch Batch) (Receipt, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := instantOf(s.settings.Now())
	if err := s.complete(batch.Series, now); err != nil {
		return Receipt{}, err
	}
	change := entry{Series: batch.Series, Closing: batch.Closing, Horizon: now.add(-s.settings.Wait)}
	admissions, err := s.examine(change)
	if err != nil {
		return Receipt{}, err
	}
	ignored, doubts := s.remarks(batch.Series, admissions)
	if err := s.checkUseful(batch, ignored, admissions); err != nil {
		return Receipt{}, err
	}
	receipt := Receipt{Ignored: distinct(ignored), Doubts: distinct(doubts)}
	receipt.Targets, err = s.apply(change, admissions, batch.Steps)
	receipt.Saved = s.record(change)
	for i := 0; i < len(s.slots) && batch.Answers && err == nil; i++ {
		receipt.Targets[i].Answer, _, err = s.look(s.slots[i].serving, Readings)
	}
	return receipt, err
}

// complete fills in the stamps and units that were left out, and checks the stamps.
func (s *Station) complete(batch []Series, now instant) error {
	// A coarse clock must not make two readings look like one.
	if s.stamped.sub(now) >= 0 && s.stamped.sub(now) < time.Second {
		now = s.stamped + 1
	}
	s.stamped = now
	for n := range batch {
		series := &batch[n]
		if i := s.channels.find(series.Name); i >= 0 {
			if channel := s.channels[i]; channel.Spectrum != (len(series.Wavelengths) > 0) {
				return refuse(Unusable, "%q must be sent as a %s", series.Name, channel.kind())
			}
			series.Unit = cmp.Or(series.Unit, s.channels[i].Unit)
		}
		for i, t := range series.Times {
			switch {
			case t.IsZero():
				series.Times[i] = now.time()
			case t.Before(earliest):
				return refuse(Unusable, "the reading of %q at %s is from before %d; check the sender's clock", series.Name, t.Format(time.RFC3339), earliest.Year())
			case t.After(now.add(maxSkew).time()):
				return refuse(Unusable, "the reading of %q at %s lies in the future: the server's clock says %s; check the sender's clock and time zone, or leave the time out",
					series.Name, t.Format(time.RFC3339), now)
			}
		}
	}
	return nil
}

// examine returns what each serving model would take.
func (s *Station) examine(change entry) (admissions []*admission, err error) {
	admissions = make([]*admission, len(s.slots))
	for i, slot := range s.slots {
		if admissions[i], err = slot.serving.examine(change.Series); err != nil {
			return nil, err
		}
		if err := slot.serving.checkSize(admissions[i], change.Horizon); err != nil {
			return nil, err
		}
	}
	return admissions, nil
}

// remarks returns the series that no model uses, and the doubts about any unit but that of a channel itself.
func (s *Station) remarks(batch []Series, admissions []*admission) (ignored, doubts []string) {
	for n, series := range batch {
		i := s.channels.find(series.Name)
		if i < 0 && !slices.ContainsFunc(admissions, func(a *admission) bool { return a.used[n] }) {
			ignored = append(ignored, series.Name)
		}
		if i >= 0 && s.channels[i].Unit != "" && sameUnit(series.Unit, s.channels[i].Unit) {
			continue
		}
		for _, a := range admissions {
			if a.doubts[n] != "" {
				doubts = append(doubts, a.doubts[n])
			}
		}
	}
	return ignored, doubts
}

func distinct(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }

// checkUseful refuses a batch of which nothing can be used, since a client that looks only at the status would not notice.
func (s *Station) checkUseful(batch Batch, ignored []string, admissions []*admission) error {
	if len(ignored) > 0 && len(ignored) == len(batch.Series) {
		return refuse(Unusable, "no model uses %s; %s", names.List(ignored), names.Suggest(ignored[0], s.channels.names()))
	}
	var total Tally
	closed := never
	for i, a := range admissions {
		total.add(a.tally)
		closed = max(closed, s.slots[i].serving.closed)
	}
	if total.TooLate > 0 && total.Accepted == 0 {
		return refuse(Untimely, "the steps up to %s are closed, and these readings are too old for later ones; "+
			"send all loggers together and in time order, and to go back in time, reset the server first (POST /v1/reset)", closed)
	}
	return nil
}

func (s *Station) apply(change entry, admissions []*admission, keepSteps bool) (receipts []TargetReceipt, err error) {
	for i, slot := range s.slots {
		receipt := TargetReceipt{Target: slot.target, Tally: admissions[i].tally}
		slot.tally.add(receipt.Tally)
		err = errors.Join(err, slot.serving.take(admissions[i], change, func(e sensor.Estimate) {
			if keepSteps {
				receipt.Steps = append(receipt.Steps, e)
			}
		}))
		receipts = append(receipts, receipt)
		if slot.successor != nil {
			if err := slot.successor.follow(change); err != nil {
				s.turnDown(slot, err)
			}
		}
	}
	return receipts, err
}

func (r *runner) take(a *admission, change entry, each func(sensor.Estimate)) error {
	r.admit(a)
	return r.commit(r.outsideSilence(min(r.settledUntil(change.Closing), change.Horizon)), each)
}

// follow takes a batch that has already been answered.
func (r *runner) follow(change entry) error {
	a, err := r.examine(change.Series)
	if err != nil {
		return err
	}
	return r.take(a, change, func(sensor.Estimate) {})
}
