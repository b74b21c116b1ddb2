package main

import (
	"time"

	"github.com/softsensor/softsensor/datasets/simulate"
)

// plant is a campaign of the usual length, and the start of a job for it.
type plant struct {
	name     string
	campaign simulate.Campaign
	job      string
}

// spectrometer grows to a year of 2 min spectra with 221 wavelengths, and 40 lab samples a week.
var spectrometer = plant{"spectra", tenthOfYear(), `timezone = "Europe/Berlin"
sensors = [{ files = ["spectra.fp"] }, { files = ["scada.csv"] }]
lab = { files = ["lab.csv"] }
targets = [{ name = "COD" }]
`}

func tenthOfYear() simulate.Campaign {
	c := simulate.Spring()
	c.Length, c.SpectraInterval, c.WavelengthStep = 365*24*time.Hour/factor, 2*time.Minute, 2.5
	c.ElectrodeInterval, c.TruthInterval = 0, 0
	return c
}

// referenceProbe makes every step a sample.
var referenceProbe = plant{"probe", simulate.Study(), `timezone = "Europe/Berlin"
sensors = [{ files = ["scada.csv"] }]
targets = [{ name = "COD" }]
`}

const (
	train     = "train job.toml --out run"
	plainWork = "[train]\nfeatures = 'plain'\nselect = false\nextras = false\n"
)

type row struct {
	name, work string
	plant      plant
	job        string
	commands   []string
}

var rows = []row{
	{"read", "`inspect`: reading 221 wavelengths", spectrometer, "", []string{"inspect spectra.fp"}},
	{"prepare", "`prepare`: reading, cleaning, alignment", spectrometer, "", []string{"prepare job.toml"}},
	{"train", "`train`: default job, spectra against lab samples", spectrometer, "", []string{train}},
	{"predict", "`predict` on those spectra", spectrometer, plainWork + "methods = ['pls']\n",
		[]string{train, "predict run/models/COD.json spectra.fp scada.csv"}},
	{"linear", "`train`: `mlr`, `pls`, `lda`, no thinning", referenceProbe, plainWork + "methods = ['mlr', 'pls', 'lda']\nthin = 0\n", []string{train}},
	{"kernel", "`train`: `svr`, `svm`, default thinning", referenceProbe, plainWork + "methods = ['svr', 'svm']\n", []string{train}},
	{"kernel-all", "`train`: `svr`, `svm`, no thinning, one setting, one run", referenceProbe,
		plainWork + "methods = ['svr', 'svm']\nthin = 0\nruns = 1\n[methods]\nsvr = { c = 4, gamma = 0.125 }\nsvm = { c = 16, gamma = 0.5 }\n", []string{train}},
}

func rowNames() (names []string) {
	for _, r := range rows {
		names = append(names, r.name)
	}
	return names
}
