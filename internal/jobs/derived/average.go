package derived

import (
	"context"
	"sync"

	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver/average"
)

// A runningAverage is the sums of those curves of an upload that have been read
// so far. It lasts from one request to the next, so each curve is read once while
// the plot fills in. A delete starts it afresh, since nothing can be taken out.
type runningAverage struct {
	mu      sync.Mutex
	sums    *average.Sums
	counted map[int64]bool // by job
}

// runningAverageBytes allows for the most sizes, and the most jobs in an upload.
const runningAverageBytes = average.MaxBytes + memory.MiB/4

// Average returns the average of the curves of an upload's jobs that are done. If
// ctx ends first it returns the average so far with ctx's error, and the work goes
// on for a few seconds, so that a page which polls finds it further on.
func (r *Results) Average(ctx context.Context, upload model.Summary) (average.Table, error) {
	running, err := r.sums.Get(context.WithoutCancel(ctx), upload.ID, upload.Edition, func(context.Context) (*runningAverage, error) {
		return &runningAverage{sums: average.NewSums(), counted: make(map[int64]bool)}, nil
	})
	if err != nil {
		return average.Table{}, err
	}
	// The version rises with each job that is done, and by more with each edition.
	version := upload.Done() + upload.Edition*model.MaxWaiting
	table, err := r.averages.Get(ctx, upload.ID, version, func(ctx context.Context) (average.Table, error) {
		err := r.store.EachJob(ctx, upload.ID, func(job model.Job) error { return r.count(ctx, running, job) })
		return running.table(), err
	})
	if ctx.Err() != nil {
		return running.table(), ctx.Err()
	}
	return table, err
}

// count adds a job's curve, if it has one that is not yet counted. Averages take
// turns, a curve each, so only one curve is in memory for them all.
func (r *Results) count(ctx context.Context, running *runningAverage, job model.Job) error {
	if !job.HasCurveNow() {
		return nil
	}
	release, err := r.averaging.Reserve(ctx, 0)
	if err != nil {
		return err
	}
	defer release()
	if running.counted[job.ID] {
		return nil
	}
	curve, err := r.Curve(ctx, job)
	if err != nil {
		return err
	}
	running.mu.Lock()
	defer running.mu.Unlock()
	err = running.sums.Add(curve, job.R)
	running.counted[job.ID] = err == nil
	return err
}

func (a *runningAverage) table() average.Table {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.sums.Table()
}
