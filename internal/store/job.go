package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store/sqlite"
)

const selectJobs = `SELECT id, upload, name, origin, state, lane, attempts, error,
	towers, r, g, p, extent, expected, has_output, output, outputs, traces_curve, recipe, validity, invalid_because,
	coalesce(energy, 0), initial_energy, pairs, quarter_turns, turned, tied, orientations, solve_time,
	created_at, started_at, finished_at FROM jobs `

func scanJob(rows *sql.Rows) (model.Job, error) {
	var (
		j                          model.Job
		digits                     string
		solveTime                  int64
		created, started, finished sql.NullInt64
	)
	err := rows.Scan(&j.ID, &j.Upload, &j.Name, &j.Origin, (*string)(&j.State), &j.Lane, &j.Attempts, &j.Error,
		&j.Towers, &j.R, &j.G, &j.P, &j.Extent, &j.Expected, &j.HasOutput, &j.Output, asJSON(new(&j.Outputs)), &j.TracesCurve, asJSON(&j.Recipe),
		(*string)(&j.Validity.Status), &j.Validity.Fault,
		&j.Energy, &j.InitialEnergy, &j.Pairs, &j.QuarterTurns, &j.Turned, &j.Tied, &digits, &solveTime,
		&created, &started, &finished)
	j.Orientations = decodeDigits(digits)
	j.SolveTime = time.Duration(solveTime) * time.Microsecond
	j.CreatedAt, j.StartedAt, j.FinishedAt = timeOf(created), timeOf(started), timeOf(finished)
	return j, err
}

func timeOf(micros sql.NullInt64) time.Time {
	if !micros.Valid {
		return time.Time{}
	}
	return timeAt(micros.Int64)
}

func timeAt(micros int64) time.Time { return time.UnixMicro(micros).UTC() }

func now() int64 { return time.Now().UnixMicro() }

// Job returns one job.
func (s *Store) Job(ctx context.Context, id int64) (model.Job, error) {
	return readJob(s.db.Read(ctx), id)
}

func readJob(r sqlite.Reader, id int64) (model.Job, error) {
	jobs, err := sqlite.Collect(r, scanJob, selectJobs+`WHERE id = ? AND `+notDeleted, id)
	if err != nil {
		return model.Job{}, fmt.Errorf("store: read job %d: %w", id, err)
	}
	if len(jobs) == 0 {
		return model.Job{}, model.NotFoundError{Kind: "job", ID: id}
	}
	return jobs[0], nil
}

// Instance returns a job's instance.
func (s *Store) Instance(ctx context.Context, job model.Job) (*solver.Instance, error) {
	if err := job.CheckInstance(); err != nil {
		return nil, err
	}
	blob, err := s.blob(ctx, `SELECT towers FROM instances WHERE job = ?`, job.ID)
	if err != nil {
		return nil, err
	}
	return instanceOf(blob, job.Towers, job.Constants, job.Recipe)
}

// Outcomes returns each tower's part in a job's solution.
func (s *Store) Outcomes(ctx context.Context, job model.Job) ([]solver.Outcome, error) {
	if err := job.CheckResult(); err != nil {
		return nil, err
	}
	blob, err := s.blob(ctx, `SELECT outcomes FROM results WHERE job = ?`, job.ID)
	if err != nil {
		return nil, err
	}
	return decodeOutcomes(blob, job.Towers)
}

// Curve returns the curve of a job that TracesCurve and is done.
func (s *Store) Curve(ctx context.Context, job model.Job) (*solver.Curve, error) {
	blob, err := s.blob(ctx, `SELECT curve FROM curves WHERE job = ?`, job.ID)
	if err != nil {
		return nil, err
	}
	return decodeCurve(blob, job.Towers)
}

func (s *Store) blob(ctx context.Context, query string, id int64) (blob []byte, err error) {
	switch err := s.db.Read(ctx).Row(query, id).Scan(&blob); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, model.NotFoundError{Kind: "job", ID: id}
	case err != nil:
		return nil, fmt.Errorf("store: read the data of job %d: %w", id, err)
	}
	return blob, nil
}
