package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"energygen/internal/solver"
	"energygen/internal/store"
)

// oneCoreTowers is the most towers of a job that is solved before a second core could be woken.
const oneCoreTowers = 100

// attempt solves one job within the budget of memory, and stops if the job is cancelled.
// It returns an error if that has not ended the job: errNoMemory, or an interruption, in
// which case the state is the interrupter's to set.
func (q *Queue) attempt(ctx context.Context, l lane, task *store.Task) (result store.Result, unfinished error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(task.Wanted, cancel)()
	defer func() {
		if cause := recover(); cause != nil {
			q.log.Error("a job panicked", "job", task.ID, "panic", cause, "stack", string(debug.Stack()))
			summary, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			result = store.Result{ID: task.ID, Error: "the solver met an internal error: " + summary}
		}
	}()

	meter, forget := q.watch(task.ID)
	defer forget()
	options := q.options
	options.Meter = meter
	if lanes[l].kind == sample || task.Towers <= oneCoreTowers {
		options.Cores = 1
	}
	started := time.Now()
	var release func()
	defer func() {
		if release != nil {
			release()
		}
	}()
	options.Reserve = func(ctx context.Context, bytes int64) (err error) {
		asked := time.Now()
		release, err = q.reserve(ctx, l, bytes)
		started = started.Add(time.Since(asked)) // waiting is not solving
		return err
	}

	result, err := q.solveTask(ctx, task, options)
	result.ID, result.Took = task.ID, time.Since(started)
	switch {
	case errors.Is(err, errNoMemory):
		return result, err
	case errors.Is(err, solver.ErrProof):
		q.log.Error("a proof failed", "job", result.ID, "error", err)
	}
	if err != nil {
		result.Error = err.Error()
	}
	return result, ctx.Err()
}

// errNoMemory ends an attempt whose job belongs in memoryLane.
var errNoMemory = errors.New("the memory budget is used up")

// reserve takes a job's memory. Curves, which take long in any case, wait for it where
// they are. Any other job waits in memoryLane, so as not to hold up those behind it.
func (q *Queue) reserve(ctx context.Context, l lane, bytes int64) (release func(), err error) {
	if long := lanes[l].kind != optimum; long || l == memoryLane {
		return q.memory.Reserve(ctx, bytes, long)
	}
	if release, ok := q.memory.TryReserve(bytes); ok {
		return release, nil
	}
	return nil, errNoMemory
}

// putAside moves a running job to memoryLane.
func (q *Queue) putAside(ctx context.Context, id int64) {
	q.persist(ctx, "put a job aside", func() error { return q.store.Move(ctx, id, int(memoryLane)) })
	q.wake(memoryLane)
}

// Progress returns how far a running job has come.
func (q *Queue) Progress(id int64) solver.Progress {
	q.mu.Lock()
	defer q.mu.Unlock()
	if meter := q.meters[id]; meter != nil {
		return meter.Progress()
	}
	return solver.Progress{}
}

// watch returns a meter that Progress reads until forget is called.
func (q *Queue) watch(id int64) (meter *solver.Meter, forget func()) {
	meter = new(solver.Meter)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.meters[id] = meter
	return meter, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		if q.meters[id] == meter { // after a cancel and a retry, it may be a newer attempt's
			delete(q.meters, id)
		}
	}
}
