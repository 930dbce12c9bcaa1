package jobs

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"energygen/internal/solver"
	"energygen/internal/store"
)

// A worker claims jobs, solves them and stores the results. This file tells that plain
// story. attempt.go has all that surrounds one solve, and setbacks.go what happens
// after a crash or a failed write.

// Run solves jobs until ctx ends, then hands the running ones back to the queue.
func (q *Queue) Run(ctx context.Context) error {
	context.AfterFunc(ctx, func() { close(q.stopped) })
	q.runLastAttempts(ctx)

	var workers sync.WaitGroup
	workers.Go(func() { q.keepSweeping(ctx) })
	for l := range laneCount {
		for range q.config.workersOf(l, q.options.Cores) {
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
		case errors.Is(err, errNoMemory):
			q.putAside(ctx, result.ID)
		}
	}
	if len(results) > 0 {
		q.persist(ctx, "store results", func() error { return q.finish(ctx, results) })
	}
}

// solveTask finds a task's optimum, and its curve if it asks for one.
func (q *Queue) solveTask(ctx context.Context, task *store.Task, options solver.Options) (result store.Result, err error) {
	in, err := task.Instance()
	if err != nil {
		return result, err
	}
	result.Extent = in.Extent()
	if task.TracesCurve {
		result.Solution, result.Curve, err = solveAndTrace(ctx, in, options)
	} else {
		result.Solution, err = q.solve(ctx, in, options)
	}
	return result, err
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
