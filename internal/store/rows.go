package store

import (
	"database/sql"
	"slices"

	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store/sqlite"
)

// Only one goroutine writes at a time, so jobs and results become rows before their turn.

// A newRow is a NewJob ready to store.
type newRow struct {
	*model.Job
	foldedName string
	blob       []byte
}

func (job NewJob) row() newRow {
	row := newRow{foldedName: fold(job.Name), blob: []byte{}, Job: &model.Job{
		Name: job.Name, Origin: job.Origin, State: model.Queued, Lane: job.Lane, Error: job.Error,
		Reported: job.Reported, TracesCurve: job.TracesCurve, Recipe: job.Recipe, Validity: job.Validity,
	}}
	switch in := job.Instance; {
	case job.Error != "":
		row.State = model.Failed
	case in != nil:
		row.Towers, row.Constants, row.Extent, row.blob = len(in.Towers), in.Constants, in.Extent(), encodeTowers(in.Towers)
	default:
		row.Towers, row.Constants, row.Extent = job.Recipe.Towers, job.Recipe.Constants().With(job.constants), job.extent
	}
	return row
}

// rowsAtOnce returns how many jobs share an INSERT. Sharing spares a third of the time of a
// small job, but SQLite holds a copy of all the towers in the statement.
func rowsAtOnce(rows []newRow) int {
	if slices.ContainsFunc(rows, func(row newRow) bool { return len(row.blob) > memory.Small/16 }) {
		return 1
	}
	return 16
}

// insertJobs fills in the ID, the upload and the times of each row.
func insertJobs(tx *sqlite.Tx, upload, created int64, rows []newRow) error {
	var jobs, instances [][]any
	for _, row := range rows {
		jobs = append(jobs, []any{
			upload, row.Name, row.foldedName, row.Origin, string(row.State), row.Lane, row.Error, row.Towers, row.R, row.G, row.P, row.Extent,
			row.Expected, row.HasOutput, row.Output, outputsColumn(row.Outputs), row.TracesCurve, asJSON(&row.Recipe),
			string(row.Validity.Status), row.Validity.Fault, created, sql.NullInt64{Int64: created, Valid: row.State.Ended()},
		})
	}
	last, err := tx.InsertRows(`INSERT INTO jobs
		(upload, name, folded_name, origin, state, lane, error, towers, r, g, p, extent,
			expected, has_output, output, outputs, traces_curve, recipe, validity, invalid_because, created_at, finished_at)`, jobs)
	for i, row := range rows {
		row.ID, row.Upload, row.CreatedAt = last-int64(len(rows)-1-i), upload, timeAt(created)
		if row.State.Ended() {
			row.FinishedAt = row.CreatedAt
		} else {
			instances = append(instances, []any{row.ID, row.blob})
		}
	}
	if err == nil {
		_, err = tx.InsertRows(`INSERT INTO instances (job, towers)`, instances)
	}
	return err
}

// A resultRow is a Result ready to store.
type resultRow struct {
	Result
	solver.Totals
	state           model.State
	energy          *int64
	digits          string
	outcomes, curve []byte
}

func (r Result) row() resultRow {
	row := resultRow{Result: r, state: model.Failed}
	if sol := r.Solution; sol != nil {
		row.state, row.Totals, row.energy = model.Done, sol.Totals, &sol.Energy
		row.digits, row.outcomes = encodeDigits(sol.Towers), encodeOutcomes(sol.Towers)
	}
	if r.Curve != nil {
		row.curve = encodeCurve(r.Curve)
	}
	return row
}
