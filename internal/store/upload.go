package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"slices"

	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

// A NewJob is an instance to queue, or the Error that makes a failed job instead.
type NewJob struct {
	Name, Origin string
	Lane         int
	Instance     *solver.Instance
	Error        string
	model.Reported
	TracesCurve bool
	Recipe      *generate.Recipe // set if it is a random field
	Validity    model.Validity

	extent    int64            // what DropTowers keeps of the instance
	constants solver.Constants // in place of the Recipe's; see LikeField
}

// Add stores an upload and its jobs, all or none. The jobs' ids are consecutive.
// It returns the upload's id and the first job's.
func (s *Store) Add(ctx context.Context, upload model.Upload, jobs []NewJob) (uploadID, firstJob int64, err error) {
	skipped, err := json.Marshal(append([]model.Skip{}, upload.Skipped...))
	if err != nil {
		return 0, 0, err
	}
	var searchedName *string // the history calls an upload of one job by the job's name
	if len(jobs) > 1 {
		searchedName = new(fold(upload.Name))
	}
	rows := make([]newRow, len(jobs))
	for i, job := range jobs {
		rows[i] = job.row()
	}
	err = s.write(ctx, sqlite.Adds, func(tx *sqlite.Tx) error {
		if err := s.checkQueueLimit(tx, len(jobs)); err != nil {
			return err
		}
		uploadID, err = tx.Insert(`INSERT INTO uploads (name, skipped, stray_answers, series, reading, folded_name) VALUES (?, ?, ?, ?, ?, ?)`,
			upload.Name, string(skipped), upload.StrayAnswers, asJSON(&upload.Series), asJSON(&upload.Reading), searchedName)
		if err != nil {
			return err
		}
		firstJob, err = s.addJobs(ctx, tx, uploadID, rows)
		return err
	})
	return uploadID, firstJob, err
}

// addJobs inserts the jobs of a new upload, and returns the id of the first.
func (s *Store) addJobs(ctx context.Context, tx *sqlite.Tx, upload int64, rows []newRow) (first int64, err error) {
	created := timeAt(now())
	jobs := make([]*model.Job, len(rows))
	var queued []jobKey
	for some := range slices.Chunk(rows, rowsAtOnce(rows)) {
		if err := cmp.Or(insertJobs(tx, upload, created.UnixMicro(), some), ctx.Err()); err != nil { // nobody is left to hear of the upload
			return 0, err
		}
	}
	for i, row := range rows {
		jobs[i], row.Upload, row.CreatedAt = row.Job, upload, created
		if row.State == model.Queued {
			queued = append(queued, jobKey{row.ID, upload, row.Lane, row.Towers})
		} else {
			row.FinishedAt = created
		}
	}
	s.record(tx, nowQueued, queued...)
	tx.OnEnd(func(committed bool) {
		if committed {
			s.recent.Put(upload, &recentJobs{jobs: jobs})
		}
		if committed && len(jobs) > 1 { // one job is quickly counted, if anybody asks
			s.summaries.Put(upload, &keptSummary{counter: model.NewCounter(jobs, created)})
		}
	})
	return jobs[0].ID, nil
}

// A newRow is a NewJob with all that can be worked out before the writer's turn.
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

// insertJobs sets the ID of each row.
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
		if row.ID = last - int64(len(rows)-1-i); !row.State.Ended() {
			instances = append(instances, []any{row.ID, row.blob})
		}
	}
	if err == nil {
		_, err = tx.InsertRows(`INSERT INTO instances (job, towers)`, instances)
	}
	return err
}
