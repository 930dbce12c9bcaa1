package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"energygen/internal/solver"
)

// MaxAttempts is how many crashes a job may be caught in before it fails.
const MaxAttempts = 3

// A Claim says which queued jobs a worker takes, oldest first.
type Claim struct {
	Lane int
	// It takes up to Jobs jobs, and no more once they have Towers towers.
	Jobs, Towers int
	// LastAttempt takes jobs on their last attempt alone, whatever their lane.
	LastAttempt bool
}

// A Task is a job that a worker has claimed.
type Task struct {
	ID        int64
	constants solver.Constants
	towers    int
	blob      []byte
}

// Instance unpacks the task's instance. It can be called once.
func (t *Task) Instance() (*solver.Instance, error) {
	towers, err := decodeTowers(t.blob, t.towers)
	t.blob = nil
	return &solver.Instance{Constants: t.constants, Towers: towers}, err
}

// Claim marks queued jobs as running, and returns them. It counts the attempt
// now, so that even a job that kills the process has been counted.
func (s *Store) Claim(ctx context.Context, c Claim) (tasks []Task, err error) {
	from := `jobs INDEXED BY jobs_waiting JOIN instances ON job = id WHERE state = 'queued' AND lane = :lane`
	if c.LastAttempt {
		from = `jobs JOIN instances ON job = id WHERE state = 'queued' AND attempts >= :last`
	}
	err = s.write(ctx, func(ctx context.Context, tx *session) error {
		rows, err := tx.QueryContext(ctx, `SELECT id, r, g, p, jobs.towers, instances.towers FROM `+from+` ORDER BY id LIMIT :jobs`,
			sql.Named("lane", c.Lane), sql.Named("last", MaxAttempts-1), sql.Named("jobs", c.Jobs))
		if err != nil {
			return err
		}
		defer rows.Close()
		var ids []byte
		for towers := 0; towers <= c.Towers && rows.Next(); {
			var t Task
			if err := rows.Scan(&t.ID, &t.constants.R, &t.constants.G, &t.constants.P, &t.towers, &t.blob); err != nil {
				return err
			}
			tasks, towers, ids = append(tasks, t), towers+t.towers, fmt.Appendf(ids, ",%d", t.ID)
		}
		if err := errors.Join(rows.Err(), rows.Close()); err != nil || len(tasks) == 0 {
			return err
		}
		_, err = tx.ExecContext(ctx, `UPDATE jobs SET state = 'running', attempts = attempts + 1, started_at = ?
			WHERE id IN (SELECT value FROM json_each(?))`, now(), "["+string(ids[1:])+"]")
		return err
	})
	if err != nil {
		return nil, err
	}
	return tasks, nil
}

// A Result is how a task ended: with a Solution, or else with an Error.
type Result struct {
	ID       int64
	Solution *solver.Solution
	Took     time.Duration
	Error    string
}

// Finish stores results, all or none. It passes over a job that is no longer
// running: whoever cancelled or deleted it came first.
func (s *Store) Finish(ctx context.Context, results []Result) error {
	return s.write(ctx, func(ctx context.Context, tx *session) error {
		for _, r := range results {
			sol, state, energy := new(solver.Solution), Failed, (*int64)(nil)
			if r.Solution != nil {
				sol, state, energy = r.Solution, Done, &r.Solution.Energy
			}
			changed, err := affected(tx.ExecContext(ctx, `UPDATE jobs SET state = ?, error = ?, energy = ?, initial_energy = ?, pairs = ?,
				quarter_turns = ?, turned = ?, tied = ?, orientations = ?, solve_time = ?, finished_at = ?
				WHERE id = ? AND state = 'running'`,
				state, r.Error, energy, sol.InitialEnergy, sol.Pairs,
				sol.QuarterTurns, sol.Turned, sol.Tied, encodeDigits(sol.Towers), r.Took.Microseconds(), now(), r.ID))
			if changed > 0 && state == Done {
				_, err = tx.ExecContext(ctx, `INSERT INTO results (job, outcomes) VALUES (?, ?)`, r.ID, encodeOutcomes(sol.Towers))
			}
			if err != nil {
				return fmt.Errorf("finish job %d: %w", r.ID, err)
			}
		}
		return nil
	})
}

func affected(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

// Recover deals with the jobs that a crash left running: it queues them again,
// or fails those that have used up their attempts. It returns how many of each.
func (s *Store) Recover(ctx context.Context) (queued, failed int64, err error) {
	reason := fmt.Sprintf("the server crashed or was killed %d times while this job was running; it may need more memory than there is", MaxAttempts)
	err = s.write(ctx, func(ctx context.Context, tx *session) error {
		failed, err = affected(tx.ExecContext(ctx, `UPDATE jobs SET state = 'failed', error = ?, finished_at = ?
			WHERE state = 'running' AND attempts >= ?`, reason, now(), MaxAttempts))
		if err == nil {
			queued, err = affected(tx.ExecContext(ctx, `UPDATE jobs SET state = 'queued', started_at = NULL WHERE state = 'running'`))
		}
		return err
	})
	return queued, failed, err
}

// HandBack queues the running jobs again, as if they had not been started.
func (s *Store) HandBack(ctx context.Context) error {
	return s.write(ctx, func(ctx context.Context, tx *session) error {
		_, err := tx.ExecContext(ctx, `UPDATE jobs SET state = 'queued', started_at = NULL, attempts = attempts - 1 WHERE state = 'running'`)
		return err
	})
}

// Ahead returns how many queued jobs will start before this one in its lane.
func (s *Store) Ahead(ctx context.Context, job Job) (ahead int, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT count(*) FROM jobs INDEXED BY jobs_waiting
		WHERE state = 'queued' AND lane = ? AND id < ?`, job.Lane, job.ID).Scan(&ahead)
	return ahead, err
}
