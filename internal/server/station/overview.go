package station

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

// Overview is how the station is doing now.
type Overview struct {
	Targets  []TargetOverview
	Channels []Channel
	Saving   bool  // there is a state folder
	Unsaved  error // why it lacks something
}

// TargetOverview is how one target is doing.
type TargetOverview struct {
	Answer  Answer
	File    string
	Loaded  time.Time
	Trouble string // why the file is not the model that serves
	Reloads Reloads
	Tally   Tally             // since the start
	Waiting int               // accepted readings whose steps are still open
	Counts  []features.Counts // by signal, of the closed steps
	Lab     sensor.LabCounts
	Sent    []Channel // by signal: how clients send it
}

// Overview returns how the station is doing now.
func (s *Station) Overview() (Overview, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	overview := Overview{Channels: slices.Clone(s.channels), Saving: s.folder != nil, Unsaved: s.unsaved}
	for _, slot := range s.slots {
		r := slot.serving
		answer, _, err := s.look(r, Now)
		if err != nil {
			return Overview{}, err
		}
		target := TargetOverview{
			Answer: answer, File: slot.file.path, Loaded: slot.loaded, Trouble: slot.trouble, Reloads: slot.reloads,
			Tally: slot.tally, Waiting: len(r.waiting), Counts: r.sensor.Counts(), Lab: r.sensor.LabCounts(),
		}
		for _, signal := range r.model.Plan.Signals {
			target.Sent = append(target.Sent, s.channels[s.channels.matching(signal.Name, r.model.Alias(signal))])
		}
		overview.Targets = append(overview.Targets, target)
	}
	return overview, nil
}

// Problems lists what needs somebody's attention.
func (o Overview) Problems() []string {
	problems := []string{}
	if o.Unsaved != nil {
		problems = append(problems, "the state cannot be saved: "+o.Unsaved.Error())
	}
	for _, target := range o.Targets {
		answer := target.Answer
		name := answer.Model.Target.Name
		if target.Trouble != "" {
			problems = append(problems, name+": "+target.Trouble)
		}
		if answer.Status == sensor.Invalid || answer.Status == sensor.Degraded {
			problems = append(problems, name+" is "+string(answer.Status)+": "+answer.Reason)
		}
		if answer.Drifting {
			problems = append(problems, name+": the lab results show a lasting bias; check the probes, and train again")
		}
	}
	return problems
}

// Index returns the position of a target among an overview's.
func (s *Station) Index(target string) (int, error) {
	slot, err := s.find(target)
	return slices.Index(s.slots, slot), err
}
