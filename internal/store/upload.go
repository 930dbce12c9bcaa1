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
		created := now()
		for i, row := range rows {
			id, err := s.addJob(tx, uploadID, row, created)
			if err := cmp.Or(err, ctx.Err()); err != nil { // nobody is left to hear of the upload
				return err
			}
			firstJob = id - int64(i)
		}
		return nil
	})
	return uploadID, firstJob, err
}

// A newRow is a NewJob with all that can be worked out before the writer's turn.
type newRow struct {
	NewJob
	foldedName string
	shape
	blob []byte
}

func (job NewJob) row() newRow {
	if job.Instance == nil {
		return newRow{job, fold(job.Name), job.dropped, []byte{}}
	}
	return newRow{job, fold(job.Name), shapeOf(job.Instance), encodeTowers(job.Instance.Towers)}
}

func (s *Store) addJob(tx *sqlite.Tx, upload int64, row newRow, created int64) (int64, error) {
	state, finished := model.Queued, (*int64)(nil)
	if row.Error != "" {
		state, finished = model.Failed, &created
	}
	id, err := tx.Insert(`INSERT INTO jobs
		(upload, name, folded_name, origin, state, lane, error, towers, r, g, p, extent,
			expected, has_output, output, outputs, traces_curve, recipe, validity, invalid_because, created_at, finished_at)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		upload, row.Name, row.foldedName, row.Origin, state, row.Lane, row.Error, row.towers, row.R, row.G, row.P, row.extent,
		row.Expected, row.HasOutput, row.Output, outputsColumn(row.Outputs), row.TracesCurve, asJSON(&row.Recipe),
		row.Validity.Status, row.Validity.Fault, created, finished)
	if err != nil || state == model.Failed {
		return id, err
	}
	s.record(tx, nowQueued, jobKey{id, upload})
	return id, tx.Exec(`INSERT INTO instances (job, towers) VALUES (?, ?)`, id, row.blob)
}

// checkQueueLimit returns ErrQueueFull unless that many more jobs may wait. It counts
// the waiting jobs only if the pending ones leave any doubt.
func (s *Store) checkQueueLimit(tx *sqlite.Tx, more int) error {
	if s.pending.atMost()+more <= model.MaxWaiting {
		return nil
	}
	waiting, err := tx.Number(`SELECT count(*) FROM jobs WHERE state = 'queued' AND ` + notDeleted)
	if int(waiting)+more > model.MaxWaiting {
		return model.ErrQueueFull
	}
	return err
}
