package jobs

import (
	"context"
	"errors"
	"time"

	"energygen/internal/store"
	"energygen/internal/store/sqlite"
)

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

// retryDelay is the pause before a failed write is tried again.
const retryDelay = 250 * time.Millisecond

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
