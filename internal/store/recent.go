package store

import (
	"context"
	"time"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// Added returns the jobs of a new upload, whose ids run from first to last, as they stand
// now. The store keeps a copy of a recent upload's only job for this, since reading it
// back would be an eighth of all the work on a small one.
func (s *Store) Added(ctx context.Context, first, last int64) ([]model.Job, error) {
	if only, ok := s.recent.Get(first); ok {
		return []model.Job{only}, nil
	}
	return sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+`WHERE id BETWEEN ? AND ? AND `+notDeleted+` ORDER BY id`, first, last)
}

// startRecent follows the commit of a claim. Any change but that and a result drops the copy.
func (s *Store) startRecent(id int64, at int64) {
	if job, ok := s.recent.Get(id); ok {
		job.State, job.Attempts, job.StartedAt = model.Running, job.Attempts+1, timeAt(at)
		s.recent.Put(id, job)
	}
}

// finishRecent follows the commit of a result.
func (s *Store) finishRecent(r resultRow, at int64) {
	if job, ok := s.recent.Get(r.ID); ok {
		job.State, job.Error, job.Totals, job.Orientations = r.state, r.Error, r.Totals, decodeDigits(r.digits)
		job.SolveTime, job.FinishedAt = r.Took.Truncate(time.Microsecond), timeAt(max(at, job.StartedAt.UnixMicro()))
		s.recent.Put(r.ID, job)
	}
}
