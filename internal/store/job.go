package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"energygen/internal/format"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

// A State is where a job stands. docs/queue.md draws the moves between them.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// States lists them all.
var States = []State{Queued, Running, Done, Failed, Cancelled}

// Ended reports whether a job in this state stays so until someone acts on it.
func (s State) Ended() bool { return s != Queued && s != Running }

// A Verdict compares a job's energy with a number that came with it.
type Verdict string

// The verdicts. A job that is not done, or came with no number, has none.
const (
	Match    Verdict = "match"
	Mismatch Verdict = "mismatch"
)

// A Job is an instance's place in the queue and the history, without its towers.
type Job struct {
	ID, Upload int64
	Name       string
	Origin     string // if it solves another job's towers again, what the first such job was called
	State      State
	Lane       int
	Attempts   int    // times started, less those handed back at a shutdown
	Error      string // why it failed

	Towers int // 0 if its file could not be read
	solver.Constants
	Extent int64 // as in solver.Instance
	Claims
	TracesCurve bool             // it stores its curve with its solution
	Recipe      *generate.Recipe // set if it was made as a random field
	Validity    format.Validity  // of its file, if it had one

	// These are set once it is done.
	solver.Totals
	Orientations []solver.Orientation // the optimum, if the job is of contest size
	SolveTime    time.Duration

	CreatedAt, StartedAt, FinishedAt time.Time // zero until then
}

// Claims are the numbers that came with an instance, to compare with its optimum.
type Claims struct {
	Expected *int64 // its answer
	Outputs  Outputs

	// One of the Outputs stands for all where a job has room for only one, as in the
	// CSV. It is one that disagrees with the answer, if any does.
	HasOutput bool
	Output    *int64
}

// Verdict returns the verdict on the job's Expected, or "".
func (j Job) Verdict() Verdict { return j.verdictOn(j.Expected != nil, j.Expected) }

// OutputVerdict returns the verdict on the job's Output, or "".
func (j Job) OutputVerdict() Verdict { return j.verdictOn(j.HasOutput, j.Output) }

func (j Job) verdictOn(given bool, value *int64) Verdict {
	switch {
	case j.State != Done || !given:
		return ""
	case value != nil && *value == j.Energy:
		return Match
	default:
		return Mismatch
	}
}

// HasInstance reports whether the job's file could be read.
func (j Job) HasInstance() bool { return j.Towers > 0 }

// BeyondContest lists the limits of the original contest that the job passes.
func (j Job) BeyondContest() []string { return j.Constants.BeyondContest(j.Towers, j.Extent) }

const selectJobs = `SELECT id, upload, name, origin, state, lane, attempts, error,
	towers, r, g, p, extent, expected, has_output, output, outputs, traces_curve, recipe, validity, invalid_because,
	coalesce(energy, 0), initial_energy, pairs, quarter_turns, turned, tied, orientations, solve_time,
	created_at, started_at, finished_at FROM jobs `

func scanJob(rows *sql.Rows) (Job, error) {
	var (
		j                          Job
		digits                     string
		solveTime                  int64
		created, started, finished sql.NullInt64
	)
	err := rows.Scan(&j.ID, &j.Upload, &j.Name, &j.Origin, (*string)(&j.State), &j.Lane, &j.Attempts, &j.Error,
		&j.Towers, &j.R, &j.G, &j.P, &j.Extent, &j.Expected, &j.HasOutput, &j.Output, &j.Outputs, &j.TracesCurve, asJSON(&j.Recipe),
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
	return time.UnixMicro(micros.Int64).UTC()
}

func now() int64 { return time.Now().UnixMicro() }

// Job returns one job.
func (s *Store) Job(ctx context.Context, id int64) (Job, error) {
	return readJob(s.db.Read(ctx), id)
}

func readJob(r sqlite.Reader, id int64) (Job, error) {
	jobs, err := sqlite.Collect(r, scanJob, selectJobs+`WHERE id = ? AND `+notDeleted, id)
	if err != nil {
		return Job{}, fmt.Errorf("store: read job %d: %w", id, err)
	}
	if len(jobs) == 0 {
		return Job{}, NotFoundError{"job", id}
	}
	return jobs[0], nil
}

// Instance returns a job's instance.
func (s *Store) Instance(ctx context.Context, job Job) (*solver.Instance, error) {
	if err := job.CheckInstance(); err != nil {
		return nil, err
	}
	blob, err := s.blob(ctx, `SELECT towers FROM instances WHERE job = ?`, job.ID)
	if err != nil {
		return nil, err
	}
	return instanceOf(blob, job.Towers, job.Constants, job.Recipe)
}

const unreadable = "its file could not be read, so it has no towers; correct the file and submit it again"

// Outcomes returns each tower's part in a job's solution.
func (s *Store) Outcomes(ctx context.Context, job Job) ([]solver.Outcome, error) {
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
func (s *Store) Curve(ctx context.Context, job Job) (*solver.Curve, error) {
	blob, err := s.blob(ctx, `SELECT curve FROM curves WHERE job = ?`, job.ID)
	if err != nil {
		return nil, err
	}
	return decodeCurve(blob, job.Towers)
}

func (s *Store) blob(ctx context.Context, query string, id int64) (blob []byte, err error) {
	switch err := s.db.Read(ctx).Row(query, id).Scan(&blob); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, NotFoundError{"job", id}
	case err != nil:
		return nil, fmt.Errorf("store: read the data of job %d: %w", id, err)
	}
	return blob, nil
}
