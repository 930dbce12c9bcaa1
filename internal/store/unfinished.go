package store

import (
	"context"
	"sync"
)

// unfinished lists the jobs that are queued or running, as of the last commit.
// With it, waiting for a job takes no query and wakes nobody else.
type unfinished struct {
	mu   sync.Mutex
	jobs map[int64]pending
}

type pending struct {
	ctx context.Context
	end context.CancelFunc
}

func (u *unfinished) add(ids ...int64) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.jobs == nil {
		u.jobs = make(map[int64]pending)
	}
	for _, id := range ids {
		if _, ok := u.jobs[id]; !ok {
			ctx, end := context.WithCancel(context.Background())
			u.jobs[id] = pending{ctx, end}
		}
	}
}

func (u *unfinished) remove(ids ...int64) {
	u.mu.Lock()
	defer u.mu.Unlock()
	for _, id := range ids {
		if job, ok := u.jobs[id]; ok {
			job.end()
			delete(u.jobs, id)
		}
	}
}

func (u *unfinished) count() int {
	u.mu.Lock()
	defer u.mu.Unlock()
	return len(u.jobs)
}

// Pending returns a context that ends when the job does, or is deleted. It
// returns false if the job is neither queued nor running.
func (s *Store) Pending(id int64) (context.Context, bool) {
	s.unfinished.mu.Lock()
	defer s.unfinished.mu.Unlock()
	job, ok := s.unfinished.jobs[id]
	return job.ctx, ok
}

// queued records that a transaction puts jobs in the queue.
func (s *Store) queued(tx *transaction, ids ...int64) {
	tx.queued += len(ids)
	tx.onCommit(func() { s.unfinished.add(ids...) })
}

// ended records that a transaction ends or deletes jobs.
func (s *Store) ended(tx *transaction, ids ...int64) {
	tx.onCommit(func() { s.unfinished.remove(ids...) })
}
