// Package demo writes simulated campaigns and their job files, as a plant would have them.
package demo

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/internal/runfolder"
)

// The job files of the two campaigns.
const (
	SpringJob = "job.toml"
	SummerJob = "summer.toml"
)

//go:embed job.toml
var jobTemplate string

type season struct {
	name, jobFile string
	campaign      simulate.Campaign
}

func (s season) job() string { return strings.ReplaceAll(jobTemplate, "SEASON", s.name) }

// Write fills a new folder or an earlier demo's. It leaves a job file alone that the user has changed.
func Write(folder string) error {
	seasons := []season{{"spring", SpringJob, simulate.Spring()}, {"summer", SummerJob, simulate.Summer()}}
	if err := runfolder.Check(folder); err != nil {
		return err
	}
	for _, s := range seasons {
		path := filepath.Join(folder, s.jobFile)
		if existing, err := os.ReadFile(path); err == nil && string(existing) != s.job() {
			return fmt.Errorf("%s is not the demo's own job file, so it is left alone; name a new folder with --out", path)
		}
	}
	if _, err := runfolder.Claim(folder); err != nil {
		return err
	}
	for _, s := range seasons {
		if err := s.write(folder); err != nil {
			return err
		}
	}
	return nil
}

func (s season) write(folder string) error {
	result, err := simulate.Run(s.campaign)
	if err != nil {
		return err
	}
	data := filepath.Join(folder, "data", s.name)
	if err := os.MkdirAll(data, 0o777); err != nil {
		return err
	}
	if err := result.WriteFiles(data); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, s.jobFile), []byte(s.job()), 0o666)
}
