package store

import (
	"context"
	"sync"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// recentJobs is a copy of a new upload's jobs, which Claim and Finish keep up to date. Their
// sender wants them back, and reading them would be an eighth of all the work on small jobs.
// The copy is dropped at any other change, and once the upload has been asked for.
type recentJobs struct {
	mu   sync.Mutex
	jobs []*model.Job // by id
}

func (r *recentJobs) bytes() int { return 400 * len(r.jobs) }

// Added returns the jobs of a new upload as they stand now, for its sender.
func (s *Store) Added(ctx context.Context, upload int64) ([]model.Job, error) {
	recent, ok := s.recent.Get(upload)
	if !ok {
		return sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+`WHERE upload = ? AND `+notDeleted+` ORDER BY id`, upload)
	}
	s.recent.Delete(upload)
	recent.mu.Lock()
	defer recent.mu.Unlock()
	jobs := make([]model.Job, len(recent.jobs))
	for i, job := range recent.jobs {
		jobs[i] = *job
	}
	return jobs, nil
}

// updateRecent changes the copy of a job, if there is one.
func (s *Store) updateRecent(key jobKey, change func(*model.Job)) {
	if recent, ok := s.recent.Get(key.upload); ok {
		recent.mu.Lock()
		defer recent.mu.Unlock()
		change(recent.jobs[key.id-recent.jobs[0].ID])
	}
}
