package store

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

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
		created := now()
		for some := range slices.Chunk(rows, rowsAtOnce(rows)) {
			if err := cmp.Or(insertJobs(tx, uploadID, created, some), ctx.Err()); err != nil { // nobody is left to hear of the upload
				return err
			}
		}
		s.recordAdded(tx, rows)
		return nil
	})
	return uploadID, rows[0].ID, err
}
