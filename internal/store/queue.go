package store

import (
	"context"
	"fmt"
	"time"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

// MaxAttempts is how many crashes a job may be caught in before it fails.
const MaxAttempts = 3

// A Batch says which queued jobs a worker takes, oldest first.
type Batch struct {
	Lane int
	// It takes up to Jobs jobs, and no more once they have Towers towers.
	Jobs, Towers int
	// LastAttempt takes jobs on their last attempt alone, whatever their lane.
	LastAttempt bool
}

// A Task is a job that a worker has claimed.
type Task struct {
	ID          int64
	TracesCurve bool
	// Wanted ends if the job is cancelled or deleted.
	Wanted context.Context

	constants solver.Constants
	towers    int
	blob      []byte
	recipe    *generate.Recipe
}

// Instance unpacks the task's instance. It can be called once.
func (t *Task) Instance() (*solver.Instance, error) {
	blob := t.blob
	t.blob = nil
	return instanceOf(blob, t.towers, t.constants, t.recipe)
}

// Claim marks queued jobs as running, and returns them. It counts the attempt
// now, so that even a job that kills the process has been counted. It also
// reports whether it stopped at one of its bounds, and so may have left jobs.
//
// The commit is not synced. If the power fails, the jobs are just queued as before.
func (s *Store) Claim(ctx context.Context, b Batch) (tasks []Task, more bool, err error) {
	err = s.write(ctx, sqlite.UpdatesUnsynced, func(tx *sqlite.Tx) error {
		if tasks, more, err = oldest(tx, b); err != nil || len(tasks) == 0 {
			return err
		}
		ids := make([]int64, len(tasks))
		for i, t := range tasks {
			ids[i] = t.ID
		}
		tx.OnEnd(func(committed bool) {
			if committed {
				s.pending.add(ids...) // in case another program queued them
				for i, id := range ids {
					tasks[i].Wanted, _ = s.Pending(id)
				}
			}
		})
		return tx.Exec(`UPDATE jobs SET state = 'running', attempts = attempts + 1, started_at = ? WHERE id IN `+listed, now(), list(ids))
	})
	if err != nil {
		return nil, false, err
	}
	return tasks, more, nil
}

func oldest(tx *sqlite.Tx, b Batch) (tasks []Task, more bool, err error) {
	from, which := `jobs INDEXED BY jobs_waiting JOIN instances ON job = id WHERE state = 'queued' AND lane = ?`, b.Lane
	if b.LastAttempt {
		from, which = `jobs JOIN instances ON job = id WHERE state = 'queued' AND attempts >= ?`, MaxAttempts-1
	}
	rows, err := tx.Query(`SELECT id, traces_curve, r, g, p, jobs.towers, instances.towers, recipe FROM `+from+` AND `+notDeleted+` ORDER BY id`, which)
	if err != nil {
		return nil, false, err
	}
	defer rows.Close()
	for towers := 0; !more && rows.Next(); more = len(tasks) == b.Jobs || towers > b.Towers {
		var t Task
		if err := rows.Scan(&t.ID, &t.TracesCurve, &t.constants.R, &t.constants.G, &t.constants.P, &t.towers, &t.blob, asJSON(&t.recipe)); err != nil {
			return nil, false, err
		}
		tasks, towers = append(tasks, t), towers+t.towers
	}
	return tasks, more, rows.Err()
}

// A Result is how a task ended: with a Solution, or else with an Error.
type Result struct {
	ID       int64
	Solution *solver.Solution
	Curve    *solver.Curve // beside the solution, if the task TracesCurve
	Took     time.Duration
	Error    string
}

// Finish stores results, all or none. It passes over a job that is no longer
// running: whoever cancelled or deleted it came first.
func (s *Store) Finish(ctx context.Context, results []Result) error {
	effect, encoded := sqlite.Updates, make([]resultBlobs, len(results))
	for i, r := range results {
		if r.Solution != nil {
			effect, encoded[i].outcomes = sqlite.Adds, encodeOutcomes(r.Solution.Towers)
		}
		if r.Curve != nil {
			encoded[i].curve = encodeCurve(r.Curve)
		}
	}
	return s.write(ctx, effect, func(tx *sqlite.Tx) error {
		for i, r := range results {
			if err := s.finish(tx, r, encoded[i]); err != nil {
				return fmt.Errorf("finish job %d: %w", r.ID, err)
			}
		}
		return nil
	})
}

// resultBlobs are encoded before the writer's turn.
type resultBlobs struct{ outcomes, curve []byte }

func (s *Store) finish(tx *sqlite.Tx, r Result, blobs resultBlobs) error {
	sol, state, energy := new(solver.Solution), model.Failed, (*int64)(nil)
	if r.Solution != nil {
		sol, state, energy = r.Solution, model.Done, &r.Solution.Energy
	}
	changed, err := tx.Update(`UPDATE jobs SET state = ?, error = ?, energy = ?, initial_energy = ?, pairs = ?,
		quarter_turns = ?, turned = ?, tied = ?, orientations = ?, solve_time = ?, finished_at = ?
		WHERE id = ? AND state = 'running'`,
		state, r.Error, energy, sol.InitialEnergy, sol.Pairs,
		sol.QuarterTurns, sol.Turned, sol.Tied, encodeDigits(sol.Towers), r.Took.Microseconds(), now(), r.ID)
	if changed == 0 {
		return err
	}
	tx.OnEnd(func(committed bool) { // changeJobs would cost a small job too much
		if committed {
			s.pending.remove(r.ID)
		}
	})
	if blobs.outcomes != nil {
		err = tx.Exec(`INSERT INTO results (job, outcomes) VALUES (?, ?)`, r.ID, blobs.outcomes)
	}
	if blobs.curve != nil && err == nil {
		err = tx.Exec(`INSERT INTO curves (job, curve) VALUES (?, ?)`, r.ID, blobs.curve)
	}
	return err
}

// Recover deals with the jobs that a crash left running: it queues them again,
// or fails those that have used up their attempts. It returns how many of each.
func (s *Store) Recover(ctx context.Context) (queued, failed int64, err error) {
	reason := fmt.Sprintf("the server crashed or was killed %d times while this job was running; it may need more memory than there is", MaxAttempts)
	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		ended, err := s.changeJobs(tx, nowOver, `UPDATE jobs SET state = 'failed', error = ?, finished_at = ?
			WHERE state = 'running' AND attempts >= ?`, reason, now(), MaxAttempts)
		if err != nil {
			return err
		}
		failed = int64(ended)
		queued, err = tx.Update(`UPDATE jobs SET state = 'queued', started_at = NULL WHERE state = 'running'`)
		return err
	})
	return queued, failed, err
}

const notStarted = `state = 'queued', started_at = NULL, attempts = attempts - 1`

// HandBack queues the running jobs again, as if they had not been started.
func (s *Store) HandBack(ctx context.Context) error {
	if n, err := s.db.Read(ctx).Number(`SELECT count(*) FROM jobs WHERE state = 'running'`); n == 0 {
		return err // without asking for a lock that another program may hold
	}
	return s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		return tx.Exec(`UPDATE jobs SET ` + notStarted + ` WHERE state = 'running'`)
	})
}

// Move queues a running job in another lane, as if it had not been started.
func (s *Store) Move(ctx context.Context, id int64, lane int) error {
	return s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		return tx.Exec(`UPDATE jobs SET `+notStarted+`, lane = ? WHERE id = ? AND state = 'running'`, lane, id)
	})
}

// Ahead returns how many queued jobs will start before this one in its lane.
func (s *Store) Ahead(ctx context.Context, job model.Job) (ahead int, err error) {
	err = s.db.Read(ctx).Row(`SELECT count(*) FROM jobs INDEXED BY jobs_waiting
		WHERE state = 'queued' AND lane = ? AND id < ? AND `+notDeleted, job.Lane, job.ID).Scan(&ahead)
	return ahead, err
}
