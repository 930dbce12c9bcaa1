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

	"golang.org/x/sync/semaphore"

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
	workers int
	options solver.Options
	memory  *semaphore.Weighted
	solve   func(context.Context, *solver.Instance, solver.Options) (*solver.Solution, error) // tests stage faults here

	queued  [len(lanes)]signal // a job has joined the lane
	ended   signal             // a job has ended or is gone
	stopped chan struct{}

	// claiming makes one step of claiming a job and listing it in running, so
	// that a cancel cannot fall between the two.
	claiming sync.Mutex
	mu       sync.Mutex // guards running
	running  map[int64]*run
}

// A run is one attempt at a job.
type run struct {
	task   store.Task
	ctx    context.Context // ends when the job is cancelled or deleted, or the queue stops
	cancel context.CancelFunc
	meter  solver.Meter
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
	return &Queue{
		store:   s,
		log:     log,
		workers: cmp.Or(config.Workers, DefaultWorkers),
		options: solver.Options{MaxPairs: config.MaxPairs, Cores: cmp.Or(config.Cores, runtime.GOMAXPROCS(0))},
		memory:  semaphore.NewWeighted(MemoryBudget),
		solve:   solver.Solve,
		stopped: make(chan struct{}),
		running: make(map[int64]*run),
	}, nil
}

// Cancel ends a queued or running job.
func (q *Queue) Cancel(ctx context.Context, id int64) (store.Job, error) {
	q.claiming.Lock()
	defer q.claiming.Unlock()
	job, err := q.store.Cancel(ctx, id)
	if err == nil {
		q.interrupt(id)
	}
	return job, err
}

// Delete removes a job in any state, with its data.
func (q *Queue) Delete(ctx context.Context, id int64) error {
	q.claiming.Lock()
	defer q.claiming.Unlock()
	err := q.store.Delete(ctx, id)
	if err == nil {
		q.interrupt(id)
	}
	return err
}

// interrupt stops any work on a job that the store no longer has as running.
func (q *Queue) interrupt(id int64) {
	if r := q.runOf(id); r != nil {
		r.cancel()
	}
	q.ended.raise()
}

func (q *Queue) runOf(id int64) *run {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.running[id]
}

// Retry queues a failed or cancelled job again.
func (q *Queue) Retry(ctx context.Context, id int64) (store.Job, error) {
	job, err := q.store.Retry(ctx, id)
	if err == nil {
		q.queued[job.Lane].raise()
	}
	return job, err
}

// Progress returns how far a running job has come.
func (q *Queue) Progress(id int64) solver.Progress {
	if r := q.runOf(id); r != nil {
		return r.meter.Progress()
	}
	return solver.Progress{}
}

// Wait blocks until the jobs with ids from first to last have all ended. It
// gives up, without an error, when ctx ends or the queue stops.
func (q *Queue) Wait(ctx context.Context, first, last int64) error {
	for {
		changed := q.ended.next()
		if ended, err := q.store.Ended(context.WithoutCancel(ctx), first, last); ended || err != nil {
			return err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil
		case <-q.stopped:
			return nil
		}
	}
}
