package store

import (
	"context"
)

// Cancel ends a job that is queued or running, and returns it.
func (s *Store) Cancel(ctx context.Context, id int64) (Job, error) {
	return s.edit(ctx, id, func(tx *transaction, job Job) error {
		if job.State.Ended() {
			return StateError{job, "only a queued or running job can be cancelled"}
		}
		s.ended(tx, id)
		return tx.exec(`UPDATE jobs SET state = 'cancelled', finished_at = ? WHERE id = ?`, now(), id)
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
		return tx.exec(`UPDATE jobs
			SET state = 'queued', error = '', attempts = 0, started_at = NULL, finished_at = NULL WHERE id = ?`, id)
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
		s.ended(tx, id)
		return tx.exec(`DELETE FROM uploads WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE upload = ?1)`, job.Upload)
	})
}
