package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// A keptSummary spares counting an upload's jobs for every page that shows it. They
// are counted once: as they are added, or else when somebody first asks. From then on
// each job that a worker ends is counted as it ends. Any other change drops the
// keptSummary, so that the next to ask counts afresh.
type keptSummary struct {
	loading sync.Mutex // held by the one caller who reads the database
	upload  model.Upload
	edition int

	mu      sync.Mutex // never held during a query, since the writer takes it
	counter *model.Counter
	early   []ending // of jobs that ended while there was no counter yet
}

// An ending is how a worker has ended a job.
type ending struct {
	job    int64
	state  model.State
	energy int64
}

// Upload returns an upload's summary.
func (s *Store) Upload(ctx context.Context, id int64) (model.Summary, error) {
	s.recent.Delete(id)
	kept := s.summaries.GetOrPut(id, new(keptSummary))
	if err := kept.load(s.db.Read(ctx), id); err != nil {
		if !errors.Is(err, sql.ErrNoRows) {
			return model.Summary{}, fmt.Errorf("store: read upload %d: %w", id, err)
		}
		s.summaries.Delete(id)
		return model.Summary{}, model.NotFoundError{Kind: "upload", ID: id}
	}
	kept.mu.Lock()
	defer kept.mu.Unlock()
	summary := kept.counter.Summary()
	summary.Upload, summary.Edition = kept.upload, kept.edition
	return summary, nil
}

// load reads whatever is not yet kept.
func (k *keptSummary) load(r sqlite.Reader, id int64) error {
	k.loading.Lock()
	defer k.loading.Unlock()
	if k.upload.ID == 0 {
		upload := model.Upload{ID: id}
		var skipped []byte
		err := r.Row(`SELECT name, skipped, stray_answers, series, reading, edition FROM uploads WHERE id = ? AND `+uploadNotDeleted, id).
			Scan(&upload.Name, &skipped, &upload.StrayAnswers, asJSON(&upload.Series), asJSON(&upload.Reading), &k.edition)
		if err := cmp.Or(err, json.Unmarshal(skipped, &upload.Skipped)); err != nil {
			return err
		}
		k.upload = upload
	}
	if k.counter != nil {
		return nil
	}
	jobs, err := sqlite.Collect(r, scanCounted, `SELECT id, name, state, towers, traces_curve, validity, coalesce(energy, 0),
		expected, has_output, output, outputs FROM jobs WHERE upload = ? AND `+notDeleted+` ORDER BY id`, id)
	if len(jobs) == 0 {
		return cmp.Or(err, sql.ErrNoRows)
	}
	counter := model.NewCounter(jobs, time.Now())

	k.mu.Lock()
	defer k.mu.Unlock()
	for _, e := range k.early { // the query may have seen some of these already, which End allows for
		counter.End(e.job, e.state, e.energy, time.Now())
	}
	k.counter, k.early = counter, nil
	return nil
}

// scanCounted reads as much of a job as a model.Counter looks at.
func scanCounted(rows *sql.Rows) (*model.Job, error) {
	j := new(model.Job)
	err := rows.Scan(&j.ID, &j.Name, (*string)(&j.State), &j.Towers, &j.TracesCurve, (*string)(&j.Validity.Status), &j.Energy,
		&j.Expected, &j.HasOutput, &j.Output, asJSON(new(&j.Outputs)))
	return j, err
}

// countEnding follows the commit of a job's result.
func (s *Store) countEnding(upload int64, e ending) {
	kept, ok := s.summaries.Get(upload)
	if !ok {
		return
	}
	kept.mu.Lock()
	defer kept.mu.Unlock()
	if kept.counter == nil {
		kept.early = append(kept.early, e)
	} else {
		kept.counter.End(e.job, e.state, e.energy, time.Now())
	}
}
