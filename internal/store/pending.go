package store

import (
	"context"
	"database/sql"
	"sync"

	"energygen/internal/store/sqlite"
)

// pendingJobs lists the jobs that are queued or running, as of the last commit.
// With it, waiting for a job takes no query and wakes nobody else.
type pendingJobs struct {
	mu   sync.Mutex
	jobs map[int64]pendingJob
	// uncommitted counts the jobs that the open transaction has queued. Only that
	// transaction uses it, so it needs no lock.
	uncommitted int
}

type pendingJob struct {
	ctx context.Context
	end context.CancelFunc
}

// Pending returns a context that ends when the job does, or is deleted. It
// returns false if the job is neither queued nor running.
func (s *Store) Pending(id int64) (context.Context, bool) {
	s.pending.mu.Lock()
	defer s.pending.mu.Unlock()
	job, ok := s.pending.jobs[id]
	return job.ctx, ok
}

func (p *pendingJobs) add(ids ...int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.jobs == nil {
		p.jobs = make(map[int64]pendingJob)
	}
	for _, id := range ids {
		if _, ok := p.jobs[id]; !ok {
			ctx, end := context.WithCancel(context.Background())
			p.jobs[id] = pendingJob{ctx, end}
		}
	}
}

func (p *pendingJobs) remove(id int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if job, ok := p.jobs[id]; ok {
		job.end()
		delete(p.jobs, id)
	}
}

// atMost returns a bound on the jobs that the open transaction sees as pending.
func (p *pendingJobs) atMost() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.jobs) + p.uncommitted
}

// A jobKey names a job and its upload.
type jobKey struct{ id, upload int64 }

// Whether a change leaves its jobs pending, for changeJobs and record.
const (
	nowQueued = true
	nowOver   = false // ended or deleted
)

// changeJobs runs an UPDATE or a DELETE that queues jobs, or else ends or deletes
// them. It keeps what the store holds in memory in step, and returns how many
// jobs there were.
func (s *Store) changeJobs(tx *sqlite.Tx, pending bool, statement string, args ...any) (int, error) {
	jobs, err := sqlite.Collect(tx.Reader, scanJobKey, statement+` RETURNING id, upload`, args...)
	s.record(tx, pending, jobs...)
	return len(jobs), err
}

func scanJobKey(rows *sql.Rows) (job jobKey, err error) {
	err = rows.Scan(&job.id, &job.upload)
	return job, err
}

// record is the second half of changeJobs, for a caller that knows its jobs. If the
// transaction commits, it updates the pending jobs and outdates their uploads' summaries.
func (s *Store) record(tx *sqlite.Tx, pending bool, jobs ...jobKey) {
	if pending {
		s.pending.uncommitted += len(jobs)
	}
	tx.OnEnd(func(committed bool) {
		s.pending.uncommitted = 0
		if !committed {
			return
		}
		for _, job := range jobs {
			s.summaries.editsOf(job.upload).Add(1)
			if pending {
				s.pending.add(job.id)
			} else {
				s.pending.remove(job.id)
			}
		}
	})
}
