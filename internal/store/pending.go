package store

import (
	"context"
	"sync"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// pendingJobs holds the jobs that are queued or running, as of the last commit. With
// it, neither choosing the next job nor waiting for one takes a query. It is only an
// index of the jobs table, and is built again from that at every start.
type pendingJobs struct {
	mu    sync.Mutex
	jobs  map[int64]jobKey
	waits map[int64]wait // of those that somebody has asked about
	lanes map[int]*turns // of those that are queued
	// uncommitted counts the jobs that the open transaction has queued. Only that
	// transaction uses it, so it needs no lock.
	uncommitted int
}

// A wait lasts until its job is no longer pending.
type wait struct {
	ctx context.Context
	end context.CancelFunc
}

// Pending returns a context that ends when the job does, or is deleted. It
// returns false if the job is neither queued nor running.
func (s *Store) Pending(id int64) (context.Context, bool) {
	s.pending.mu.Lock()
	defer s.pending.mu.Unlock()
	return s.pending.contextOf(id)
}

// contextOf needs the lock.
func (p *pendingJobs) contextOf(id int64) (context.Context, bool) {
	_, pending := p.jobs[id]
	if _, asked := p.waits[id]; pending && !asked {
		ctx, end := context.WithCancel(context.Background())
		p.waits[id] = wait{ctx, end}
	}
	return p.waits[id].ctx, pending
}

// Ahead returns how many of the jobs that are queued now will start before this one
// in its lane.
func (s *Store) Ahead(job model.Job) int {
	s.pending.mu.Lock()
	defer s.pending.mu.Unlock()
	return s.pending.turnsIn(job.Lane).ahead(jobKey{id: job.ID, upload: job.Upload})
}

// load reads the queued jobs. An upload has waited for its turn in a lane since it last
// started a job there, or else since it was submitted.
func (p *pendingJobs) load(r sqlite.Reader) error {
	jobs, err := sqlite.Collect(r, scanJobKey, `WITH lines AS MATERIALIZED (
			SELECT upload, lane, max(coalesce(started_at, created_at)) AS since FROM jobs
			WHERE upload IN (SELECT upload FROM jobs WHERE state = 'queued') GROUP BY upload, lane)
		SELECT `+keyColumns+` FROM lines CROSS JOIN jobs INDEXED BY jobs_by_upload USING (upload, lane)
		WHERE state = 'queued' AND `+notDeleted+` ORDER BY since, id`)
	p.jobs, p.waits, p.lanes = make(map[int64]jobKey), make(map[int64]wait), make(map[int]*turns)
	for _, job := range jobs {
		p.queue(job)
	}
	return err
}

// turnsIn needs the lock.
func (p *pendingJobs) turnsIn(lane int) *turns {
	if p.lanes[lane] == nil {
		p.lanes[lane] = newTurns()
	}
	return p.lanes[lane]
}

// queue notes that a job is queued. If it was running, those who wait for it go on waiting.
func (p *pendingJobs) queue(key jobKey) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.jobs[key.id] = key
	p.turnsIn(key.lane).add(key)
}

// hasQueued reports whether any job waits in a lane.
func (p *pendingJobs) hasQueued(lane int) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.turnsIn(lane).ring.Len() > 0
}

// take returns the jobs whose turn has come. They leave their lines at once, since
// another claim may share the transaction, and go back if that fails.
func (p *pendingJobs) take(tx *sqlite.Tx, b Batch) []jobKey {
	p.mu.Lock()
	defer p.mu.Unlock()
	jobs := p.turnsIn(b.Lane).take(b)
	tx.OnRollback(func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.turnsIn(b.Lane).putBack(jobs)
	})
	return jobs
}

// start notes that a job is running, and returns it with its context. It may still be in
// its line, if the transaction that started it also queued it.
func (p *pendingJobs) start(id int64) (jobKey, context.Context) {
	p.mu.Lock()
	defer p.mu.Unlock()
	job := p.jobs[id]
	p.turnsIn(job.lane).remove(job)
	ctx, _ := p.contextOf(id)
	return job, ctx
}

// key returns that of a pending job.
func (p *pendingJobs) key(id int64) jobKey {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.jobs[id]
}

// remove notes that a job has ended or is deleted, and wakes those who wait for it.
func (p *pendingJobs) remove(job jobKey) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.jobs, job.id)
	p.turnsIn(job.lane).remove(job)
	if w, ok := p.waits[job.id]; ok {
		w.end()
		delete(p.waits, job.id)
	}
}

// checkQueueLimit returns ErrQueueFull unless that many more jobs may wait. It counts
// the waiting jobs only if the pending ones leave any doubt.
func (s *Store) checkQueueLimit(tx *sqlite.Tx, more int) error {
	s.pending.mu.Lock()
	atMost := len(s.pending.jobs) + s.pending.uncommitted
	s.pending.mu.Unlock()
	if atMost+more <= model.MaxWaiting {
		return nil
	}
	waiting, err := tx.Number(`SELECT count(*) FROM jobs WHERE state = 'queued' AND ` + notDeleted)
	if int(waiting)+more > model.MaxWaiting {
		return model.ErrQueueFull
	}
	return err
}
