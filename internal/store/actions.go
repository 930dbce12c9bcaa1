package store

import (
	"context"
	"fmt"

	"energygen/internal/english"
)

// What a cancel and a retry set, and which jobs can be retried.
const (
	cancelled = `state = 'cancelled', finished_at = ?`
	retried   = `state = 'queued', error = '', attempts = 0, started_at = NULL, finished_at = NULL`
	retryable = `state IN ('failed', 'cancelled') AND towers > 0`
)

// Cancel ends a job that is queued or running, and returns it.
func (s *Store) Cancel(ctx context.Context, id int64) (Job, error) {
	return s.edit(ctx, id, func(tx *transaction, job Job) error {
		if job.State.Ended() {
			return StateError{job, "only a queued or running job can be cancelled"}
		}
		s.ended(tx, id)
		return tx.exec(`UPDATE jobs SET `+cancelled+` WHERE id = ?`, now(), id)
	})
}

// Retry queues a failed or cancelled job again, with fresh attempts, and returns it.
func (s *Store) Retry(ctx context.Context, id int64) (Job, error) {
	return s.edit(ctx, id, func(tx *transaction, job Job) error {
		switch {
		case job.State != Failed && job.State != Cancelled:
			return StateError{job, "only a failed or cancelled job can be retried"}
		case !job.HasInstance():
			return StateError{job, unreadable}
		}
		if err := s.checkRoom(tx, 1); err != nil {
			return err
		}
		s.queued(tx, id)
		s.edited(tx, job.Upload)
		return tx.exec(`UPDATE jobs SET `+retried+` WHERE id = ?`, id)
	})
}

// edit moves a job to another state, and returns the job as that leaves it.
func (s *Store) edit(ctx context.Context, id int64, move func(*transaction, Job) error) (job Job, err error) {
	err = s.writer.write(ctx, moves, func(tx *transaction) error {
		if job, err = jobIn(tx, id); err != nil {
			return err
		}
		if err := move(tx, job); err != nil {
			return err
		}
		job, err = jobIn(tx, id)
		return err
	})
	return job, err
}

func jobIn(tx *transaction, id int64) (Job, error) {
	rows, err := tx.query(selectJobs+`WHERE id = ?`, id)
	return oneJob(id, rows, err)
}

// Delete removes a job with its data, and its upload if that is left empty.
func (s *Store) Delete(ctx context.Context, id int64) error {
	return s.writer.write(ctx, frees, func(tx *transaction) error {
		job, err := jobIn(tx, id)
		if err != nil {
			return err
		}
		if err := tx.exec(`DELETE FROM jobs WHERE id = ?`, id); err != nil {
			return err
		}
		return s.deleted(tx, job.Upload, id)
	})
}

// deleted does what follows from deleting jobs of an upload.
func (s *Store) deleted(tx *transaction, upload int64, ids ...int64) error {
	s.ended(tx, ids...)
	s.edited(tx, upload)
	return tx.exec(`DELETE FROM uploads WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE upload = ?1)`, upload)
}

// CancelUpload ends an upload's queued and running jobs, and returns how many.
func (s *Store) CancelUpload(ctx context.Context, id int64) (int, error) {
	var ids []int64
	err := s.writer.write(ctx, moves, func(tx *transaction) (err error) {
		ids, err = tx.ids(`UPDATE jobs SET `+cancelled+` WHERE upload = ? AND finished_at IS NULL RETURNING id`, now(), id)
		s.ended(tx, ids...)
		return err
	})
	return len(ids), err
}

// RetryUpload retries each of an upload's jobs that can be, and returns how many.
func (s *Store) RetryUpload(ctx context.Context, id int64) (int, error) {
	var ids []int64
	err := s.writer.write(ctx, moves, func(tx *transaction) (err error) {
		ids, err = tx.ids(`UPDATE jobs INDEXED BY jobs_by_upload SET `+retried+` WHERE upload = ? AND `+retryable+` RETURNING id`, id)
		if err != nil {
			return err
		}
		s.queued(tx, ids...)
		s.edited(tx, id)
		return s.checkRoom(tx, 0)
	})
	return len(ids), err
}

// DeleteUpload removes an upload with its jobs, and returns how many there were.
// It takes a few in each commit, as a full disk has room for no more. Once it
// has begun it goes on, whatever becomes of ctx.
func (s *Store) DeleteUpload(ctx context.Context, id int64) (deleted int, err error) {
	const few = 100
	for {
		var ids []int64
		err := s.writer.write(ctx, frees, func(tx *transaction) (err error) {
			ids, err = tx.ids(`DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE upload = ? LIMIT ?) RETURNING id`, id, few)
			if err != nil {
				return err
			}
			return s.deleted(tx, id, ids...)
		})
		if err != nil && deleted > 0 {
			err = fmt.Errorf("%s had been deleted, but as to the rest, %w", english.Count(deleted, "job"), err)
		}
		if err != nil {
			return deleted, err
		}
		if deleted += len(ids); len(ids) < few {
			return deleted, nil
		}
		ctx = context.WithoutCancel(ctx)
	}
}
