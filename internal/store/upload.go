package store

import (
	"cmp"
	"context"
	"encoding/json"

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

	dropped shape // what DropTowers keeps of the instance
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
	created := now()
	var queued []jobKey
	for i, row := range rows {
		id, err := addJob(tx, upload, row, created)
		if err := cmp.Or(err, ctx.Err()); err != nil { // nobody is left to hear of the upload
			return 0, err
		}
		if first = id - int64(i); row.state == model.Queued {
			queued = append(queued, jobKey{id, upload, row.Lane, row.towers})
		}
	}
	s.record(tx, nowQueued, queued...)
	tx.OnEnd(func(committed bool) {
		if committed && len(rows) > 1 { // one job is quickly counted, if anybody asks
			s.keepSummary(upload, first, rows)
		}
	})
	return first, nil
}

// A newRow is a NewJob with all that can be worked out before the writer's turn.
type newRow struct {
	NewJob
	state      model.State
	foldedName string
	shape
	blob []byte
}

func (job NewJob) row() newRow {
	row := newRow{job, model.Queued, fold(job.Name), job.dropped, []byte{}}
	if job.Error != "" {
		row.state = model.Failed
	}
	if job.Instance != nil {
		row.shape, row.blob = shapeOf(job.Instance), encodeTowers(job.Instance.Towers)
	}
	return row
}

func addJob(tx *sqlite.Tx, upload int64, row newRow, created int64) (int64, error) {
	var finished *int64
	if row.state == model.Failed {
		finished = &created
	}
	id, err := tx.Insert(`INSERT INTO jobs
		(upload, name, folded_name, origin, state, lane, error, towers, r, g, p, extent,
			expected, has_output, output, outputs, traces_curve, recipe, validity, invalid_because, created_at, finished_at)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		upload, row.Name, row.foldedName, row.Origin, string(row.state), row.Lane, row.Error, row.towers, row.R, row.G, row.P, row.extent,
		row.Expected, row.HasOutput, row.Output, outputsColumn(row.Outputs), row.TracesCurve, asJSON(&row.Recipe),
		row.Validity.Status, row.Validity.Fault, created, finished)
	if err != nil || row.state == model.Failed {
		return id, err
	}
	return id, tx.Exec(`INSERT INTO instances (job, towers) VALUES (?, ?)`, id, row.blob)
}
