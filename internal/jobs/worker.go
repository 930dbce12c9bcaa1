package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"energygen/internal/solver"
	"energygen/internal/store"
)

// retryDelay is the pause before a failed write is tried again.
const retryDelay = 250 * time.Millisecond

// Run solves jobs until ctx ends, then hands the running ones back to the queue.
func (q *Queue) Run(ctx context.Context) error {
	context.AfterFunc(ctx, func() { close(q.stopped) })

	// A job on its last attempt runs with no other, so that a third crash is its
	// own doing. Only a crash makes such a job, so there are none after these.
	for q.runBatch(ctx, store.Claim{Jobs: 1, LastAttempt: true}) {
		q.log.Info("ran a twice-interrupted job by itself")
	}

	var workers sync.WaitGroup
	for i := range lanes {
		workers.Go(func() { q.work(ctx, i) })
	}
	for range q.workers - 1 {
		workers.Go(func() { q.work(ctx, largeLane) })
	}
	workers.Wait()
	if err := q.store.HandBack(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("hand back running jobs: %w", err)
	}
	return nil
}

// work runs a lane's jobs, and sleeps while there are none.
func (q *Queue) work(ctx context.Context, lane int) {
	for ctx.Err() == nil {
		queued := q.queued[lane].next()
		if q.runBatch(ctx, lanes[lane].claim) {
			continue
		}
		select {
		case <-queued:
		case <-ctx.Done():
		}
	}
}

// runBatch claims jobs, solves them and stores the results. It reports whether
// there were any.
func (q *Queue) runBatch(ctx context.Context, claim store.Claim) bool {
	var runs []*run
	q.persist(ctx, "claim jobs", func() (err error) {
		runs, err = q.claim(ctx, claim)
		return err
	})
	defer q.forget(runs)

	var results []store.Result
	for _, r := range runs {
		if result, ended := q.attempt(r); ended {
			results = append(results, result)
		}
	}
	if len(results) > 0 {
		q.persist(ctx, "store results", func() error { return q.finish(ctx, results) })
		q.ended.raise()
	}
	return len(runs) > 0
}

// persist repeats a write until it works or ctx ends, so that no job is left
// behind by a disk that was full for a while.
func (q *Queue) persist(ctx context.Context, action string, write func() error) {
	for failures := 0; ; failures++ {
		err := write()
		if err == nil || ctx.Err() != nil {
			return
		}
		if failures == 0 {
			q.log.Error("cannot "+action+"; will keep trying", "error", err)
		}
		select {
		case <-time.After(retryDelay):
		case <-ctx.Done():
		}
	}
}

func (q *Queue) claim(ctx context.Context, claim store.Claim) ([]*run, error) {
	q.claiming.Lock()
	defer q.claiming.Unlock()
	tasks, err := q.store.Claim(ctx, claim)
	q.mu.Lock()
	defer q.mu.Unlock()
	runs := make([]*run, len(tasks))
	for i, task := range tasks {
		r := &run{task: task}
		r.ctx, r.cancel = context.WithCancel(ctx)
		runs[i], q.running[task.ID] = r, r
	}
	return runs, err
}

func (q *Queue) forget(runs []*run) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, r := range runs {
		r.cancel()
		if q.running[r.task.ID] == r { // after a cancel and a retry, it may be a newer run
			delete(q.running, r.task.ID)
		}
	}
}

// attempt solves one job. It returns false if the job was interrupted, in which
// case its state is for the interrupter to set.
func (q *Queue) attempt(r *run) (result store.Result, ended bool) {
	result.ID = r.task.ID
	var reserved int64
	defer func() {
		q.memory.Release(reserved)
		if cause := recover(); cause != nil {
			q.log.Error("a job panicked", "job", result.ID, "panic", cause, "stack", string(debug.Stack()))
			summary, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			result.Error, ended = "the solver met an internal error: "+summary, true
		}
	}()

	started := time.Now()
	options := q.options
	options.Meter = &r.meter
	options.Reserve = func(ctx context.Context, bytes int64) (err error) {
		asked := time.Now()
		reserved, err = q.reserve(ctx, bytes)
		started = started.Add(time.Since(asked)) // waiting is not solving
		return err
	}
	in, err := r.task.Instance()
	if err == nil {
		result.Solution, err = q.solve(r.ctx, in, options)
	}
	result.Took = time.Since(started)
	if err != nil {
		result.Error = err.Error()
	}
	if errors.Is(err, solver.ErrProof) {
		q.log.Error("a proof failed", "job", result.ID, "error", err)
	}
	return result, r.ctx.Err() == nil
}

// finish stores results. If they do not fit on the disk, it tries to fail their
// jobs with that reason instead, which takes far less room.
func (q *Queue) finish(ctx context.Context, results []store.Result) error {
	err := q.store.Finish(ctx, results)
	if err == nil || ctx.Err() != nil {
		return err
	}
	failures := make([]store.Result, len(results))
	for i, r := range results {
		failures[i] = store.Result{ID: r.ID, Error: "the result could not be stored: " + err.Error()}
	}
	return q.store.Finish(ctx, failures)
}
