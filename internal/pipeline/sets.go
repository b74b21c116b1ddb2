package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// leastComplete is the share of the samples that the inputs of the default set must cover together.
const leastComplete = 0.6

// inputSet is one set of inputs in the comparison.
type inputSet struct {
	name   string
	inputs evaluation.Set
	labels []string // of its inputs or bands, for the report
	// inRun returns the inputs for one split, where they are selected from its training rows; nil for a fixed set.
	inRun func(context.Context, *evaluation.Split) (evaluation.Set, error)
	rule  string // all that inRun depends on besides the data, for the cache
}

func (set *inputSet) forSplit(ctx context.Context, split *evaluation.Split) (evaluation.Set, error) {
	if set.inRun == nil {
		return set.inputs, nil
	}
	return set.inRun(ctx, split)
}

func (s *study) set(name string) *inputSet {
	return s.sets[slices.IndexFunc(s.sets, func(set *inputSet) bool { return set.name == name })]
}

func (s *study) buildSets() error {
	usable := s.usableInputs()
	if len(s.job.Inputs) == 0 {
		usable = s.withoutSparse(usable)
		s.addSet(job.AllInputs, usable)
	}
	for _, name := range s.job.InputSets() {
		listed := s.job.Inputs[name]
		if slices.ContainsFunc(listed, func(input string) bool { return !slices.Contains(s.Inputs, input) }) {
			s.Warn(results.WarnChannel, false, "The input set %q lists the channel that holds %s itself, which is no input for it.", name, s.Name)
		}
		s.addSet(name, slices.DeleteFunc(slices.Clone(usable), func(input string) bool { return !slices.Contains(listed, input) }))
	}
	if len(s.sets) == 0 {
		return s.job.Errorf(s.Key, "no input for %q varies among its training samples; these are empty or constant: %s", s.Name, names.List(s.shared.UsedInputs(s.Target)))
	}
	s.union = evaluation.SetOf(usable...)
	return nil
}

func (s *study) addSet(name string, inputs []string) {
	if len(inputs) == 0 {
		s.Warn(results.WarnChannel, true, "The input set %q has no usable input for %s, and is not compared.", name, s.Name)
		return
	}
	s.sets = append(s.sets, &inputSet{name: name, inputs: evaluation.SetOf(inputs...), labels: inputs})
}

// usableInputs leaves out those that are empty or constant among the training samples.
func (s *study) usableInputs() []string {
	var empty, constant []string
	usable := slices.DeleteFunc(slices.Clone(s.shared.UsedInputs(s.Target)), func(input string) bool {
		columns := evaluation.SetOf(input).Columns(s.Table.Columns)
		rows := s.complete(s.training, input)
		varies := slices.ContainsFunc(rows, func(row int) bool {
			return slices.ContainsFunc(columns, func(j int) bool { return s.Table.Samples[row].Inputs[j] != s.Table.Samples[rows[0]].Inputs[j] })
		})
		if len(rows) < 2 || len(columns) == 0 {
			empty = append(empty, input)
		} else if !varies {
			constant = append(constant, input)
		}
		return !varies
	})
	if len(empty) > 0 {
		hasReadings := slices.ContainsFunc(empty, func(input string) bool { return !s.shared.IsEmpty(input) })
		s.Warn(results.WarnChannel, hasReadings || len(s.job.Inputs) > 0, "Not used for %s, because its training samples have no value of them: %s. For a slow probe, raise max_gap; for one that was added late, start the test period later.", s.Name, names.List(empty))
	}
	if len(constant) > 0 {
		s.Warn(results.WarnChannel, false, "Not used for %s, being constant among its training samples: %s.", s.Name, names.List(constant))
	}
	return usable
}

// withoutSparse drops the inputs with the most holes, so that one of them does not cost most samples.
func (s *study) withoutSparse(inputs []string) []string {
	var dropped []string
	for len(inputs) > 1 && float64(len(s.complete(s.training, inputs...))) < leastComplete*float64(len(s.training)) {
		sparsest, covered := s.sparsest(s.training, inputs)
		inputs = slices.DeleteFunc(inputs, func(input string) bool { return input == sparsest })
		dropped = append(dropped, fmt.Sprintf("%s (%d of %d)", sparsest, covered, len(s.training)))
	}
	if len(dropped) > 0 {
		s.Warn(results.WarnChannel, true, "Not used for %s, because too few training samples have them: %s. List them under [inputs] to use them all the same.", s.Name, names.List(dropped))
	}
	return inputs
}

func (s *study) complete(rows []int, inputs ...string) []int {
	columns := evaluation.SetOf(inputs...).Columns(s.Table.Columns)
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !s.Table.Samples[row].Complete(columns) })
}

func (s *study) sparsest(rows []int, inputs []string) (name string, covered int) {
	for i, input := range inputs {
		if n := len(s.complete(rows, input)); i == 0 || n < covered {
			name, covered = input, n
		}
	}
	return name, covered
}

// markPartial scores all candidates on the same samples: those that have every input.
func (s *study) markPartial() error {
	inputs, test := s.union.Names(), s.Table.Rows()[s.FirstTest:]
	if complete := len(s.complete(s.training, inputs...)); complete < campaign.LeastTraining {
		sparsest, covered := s.sparsest(s.training, inputs)
		return s.job.Errorf(s.Key, "only %d training samples of %q have all inputs, and at least %d are needed; %q covers %d of %d, so leave it out of [inputs]",
			complete, s.Name, campaign.LeastTraining, sparsest, covered, len(s.training))
	}
	marked := s.Table.Rows()
	if s.test = s.complete(test, inputs...); 2*len(s.test) < len(test) {
		sparsest, covered := s.sparsest(test, inputs)
		s.Warn(results.WarnChannel, true, "Only %d of the %d test samples of %s have %s. Each candidate is tested on the samples that it has inputs for, so their test errors do not compare well.",
			covered, len(test), s.Name, sparsest)
		s.test, marked = test, s.training
	}
	columns := s.union.Columns(s.Table.Columns)
	for _, row := range marked {
		if sample := &s.Table.Samples[row]; !sample.Complete(columns) {
			sample.Partial = true
			missing, _ := s.sparsest([]int{row}, inputs)
			s.LeaveOut(s.Samples[row], "it cannot be scored without "+missing, s.shared.Plan.Step.Std())
		}
	}
	return nil
}
