// Package work shares one pool of workers among nested loops, so that candidates,
// Monte Carlo runs and trees together never use more threads than were asked for.
package work

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// pool holds one token for each busy worker besides the first caller.
type pool chan struct{}

type poolKey struct{}

var defaultPool = make(pool, runtime.GOMAXPROCS(0)-1)

// WithWorkers returns a context under which all calls of Each together use at
// most n threads. Without it, or with n < 1, they use one a core.
func WithWorkers(ctx context.Context, n int) context.Context {
	if n < 1 {
		return ctx
	}
	return context.WithValue(ctx, poolKey{}, make(pool, n-1))
}

// Each calls do for 0 ≤ i < n, on the caller's goroutine and on any workers that
// are idle. It stops early on an error or a cancelled context, and returns the
// error with the lowest i, so that the outcome does not depend on timing.
func Each(ctx context.Context, n int, do func(i int) error) error {
	workers, ok := ctx.Value(poolKey{}).(pool)
	if !ok {
		workers = defaultPool
	}
	l := loop{ctx: ctx, workers: workers, n: n, do: do, failedAt: n, finished: make(chan struct{})}
	l.running.Store(1)
	l.work()
	if l.running.Add(-1) > 0 {
		// This goroutine is idle while it waits, so it frees a token for the loops
		// that its workers are still in, and takes the last worker's place afterwards.
		<-workers
		<-l.finished
	}
	if l.err != nil {
		return l.err
	}
	return ctx.Err()
}

type loop struct {
	ctx      context.Context
	workers  pool
	n        int
	do       func(i int) error
	next     atomic.Int64
	running  atomic.Int64
	finished chan struct{}

	mu       sync.Mutex
	failedAt int
	err      error
}

func (l *loop) work() {
	for l.ctx.Err() == nil {
		i := int(l.next.Add(1)) - 1
		if i >= l.n {
			return
		}
		if i+1 < l.n {
			l.recruit()
		}
		if err := l.do(i); err != nil {
			l.fail(i, err)
		}
	}
}

func (l *loop) recruit() {
	select {
	case l.workers <- struct{}{}:
	default:
		return
	}
	l.running.Add(1)
	go func() {
		l.work()
		if l.running.Add(-1) == 0 {
			close(l.finished) // the caller has given this worker's token back already
			return
		}
		<-l.workers
	}()
}

func (l *loop) fail(i int, err error) {
	l.next.Store(int64(l.n))
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}

// Map is Each for tasks that yield a value. It returns the values in order.
func Map[T, R any](ctx context.Context, tasks []T, do func(T) (R, error)) ([]R, error) {
	results := make([]R, len(tasks))
	err := Each(ctx, len(tasks), func(i int) (err error) {
		results[i], err = do(tasks[i])
		return err
	})
	return results, err
}
