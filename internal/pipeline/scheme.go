package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/reports/results"
)

// gapsPerBlock keeps the gaps on both sides of a block from eating the training rows.
const gapsPerBlock = 4

// scheme is the splits that all candidates of a target share.
type scheme struct {
	results.Scheme
	splitter evaluation.Splitter
	rows     []int // of the training period, thinned
	runs     []*evaluation.Split
	contrast []*evaluation.Split // of the other kind; none without extras
}

func (s *study) drawSplits(ctx context.Context) error {
	train, zone := s.job.Train, s.job.Zone()
	c := &s.scheme
	c.rows, c.splitter = thin.Evenly(s.training, train.Thin), evaluation.Splitter{Table: s.Table}
	touching := c.splitter
	scored, residuals, err := s.search.LinearResiduals(ctx, s.union, c.rows)
	if err != nil {
		return err
	}
	correlation := evaluation.CorrelationTime(s.Table.Periods(scored), residuals)
	length := train.Block.Std()
	if length == 0 {
		length = c.splitter.BlockLength(c.rows, correlation, zone)
	}
	c.splitter.Gap = min(correlation, length/gapsPerBlock).Round(time.Second)
	c.Scheme = results.Scheme{Split: train.Split, Rows: len(c.rows), Block: datasets.Duration(length), Gap: datasets.Duration(c.splitter.Gap)}
	s.search.Folds = c.splitter.Folds(c.rows, evaluation.FoldCount)
	c.Contrast, c.contrast = job.SplitRandom, touching.ShuffledFolds(c.rows, evaluation.FoldCount, train.Seed)

	var blocks [][]int
	switch train.Split {
	case job.SplitBlocked:
		blocks = c.splitter.Blocks(c.rows, length, zone)
		c.runs = c.splitter.Draws(blocks, train.Runs, train.Seed)
	case job.SplitRandom:
		blocks = touching.Replicates(c.rows)
		c.runs = touching.Draws(blocks, train.Runs, train.Seed)
		c.Contrast, c.contrast, c.Block, c.Gap = job.SplitBlocked, s.search.Folds, 0, 0
	case job.SplitCampaign:
		blocks = s.campaignBlocks()
		c.runs, c.Block = c.splitter.LeaveOneOut(blocks), 0
		for _, run := range c.runs {
			c.Campaigns = append(c.Campaigns, s.job.Campaigns[s.job.CampaignAt(s.Table.Samples[run.Validate[0]].Start)].Name)
		}
	}
	if !train.Extras {
		c.Contrast, c.contrast = "", nil
	}
	c.Runs, c.Folds, c.Blocks = len(c.runs), len(s.search.Folds), len(blocks)
	return s.checkSplits()
}

func (s *study) checkSplits() error {
	switch c := s.scheme; {
	case c.Split == job.SplitCampaign && c.Runs < 2:
		return s.job.Errorf(job.At("train", "test"), "leaving one campaign out needs samples of two campaigns before the test period, which starts at %s; make test smaller", s.shared.Clock(s.Cut))
	case c.Runs == 0 && s.job.Train.Block > 0:
		return s.job.Errorf(job.At("train", "block"), "blocks of %v leave nothing to validate on; make them shorter", s.job.Train.Block)
	case c.Runs == 0 || c.Folds < 2:
		return evaluation.ErrOverlapping
	}
	return nil
}

func (s *study) campaignBlocks() [][]int {
	blocks := make([][]int, len(s.job.Campaigns))
	for _, row := range s.scheme.rows {
		i := s.job.CampaignAt(s.Table.Samples[row].Start)
		blocks[i] = append(blocks[i], row)
	}
	return slices.DeleteFunc(blocks, func(block []int) bool { return len(block) == 0 })
}
