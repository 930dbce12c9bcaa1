package store

import (
	"context"
)

// Cancel ends a job that is queued or running, and returns it.
func (s *Store) Cancel(ctx context.Context, id int64) (Job, error) {
	return s.change(ctx, id, func(ctx context.Context, tx *session, job Job) error {
		if job.State.Ended() {
			return StateError{job, "only a queued or running job can be cancelled"}
		}
		_, err := tx.ExecContext(ctx, `UPDATE jobs SET state = 'cancelled', finished_at = ? WHERE id = ?`, now(), id)
		return err
	})
}

// Retry queues a failed or cancelled job again, with fresh attempts, and returns it.
func (s *Store) Retry(ctx context.Context, id int64) (Job, error) {
	return s.change(ctx, id, func(ctx context.Context, tx *session, job Job) error {
		switch {
		case job.State != Failed && job.State != Cancelled:
			return StateError{job, "only a failed or cancelled job can be retried"}
		case !job.HasInstance():
			return StateError{job, unreadable}
		}
		if err := checkRoom(ctx, tx, 1); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `UPDATE jobs
			SET state = 'queued', error = '', attempts = 0, started_at = NULL, finished_at = NULL WHERE id = ?`, id)
		return err
	})
}

// change applies an edit to a job, and returns the job as that leaves it.
func (s *Store) change(ctx context.Context, id int64, edit func(context.Context, *session, Job) error) (job Job, err error) {
	err = s.write(ctx, func(ctx context.Context, tx *session) error {
		if job, err = jobIn(ctx, tx, id); err != nil {
			return err
		}
		if err := edit(ctx, tx, job); err != nil {
			return err
		}
		job, err = jobIn(ctx, tx, id)
		return err
	})
	return job, err
}

func jobIn(ctx context.Context, tx *session, id int64) (Job, error) {
	rows, err := tx.QueryContext(ctx, selectJobs+`WHERE id = ?`, id)
	return oneJob(id, rows, err)
}

// Delete removes a job with its data, and its upload if that is left empty.
func (s *Store) Delete(ctx context.Context, id int64) error {
	return s.write(ctx, func(ctx context.Context, tx *session) error {
		job, err := jobIn(ctx, tx, id)
		if err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `DELETE FROM jobs WHERE id = ?`, id); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `DELETE FROM uploads WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE upload = ?1)`, job.Upload)
		return err
	})
}
