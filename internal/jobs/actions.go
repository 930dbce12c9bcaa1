package jobs

import (
	"context"

	"energygen/internal/store"
)

// A worker learns from its store.Task that a job was cancelled or deleted, so
// only a retry needs more than the store does.

// Cancel ends a queued or running job.
func (q *Queue) Cancel(ctx context.Context, id int64) (store.Job, error) {
	return q.store.Cancel(ctx, id)
}

// Delete removes a job in any state, with its data.
func (q *Queue) Delete(ctx context.Context, id int64) error { return q.store.Delete(ctx, id) }

// Retry queues a failed or cancelled job again.
func (q *Queue) Retry(ctx context.Context, id int64) (store.Job, error) {
	job, err := q.store.Retry(ctx, id)
	if err == nil {
		q.wake(lane(job.Lane))
	}
	return job, err
}

// CancelUpload cancels each job of an upload that can be, and returns how many.
func (q *Queue) CancelUpload(ctx context.Context, id int64) (int, error) {
	return q.store.CancelUpload(ctx, id)
}

// DeleteUpload removes an upload, and returns how many jobs went with it.
func (q *Queue) DeleteUpload(ctx context.Context, id int64) (int, error) {
	return q.store.DeleteUpload(ctx, id)
}

// RetryUpload retries each job of an upload that can be, and returns how many.
func (q *Queue) RetryUpload(ctx context.Context, id int64) (int, error) {
	retried, err := q.store.RetryUpload(ctx, id)
	for l := range laneCount {
		q.wake(l)
	}
	return retried, err
}
