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
	"energygen/internal/store/sqlite"
)

// retryDelay is the pause before a failed write is tried again.
const retryDelay = 250 * time.Millisecond

// Run solves jobs until ctx ends, then hands the running ones back to the queue.
func (q *Queue) Run(ctx context.Context) error {
	context.AfterFunc(ctx, func() { close(q.stopped) })

	q.runLastAttempts(ctx)

	var workers sync.WaitGroup
	workers.Go(func() { q.keepSweeping(ctx) })
	for l := range laneCount {
		count := q.config.workersOf(l)
		if lanes[l].coreEach {
			count += q.options.Cores
		}
		for range count {
			workers.Go(func() { q.work(ctx, l) })
		}
	}
	workers.Wait()
	if err := q.store.HandBack(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("hand back running jobs: %w", err)
	}
	return nil
}

// work runs a lane's jobs, and sleeps while there are none.
func (q *Queue) work(ctx context.Context, l lane) {
	for {
		select {
		case <-q.awake[l]:
			q.runTasks(ctx, l, q.claim(ctx, l))
		case <-ctx.Done():
			return
		}
	}
}

// runLastAttempts runs each job that is on its last attempt with no other, so that a third
// crash is its own doing. Only a crash makes such a job, so there are none after these.
func (q *Queue) runLastAttempts(ctx context.Context) {
	for {
		var tasks []store.Task
		q.persist(ctx, "claim jobs", func() (err error) {
			tasks, err = q.store.ClaimLastAttempt(ctx)
			return err
		})
		if len(tasks) == 0 {
			return
		}
		q.runTasks(ctx, smallLane, tasks)
		q.log.Info("ran a twice-interrupted job by itself")
	}
}

// claim takes the lane's next jobs, and wakes another worker for any that are left.
func (q *Queue) claim(ctx context.Context, l lane) (tasks []store.Task) {
	var more bool
	q.persist(ctx, "claim jobs", func() (err error) {
		tasks, more, err = q.store.Claim(ctx, l.batch())
		return err
	})
	if more {
		q.wake(l)
	}
	return tasks
}

// runTasks solves jobs and stores the results.
func (q *Queue) runTasks(ctx context.Context, l lane, tasks []store.Task) {
	var results []store.Result
	for i := range tasks {
		switch result, err := q.attempt(ctx, l, &tasks[i]); {
		case err == nil:
			results = append(results, result)
		case errors.Is(err, errOverBudget):
			q.persist(ctx, "put a job aside", func() error { return q.store.Move(ctx, result.ID, int(memoryLane)) })
			q.wake(memoryLane)
		}
	}
	if len(results) > 0 {
		q.persist(ctx, "store results", func() error { return q.finish(ctx, results) })
	}
}

// persist repeats a write until it works or ctx ends, so that no job is left
// behind by a disk that was full or a database that was locked for a while.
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

// attempt solves one job. It returns an error if that has not ended the job:
// errOverBudget, or an interruption, in which case the state is the interrupter's to set.
func (q *Queue) attempt(ctx context.Context, l lane, task *store.Task) (result store.Result, unfinished error) {
	result.ID = task.ID
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(task.Wanted, cancel)()
	var reserved int64
	defer func() {
		q.memory.Release(reserved)
		if cause := recover(); cause != nil {
			q.log.Error("a job panicked", "job", result.ID, "panic", cause, "stack", string(debug.Stack()))
			summary, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			result.Error = "the solver met an internal error: " + summary
		}
	}()

	meter, forget := q.watch(task.ID)
	defer forget()
	started := time.Now()
	options := q.options
	options.Meter = meter
	if lanes[l].coreEach {
		options.Cores = 1
	}
	options.Reserve = func(ctx context.Context, bytes int64) (err error) {
		asked := time.Now()
		reserved, err = q.reserve(ctx, l, bytes)
		started = started.Add(time.Since(asked)) // waiting is not solving
		return err
	}
	in, err := task.Instance()
	if err == nil && task.TracesCurve {
		result.Solution, result.Curve, err = solveAndTrace(ctx, in, options)
	} else if err == nil {
		result.Solution, err = q.solve(ctx, in, options)
	}
	result.Took = time.Since(started)
	switch {
	case errors.Is(err, errOverBudget):
		return result, err
	case errors.Is(err, solver.ErrProof):
		q.log.Error("a proof failed", "job", result.ID, "error", err)
	}
	if err != nil {
		result.Error = err.Error()
	}
	return result, ctx.Err()
}

// solveAndTrace finds the pairs once for both.
func solveAndTrace(ctx context.Context, in *solver.Instance, options solver.Options) (*solver.Solution, *solver.Curve, error) {
	field, err := solver.Prepare(ctx, in, options)
	if err != nil {
		return nil, nil, err
	}
	solution, err := field.Solve(ctx, in.G, in.P, options)
	if err != nil {
		return nil, nil, err
	}
	curve, err := field.Trace(ctx, options)
	if err != nil {
		return nil, nil, err
	}
	return solution, curve, nil
}

// finish stores results. One that does not fit on the disk fails its job with
// that reason instead, which takes far less space. Any other fault of the disk
// or lock is not the result's doing, so it is returned, to be tried again.
func (q *Queue) finish(ctx context.Context, results []store.Result) error {
	err := q.store.Finish(ctx, results)
	if failed, ok := errors.AsType[sqlite.WriteError](err); err == nil || ctx.Err() != nil || ok && failed.Fault != sqlite.Full {
		return err
	}
	if half := len(results) / 2; half > 0 {
		if err := q.finish(ctx, results[:half]); err != nil {
			return err
		}
		return q.finish(ctx, results[half:])
	}
	return q.store.Finish(ctx, []store.Result{{ID: results[0].ID, Error: "the result could not be stored: " + err.Error()}})
}
