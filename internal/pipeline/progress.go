package pipeline

import (
	"fmt"
	"sync"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
)

// The rough costs of the parts of a study, which steer the progress bar and the size of shards.
const (
	linearCost    = 1
	nonlinearCost = 8
	blendCost     = 14
	screeningCost = 10
	finishCost    = 15
)

func (e entry) cost() float64 {
	if e.method == evaluation.Blend {
		return blendCost
	}
	if method, _ := methods.Find(e.method); method.Family == methods.Linear {
		return linearCost
	}
	return nonlinearCost
}

// progress passes news from the workers on to the listener, one at a time.
type progress struct {
	mu          sync.Mutex
	listener    Listener
	done, total float64
	reused      int
}

func (p *progress) plan(studies []*study, shard Shard, finishing bool) {
	for _, entries := range shard.of(studies) {
		p.total += screeningCost * float64(len(setsOf(entries)))
		for _, e := range entries {
			p.total += e.cost()
		}
		if finishing {
			p.total += finishCost
		}
	}
}

func (p *progress) working(activity string) { p.advance(0, activity) }

func (p *progress) advance(cost float64, activity string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += cost
	p.listener.Progress(p.done/(p.total+1), activity)
}

func (p *progress) reuse() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.reused++
}

func (p *progress) finish() {
	p.listener.Progress(1, "done")
	if p.reused > 0 {
		p.listener.Note(fmt.Sprintf("note: %d finished candidates were taken from the run folder", p.reused))
	}
}

func (p *progress) tell(notes []string, warnings []results.Warning) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, line := range campaign.Lines(notes, warnings) {
		p.listener.Note(line)
	}
}
