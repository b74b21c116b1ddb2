package sensor

import "github.com/softsensor/softsensor/features"

const (
	noReadings      = "there is no reading yet"
	firstStepOpen   = "the step of the first readings has not ended yet"
	readingsStopped = "the readings have stopped"
	recovering      = "the readings have been sound for less than 30 min"
	noResult        = "the main model has no result for these readings"
	outsideDomain   = "the readings are unlike those that the model was trained on"
	unsampledHours  = "the training samples leave out this time of day"
	unsampledRain   = "it rains, and the training samples are from dry weather"
	historyIsShort  = "the history of the readings is still short"
	drifting        = "the lab results show a lasting bias: check the probes or train again"
)

// complaints ends a sentence about a signal, for each reason that its state can give.
var complaints = map[string]string{
	"missing":                        " has had no reading",
	string(features.StatusStale):     " has no recent reading",
	string(features.FaultOutOfRange): " is out of range",
	string(features.FaultExcluded):   " is in an excluded period",
	string(features.FaultIncomplete): " lacks wavelengths",
	string(features.FaultStuck):      " is stuck",
	string(features.FaultZero):       " has fallen to zero",
	string(features.FaultSaturated):  " is saturated",
	unusual:                          " is unlike its readings in the training period",
	"":                               " is faulty", // any other
}

// unusual is the cause for a signal that has a value, but an unusual one.
const unusual = "unusual"

// reasons holds those sentences by signal, so that no step has to build one.
type reasons []map[string]string

func newReasons(signals []features.Signal) reasons {
	all := make(reasons, len(signals))
	for i, signal := range signals {
		all[i] = make(map[string]string, len(complaints))
		for cause, complaint := range complaints {
			all[i][cause] = signal.Name + complaint
		}
	}
	return all
}

func (r reasons) about(signal int, state features.SignalState) string {
	if sentence, known := r[signal][state.Reason()]; known {
		return sentence
	}
	return r[signal][""]
}
