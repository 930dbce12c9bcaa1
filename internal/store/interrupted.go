package store

import (
	"context"
	"fmt"

	"energygen/internal/store/sqlite"
)

// This file has the ways in which a running job goes back to the queue.

// MaxAttempts is how many crashes a job may be caught in before it fails.
const MaxAttempts = 3

// Recover deals with the jobs that a crash left running: it queues them again,
// or fails those that have used up their attempts. It returns how many of each.
// It is for a start, before anybody uses the queue.
func (s *Store) Recover(ctx context.Context) (queued, failed int, err error) {
	reason := fmt.Sprintf("the server crashed or was killed %d times while this job was running; it may need more memory than there is", MaxAttempts)
	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		failed, err = s.changeJobs(tx, nowOver, `UPDATE jobs SET state = 'failed', error = ?, finished_at = ?
			WHERE state = 'running' AND attempts >= ?`, reason, now(), MaxAttempts)
		if err == nil {
			queued, err = s.changeJobs(tx, nowQueued, `UPDATE jobs SET state = 'queued', started_at = NULL WHERE state = 'running'`)
		}
		return err
	})
	if err == nil && queued > 0 { // their turns came to nothing, so their uploads get their old places back
		err = s.pending.load(s.db.Read(ctx))
	}
	return queued, failed, err
}

// ClaimLastAttempt is Claim for the oldest job that is on its last attempt, whatever
// its lane and its turn. It returns that one task, or none.
func (s *Store) ClaimLastAttempt(ctx context.Context) (tasks []Task, err error) {
	err = s.write(ctx, sqlite.UpdatesUnsynced, func(tx *sqlite.Tx) error {
		ids, err := tx.Numbers(`SELECT id FROM jobs WHERE state = 'queued' AND attempts >= ? AND `+notDeleted+` ORDER BY id LIMIT 1`, MaxAttempts-1)
		if err == nil && len(ids) > 0 {
			tasks, err = s.start(tx, ids)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return tasks, nil
}

const notStarted = `state = 'queued', started_at = NULL, attempts = attempts - 1`

// HandBack queues the running jobs again, as if they had not been started.
func (s *Store) HandBack(ctx context.Context) error {
	if n, err := s.db.Read(ctx).Number(`SELECT count(*) FROM jobs WHERE state = 'running'`); n == 0 {
		return err // without asking for a lock that another program may hold
	}
	return s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		_, err := s.changeJobs(tx, nowQueued, `UPDATE jobs SET `+notStarted+` WHERE state = 'running'`)
		return err
	})
}

// Move queues a running job in another lane, as if it had not been started.
func (s *Store) Move(ctx context.Context, id int64, lane int) error {
	return s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		_, err := s.changeJobs(tx, nowQueued, `UPDATE jobs SET `+notStarted+`, lane = ? WHERE id = ? AND state = 'running'`, lane, id)
		return err
	})
}
