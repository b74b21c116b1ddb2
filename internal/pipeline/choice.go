package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/reports/results"
)

// chosenSet returns the input set of the candidate that the job asks for, or "".
func (s *study) chosenSet() string {
	return s.Choose[:max(0, strings.LastIndex(s.Choose, "/"))]
}

// checkChoice refuses, before the long work, what the job asks for in vain.
func (s *study) checkChoice() error {
	if s.Choose != "" && !slices.ContainsFunc(s.entries(), func(e entry) bool { return e.name() == s.Choose }) {
		return s.job.Errorf(append(slices.Clip(s.Key[:2]), "choose"), "%s cannot be chosen, because its set has no usable input", s.Choose)
	}
	_, _, err := s.ownReading()
	return err
}

func (s *study) choose(_ context.Context, o *outcome) error {
	candidates := o.target.Candidates
	if len(candidates) == 0 {
		return errors.New("no candidate could be fitted. " + s.Warnings[len(s.Warnings)-1].Message)
	}
	chosen, reason := s.scheme.recommend(candidates)
	if s.Choose != "" {
		reason = "the job asks for it; validation recommends " + candidates[chosen].Name()
		if chosen = slices.IndexFunc(candidates, func(c results.Candidate) bool { return c.Name() == s.Choose }); chosen < 0 {
			s.tell()
			return errors.New("the job chooses " + s.Choose + ", which could not be fitted")
		}
	}
	candidates[chosen].Chosen = true
	o.target.Model = results.Model{Reason: reason, Refitted: s.job.Train.Refit, Probes: s.shared.Probes(s.set(candidates[chosen].Inputs).inputs.Names()...)}
	return nil
}
