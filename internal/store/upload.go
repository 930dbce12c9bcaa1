package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// MaxWaiting is the most jobs that may be queued at once.
const MaxWaiting = 100_000

// ErrQueueFull means that more jobs would be waiting than MaxWaiting allows.
var ErrQueueFull = errors.New("more than " + english.Count(MaxWaiting, "job") + " would be waiting, which is the limit; try again when some have run")

// An Upload is the jobs that were submitted together.
type Upload struct {
	ID      int64
	Name    string
	Skipped []Skip
}

// A Skip is a file of an upload that did not become a job.
type Skip struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// A NewJob is an instance to queue, or the Error that makes a failed job instead.
type NewJob struct {
	Name     string
	Lane     int
	Instance *solver.Instance
	Error    string
	Expected *int64
}

// Add stores an upload and its jobs, all or none. The jobs' ids are consecutive.
// It returns the upload's id and the first job's.
func (s *Store) Add(ctx context.Context, upload Upload, jobs []NewJob) (uploadID, firstJob int64, err error) {
	skipped, err := json.Marshal(append([]Skip{}, upload.Skipped...))
	if err != nil {
		return 0, 0, err
	}
	s.adding.Lock()
	defer s.adding.Unlock()
	abandoned := ctx.Err
	err = s.write(ctx, func(ctx context.Context, tx *session) error {
		if err := checkRoom(ctx, tx, len(jobs)); err != nil {
			return err
		}
		uploadID, err = insertedID(tx.ExecContext(ctx, `INSERT INTO uploads (name, skipped) VALUES (?, ?)`, upload.Name, string(skipped)))
		if err != nil {
			return err
		}
		firstJob, err = addJobs(ctx, tx, uploadID, jobs, abandoned)
		return err
	})
	return uploadID, firstJob, err
}

func addJobs(ctx context.Context, tx *session, upload int64, jobs []NewJob, abandoned func() error) (first int64, err error) {
	created := now()
	for i, job := range jobs {
		in, state, finished := job.Instance, Queued, (*int64)(nil)
		if in == nil {
			in, state, finished = new(solver.Instance), Failed, &created
		}
		id, err := insertedID(tx.ExecContext(ctx, `INSERT INTO jobs
			(upload, name, folded_name, state, lane, error, towers, r, g, p, extent, expected, created_at, finished_at)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			upload, job.Name, strings.ToLower(job.Name), state, job.Lane, job.Error,
			len(in.Towers), in.R, in.G, in.P, in.Extent(), job.Expected, created, finished))
		if err == nil && state == Queued {
			_, err = tx.ExecContext(ctx, `INSERT INTO instances (job, towers) VALUES (?, ?)`, id, encodeTowers(in.Towers))
		}
		if err := errors.Join(err, abandoned()); err != nil {
			return 0, err
		}
		if i == 0 {
			first = id
		}
	}
	return first, nil
}

func insertedID(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

// checkRoom returns ErrQueueFull unless that many more jobs may wait. It counts
// the waiting jobs only if the range of their ids leaves any doubt.
func checkRoom(ctx context.Context, tx *session, more int) error {
	var full bool
	err := tx.QueryRowContext(ctx, `SELECT CASE
		WHEN coalesce((SELECT max(id) FROM jobs) - (SELECT min(id) FROM jobs WHERE state = 'queued'), -1) < ?1 THEN 0
		ELSE (SELECT count(*) FROM jobs WHERE state = 'queued') > ?1 END`, MaxWaiting-more).Scan(&full)
	if full {
		return ErrQueueFull
	}
	return err
}

// A Tally counts an upload's jobs.
type Tally struct {
	Jobs, Unfinished, Failed, Cancelled int
	WithAnswer, Match, Mismatch         int
}

// Upload returns an upload, and how its jobs stand.
func (s *Store) Upload(ctx context.Context, id int64) (Upload, Tally, error) {
	upload, skipped := Upload{ID: id}, ""
	var t Tally
	err := s.readers.QueryRowContext(ctx, `SELECT uploads.name, skipped, count(*),
			sum(finished_at IS NULL), sum(state = 'failed'), sum(state = 'cancelled'), count(expected),
			count(*) FILTER (WHERE energy = expected), count(*) FILTER (WHERE energy <> expected)
		FROM uploads JOIN jobs ON upload = uploads.id WHERE uploads.id = ? GROUP BY uploads.id`, id,
	).Scan(&upload.Name, &skipped, &t.Jobs, &t.Unfinished, &t.Failed, &t.Cancelled, &t.WithAnswer, &t.Match, &t.Mismatch)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return upload, t, NotFoundError{"upload", id}
	case err != nil:
		return upload, t, fmt.Errorf("store: read upload %d: %w", id, err)
	}
	return upload, t, json.Unmarshal([]byte(skipped), &upload.Skipped)
}

// Ended reports whether every job from id first to id last has ended or is gone.
func (s *Store) Ended(ctx context.Context, first, last int64) (ended bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT NOT EXISTS
		(SELECT 1 FROM jobs WHERE state IN ('queued', 'running') AND id BETWEEN ? AND ?)`, first, last).Scan(&ended)
	return ended, err
}
