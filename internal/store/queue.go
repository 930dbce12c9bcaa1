package store

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

// A Batch says how many of a lane's queued jobs a worker takes.
type Batch struct {
	Lane int
	// It takes up to Jobs jobs with up to Towers towers in all, or else one larger job.
	Jobs, Towers int
}

// A Task is a job that a worker has claimed.
type Task struct {
	ID          int64
	Towers      int
	TracesCurve bool
	// Wanted ends if the job is cancelled or deleted.
	Wanted context.Context

	constants solver.Constants
	blob      []byte
	recipe    *generate.Recipe
}

// Instance unpacks the task's instance. It can be called once.
func (t *Task) Instance() (*solver.Instance, error) {
	blob := t.blob
	t.blob = nil
	return instanceOf(blob, t.Towers, t.constants, t.recipe)
}

// Claim marks the jobs whose turn has come as running, and returns them. It counts
// the attempt now, so that even a job that kills the process has been counted. It
// also reports whether more jobs are waiting in the lane.
//
// The commit is not synced. If the power fails, the jobs are just queued as before.
func (s *Store) Claim(ctx context.Context, b Batch) (tasks []Task, more bool, err error) {
	if !s.pending.hasQueued(b.Lane) {
		return nil, false, nil
	}
	err = s.write(ctx, sqlite.UpdatesUnsynced, func(tx *sqlite.Tx) (err error) {
		ids, _ := split(s.pending.take(tx, b))
		tasks, err = s.start(tx, ids)
		return err
	})
	if err != nil {
		return nil, false, err
	}
	return tasks, s.pending.hasQueued(b.Lane), nil
}

const (
	selectTasks = `SELECT jobs.id, traces_curve, r, g, p, jobs.towers, instances.towers, recipe
		FROM json_each(?) CROSS JOIN jobs ON jobs.id = value CROSS JOIN instances ON job = jobs.id
		WHERE state = 'queued' AND ` + notDeleted
	// Each job starts a microsecond after the one before, so that a restart finds their order.
	startTasks = `UPDATE jobs SET state = 'running', attempts = attempts + 1, started_at = ? + key
		FROM json_each(?) WHERE jobs.id = value`
)

// start marks jobs as running, and returns them in the order given. It passes over
// one that an earlier part of the transaction has cancelled or deleted.
func (s *Store) start(tx *sqlite.Tx, ids []int64) ([]Task, error) {
	tasks, err := sqlite.Collect(tx.Reader, scanTask, selectTasks, list(ids))
	if err != nil || len(tasks) == 0 {
		return nil, err
	}
	started, at := make([]int64, len(tasks)), now()
	for i, task := range tasks {
		started[i] = task.ID
	}
	s.recordStarted(tx, tasks, at)
	return tasks, tx.Exec(startTasks, at, list(started))
}

func scanTask(rows *sql.Rows) (t Task, err error) {
	err = rows.Scan(&t.ID, &t.TracesCurve, &t.constants.R, &t.constants.G, &t.constants.P, &t.Towers, &t.blob, asJSON(&t.recipe))
	return t, err
}

// A Result is how a task ended: with a Solution, or else with an Error.
type Result struct {
	ID       int64
	Solution *solver.Solution
	Curve    *solver.Curve // with a Solution, if the task TracesCurve
	Error    string
	Took     time.Duration
	Extent   int64 // of the instance, which may not have been known when it was submitted
}

// Finish stores results, all or none. It passes over a job that is no longer
// running: whoever cancelled or deleted it came first.
func (s *Store) Finish(ctx context.Context, results []Result) error {
	effect, rows := sqlite.Updates, make([]resultRow, len(results))
	for i, r := range results {
		if rows[i] = r.row(); r.Solution != nil {
			effect = sqlite.Adds
		}
	}
	return s.write(ctx, effect, func(tx *sqlite.Tx) error {
		for _, row := range rows {
			if err := s.finish(tx, row); err != nil {
				return fmt.Errorf("finish job %d: %w", row.ID, err)
			}
		}
		return nil
	})
}

// outputAgainst is model.Reported.Against in SQL. Its argument is the optimum.
const outputAgainst = `iif(outputs IS NOT NULL AND output = ?, (SELECT value FROM json_each(outputs) ORDER BY value IS output, key LIMIT 1), output)`

func (s *Store) finish(tx *sqlite.Tx, r resultRow) error {
	at := now()
	changed, err := tx.Update(`UPDATE jobs SET state = ?, error = ?, energy = ?, initial_energy = ?, pairs = ?, quarter_turns = ?,
		turned = ?, tied = ?, orientations = ?, solve_time = ?, extent = max(extent, ?), finished_at = max(started_at, ?),
		output = `+outputAgainst+` WHERE id = ? AND state = 'running'`,
		string(r.state), r.Error, r.energy, r.InitialEnergy, r.Pairs, r.QuarterTurns,
		r.Turned, r.Tied, r.digits, r.Took.Microseconds(), r.Extent, at, r.energy, r.ID)
	if changed == 0 {
		return err
	}
	s.recordFinished(tx, r, at)
	if r.outcomes != nil {
		err = tx.Exec(`INSERT INTO results (job, outcomes) VALUES (?, ?)`, r.ID, r.outcomes)
	}
	if r.curve != nil && err == nil {
		err = tx.Exec(`INSERT INTO curves (job, curve) VALUES (?, ?)`, r.ID, r.curve)
	}
	return err
}
