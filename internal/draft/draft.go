// Package draft writes a commented job file for a plant's files.
package draft

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// Draft is a job file, with what the user has to look at before it runs.
type Draft struct {
	Text     string
	Warnings []string
	text     strings.Builder
}

// New drafts the job file that is to be stored at jobPath.
func New(ctx context.Context, jobPath string, paths []string, format datasets.Format) (*Draft, error) {
	sources, err := readSources(ctx, paths, format)
	if err != nil {
		return nil, err
	}
	f, err := classify(sources)
	if err != nil {
		return nil, err
	}
	r, err := f.roles()
	if err != nil {
		return nil, err
	}
	d := &Draft{}
	d.line("# Drafted by softsensor init. Check each guess, then run: softsensor train JOB --out run")
	d.line("# Paths are relative to this file.\n")
	d.line(`timezone = %s  # the plant's clock, as in "Europe/Berlin"; "+01:00" where it keeps no summer time`, quote(cmp.Or(format.Timezone, "UTC")))
	for _, logger := range f.loggers {
		d.logger(jobPath, logger)
	}
	d.channels(f, r)
	d.logbooks(jobPath, f.logbooks)
	d.lab(jobPath, f)
	d.targets(r)
	d.inputs(r)
	d.line("\n[train]\nruns = 50   # Monte Carlo runs\ntest = 0.3  # the latest share of the samples is scored once; or the time at which it starts")
	d.Text = d.text.String()
	d.tryOut(ctx, jobPath)
	return d, ctx.Err()
}

func (d *Draft) line(format string, args ...any) { fmt.Fprintf(&d.text, format+"\n", args...) }

func (d *Draft) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

func (d *Draft) logger(jobPath string, s *source) {
	pace := "at irregular times"
	if s.regular {
		pace = "every " + datasets.Duration(s.interval).String()
	}
	var columns []string
	for _, c := range s.channels {
		columns = append(columns, c.column)
	}
	d.line("\n# %d readings %s: %s", s.rows, pace, comment(names.List(columns)))
	d.line("[[sensors]]\nfiles = %s", list(patterns(jobPath, s.paths)))
	d.format(s)
}

func (d *Draft) format(s *source) {
	for _, setting := range settings(s.format) {
		d.line("%s", setting)
	}
	if s.format.Where != nil {
		return
	}
	// A column with a few values may tell sites, lines or depths apart.
	for _, column := range s.summary.Columns {
		few := len(column.Values) > 1 && 4*len(column.Values) <= s.summary.Files[0].Rows
		if few && (column.Role == tables.RoleText || column.Role == tables.RoleChannel && names.Recognise(column.Channel) == names.Housekeeping) {
			var values []string
			for _, value := range column.Values {
				values = append(values, value.Text)
			}
			d.line("# where.%s = %s  # keeps only those rows; it holds %s", key(column.Name), quote(values[0]), comment(names.List(values)))
		}
	}
	if 10*s.summary.Conflicts > s.summary.Readings {
		d.warn("%s has many rows that share a time; unless they are replicates, keep one site with where", s.paths[0])
	}
}

func (d *Draft) channels(f files, r roles) {
	for i, logger := range f.loggers {
		for _, c := range logger.channels {
			if c.Name != c.column {
				d.line("\n[channels.%s]  # an earlier logger has that column too\ncolumn = %s\nsensor = %d", key(c.Name), quote(c.column), i+1)
			}
		}
	}
	if len(r.labColumns) > 0 && len(f.loggers) == 1 {
		d.line("\n[channels]  # these look like lab values, which no probe gives in service")
		for _, name := range r.labColumns {
			d.line(`%s.role = "lab"`, key(name))
		}
	}
	if len(r.spectra) > 0 {
		d.line("\n# [channels.%s]\n# wavelengths = [220, 730]  # the range to use, in nm", key(r.spectra[0]))
	} else {
		d.line("\n# [channels.%s]\n# range = [0, 1000]  # values outside it are missing", key(r.scalars[0]))
	}
}

func (d *Draft) logbooks(jobPath string, logbooks []*source) {
	if len(logbooks) > 0 {
		d.line("\n[cleaning]\nexclude = %s  # the periods of this logbook are left out", list(patterns(jobPath, pathsOf(logbooks))))
	}
}

func (d *Draft) lab(jobPath string, f files) {
	if len(f.labs) == 0 {
		return
	}
	sheet := f.labs[0]
	d.line("\n[lab]\nfiles = %s", list(patterns(jobPath, pathsOf(f.labs))))
	d.format(sheet)
	switch {
	case sheet.hasPeriods() && sheet.summary.DatesOnly:
		d.line("# Each row gives the days of its composite.\nday_start = \"00:00\"  # when the sampler starts")
		d.warn("%s has dates only; check day_start under [lab]", sheet.paths[0])
	case sheet.hasPeriods():
		d.line("# Each row gives the window of its composite.")
	case sheet.summary.DatesOnly:
		d.line("# The sheet has dates only, so each row is taken for a composite of that day.")
		d.line("composite = \"24h\"\nstamp = \"start\"\nday_start = \"00:00\"  # when the sampler starts")
		d.warn("%s has dates only; check composite and day_start under [lab]", sheet.paths[0])
	default:
		d.line("# Each row is taken for a grab sample. For composites:\n# composite = \"2h\"\n# stamp = \"end\"  # the end of the window that the sheet's time marks")
		d.warn("the rows of %s are taken for grab samples; if they are composites, set composite under [lab]", sheet.paths[0])
	}
	for _, logger := range f.loggers {
		for _, c := range logger.channels {
			if c.quantity == names.Flow {
				d.line("# weight = %s  # for composites that are proportional to the flow", quote(c.Name))
				return
			}
		}
	}
}

func (d *Draft) targets(r roles) {
	for _, name := range r.targets {
		d.line("\n[[targets]]\nname = %s", quote(name))
	}
	if len(r.otherTargets) > 0 {
		d.line("# Other columns that could be targets: %s", comment(names.List(r.otherTargets)))
	}
	if r.guessedTarget {
		d.warn("no column is named like COD or NH4-N, so %q is taken as the target; check [[targets]]", r.targets[0])
	}
}

func (d *Draft) inputs(r roles) {
	d.line("\n[inputs]  # the sets to compare")
	if len(r.scalars) > 0 && len(r.spectra) > 0 {
		d.line("probes = %s\noptical = %s", list(r.scalars), list(r.spectra))
	}
	d.line("all = %s", list(slices.Concat(r.scalars, r.spectra)))
	if len(r.unused) > 0 {
		d.line("# Left out as constant, mostly empty or not about the water: %s", comment(names.List(r.unused)))
	}
}

// tryOut opens the job, so that the user hears now what train would refuse, and what the reader had to guess.
func (d *Draft) tryOut(ctx context.Context, jobPath string) {
	j, err := job.Parse(jobPath, []byte(d.Text))
	var c *campaign.Campaign
	if err == nil {
		c, err = campaign.Open(ctx, j)
	}
	if err == nil {
		_, err = c.Prepare(ctx)
	}
	if err != nil {
		d.warn("the job does not run as it is: %v", err)
		return
	}
	for _, warning := range c.Warnings {
		if warning.Kind == results.WarnReading {
			d.warn("%s", warning.Message)
		}
	}
	for _, t := range c.Targets {
		if len(t.Samples) < campaign.LeastSamples {
			d.warn("%s has only %d samples with readings, and training needs %d%s", t.Name, len(t.Samples), campaign.LeastSamples, t.WhyLeftOut())
		}
	}
}
