package store

import (
	"context"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// What a cancel and a retry set, and which jobs can be retried.
const (
	cancelled = `state = 'cancelled', finished_at = ?`
	retried   = `state = 'queued', error = '', attempts = 0, started_at = NULL, finished_at = NULL`
	retryable = `state IN ('failed', 'cancelled') AND towers > 0`
)

// Cancel ends a job that is queued or running, and returns it.
func (s *Store) Cancel(ctx context.Context, id int64) (model.Job, error) {
	return s.edit(ctx, id, func(tx *sqlite.Tx, job model.Job) error {
		if job.State.Ended() {
			return model.StateError{Job: job, Rule: "only a queued or running job can be cancelled"}
		}
		_, err := s.changeJobs(tx, nowOver, `UPDATE jobs SET `+cancelled+` WHERE id = ?`, now(), id)
		return err
	})
}

// Retry queues a failed or cancelled job again, with fresh attempts, and returns it.
func (s *Store) Retry(ctx context.Context, id int64) (model.Job, error) {
	return s.edit(ctx, id, func(tx *sqlite.Tx, job model.Job) error {
		if job.State != model.Failed && job.State != model.Cancelled {
			return model.StateError{Job: job, Rule: "only a failed or cancelled job can be retried"}
		}
		if err := job.CheckInstance(); err != nil {
			return err
		}
		if _, err := s.changeJobs(tx, nowQueued, `UPDATE jobs SET `+retried+` WHERE id = ?`, id); err != nil {
			return err
		}
		return s.checkQueueLimit(tx, 0)
	})
}

// edit moves a job to another state, and returns the job as that leaves it.
func (s *Store) edit(ctx context.Context, id int64, move func(*sqlite.Tx, model.Job) error) (job model.Job, err error) {
	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		if job, err = readJob(tx.Reader, id); err != nil {
			return err
		}
		if err := move(tx, job); err != nil {
			return err
		}
		job, err = readJob(tx.Reader, id)
		return err
	})
	return job, err
}

// CancelJobs ends the queued and running jobs that fit a filter, and returns how many.
func (s *Store) CancelJobs(ctx context.Context, f model.Filter) (jobs int, err error) {
	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		ids, err := tx.Numbers(`SELECT id FROM jobs `+clauses(f)+` AND finished_at IS NULL`, arguments(f)...)
		if err == nil {
			jobs, err = s.changeJobs(tx, nowOver, `UPDATE jobs SET `+cancelled+` WHERE id IN `+listed, now(), list(ids))
		}
		return err
	})
	return jobs, err
}

// RetryJobs retries each job that fits a filter and can be retried, and returns how many.
func (s *Store) RetryJobs(ctx context.Context, f model.Filter) (jobs int, err error) {
	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		ids, err := tx.Numbers(`SELECT id FROM jobs `+clauses(f)+` AND `+retryable, arguments(f)...)
		if err == nil {
			jobs, err = s.changeJobs(tx, nowQueued, `UPDATE jobs SET `+retried+` WHERE id IN `+listed, list(ids))
		}
		if err != nil {
			return err
		}
		return s.checkQueueLimit(tx, 0)
	})
	return jobs, err
}
