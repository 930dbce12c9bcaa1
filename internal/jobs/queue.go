// Package jobs takes in instances and has workers solve them. The queue itself
// is the store's jobs table, so nothing that was acknowledged lives only here.
package jobs

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"runtime"
	"sync"

	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// Config tunes a Queue.
type Config struct {
	// Workers is how many large jobs may run at once; the default is
	// DefaultWorkers. One solve already uses every core, so more workers do not
	// add speed: they keep one slow job from holding up the next.
	Workers int
	// MaxPairs and Cores are as in solver.Options.
	MaxPairs int64
	Cores    int
}

// DefaultWorkers is the default of Config.Workers.
const DefaultWorkers = 2

// A Queue runs the jobs of one store.
type Queue struct {
	store   *store.Store
	log     *slog.Logger
	config  Config
	options solver.Options
	memory  memory.Solves
	solve   func(context.Context, *solver.Instance, solver.Options) (*solver.Solution, error) // tests stage faults here

	awake   [laneCount]chan struct{} // holds a token while the lane may have queued jobs
	stopped chan struct{}

	mu     sync.Mutex              // guards meters
	meters map[int64]*solver.Meter // of the jobs that are being solved
}

// New returns a queue, after dealing with any jobs that a crash interrupted.
// Nothing is solved until Run.
func New(ctx context.Context, s *store.Store, log *slog.Logger, config Config) (*Queue, error) {
	queued, failed, err := s.Recover(ctx)
	if err != nil {
		return nil, fmt.Errorf("recover interrupted jobs: %w", err)
	}
	if queued+failed > 0 {
		log.Warn("the last run was interrupted", "queued_again", queued, "failed", failed)
	}
	q := &Queue{
		store:   s,
		log:     log,
		config:  config,
		options: solver.Options{MaxPairs: config.MaxPairs, Cores: cmp.Or(config.Cores, runtime.GOMAXPROCS(0))},
		solve:   solver.Solve,
		stopped: make(chan struct{}),
		meters:  make(map[int64]*solver.Meter),
	}
	for l := range laneCount {
		q.awake[l] = make(chan struct{}, 1)
	}
	q.wakeAll()
	return q, nil
}

// Retry queues a failed or cancelled job again. Cancelling and deleting are left
// to the store, since a worker learns of those from its store.Task.
func (q *Queue) Retry(ctx context.Context, id int64) (model.Job, error) {
	defer q.wakeAll()
	return q.store.Retry(ctx, id)
}

// RetryJobs retries each job that fits a filter and can be retried, and returns how many.
func (q *Queue) RetryJobs(ctx context.Context, f model.Filter) (int, error) {
	defer q.wakeAll()
	return q.store.RetryJobs(ctx, f)
}

// Wait blocks until the jobs with ids from first to last have all ended, or ctx
// ends, or the queue stops.
func (q *Queue) Wait(ctx context.Context, first, last int64) {
	for id := last; id >= first; id-- { // by when the last has ended, most others have
		if job, pending := q.store.Pending(id); pending {
			select {
			case <-job.Done():
			case <-ctx.Done():
				return
			case <-q.stopped:
				return
			}
		}
	}
}
