package store

import (
	"cmp"
	"database/sql"
	"slices"

	"energygen/internal/store/sqlite"
)

// The store holds three things in memory: pending jobs, summaries and recent jobs.
// Claim and Finish keep them in step by themselves. Every other change to a job does
// so through this file.

// A jobKey is what the queue must know of a job to give it its turn.
type jobKey struct {
	id, upload   int64
	lane, towers int
}

const keyColumns = `id, upload, lane, towers`

func scanJobKey(rows *sql.Rows) (job jobKey, err error) {
	err = rows.Scan(&job.id, &job.upload, &job.lane, &job.towers)
	return job, err
}

// Where a change leaves its jobs, for changeJobs and record.
const (
	nowQueued = true
	nowOver   = false // ended or deleted
)

// changeJobs runs an UPDATE or a DELETE that queues jobs, or else ends or deletes
// them. It returns how many jobs there were.
func (s *Store) changeJobs(tx *sqlite.Tx, queued bool, statement string, args ...any) (int, error) {
	jobs, err := sqlite.Collect(tx.Reader, scanJobKey, statement+` RETURNING `+keyColumns, args...)
	s.record(tx, queued, jobs...)
	return len(jobs), err
}

// record is the second half of changeJobs, for a caller that knows its jobs. If the
// transaction commits, it updates the pending jobs, and has their uploads counted again.
func (s *Store) record(tx *sqlite.Tx, queued bool, jobs ...jobKey) {
	if queued {
		s.pending.uncommitted += len(jobs)
	}
	tx.OnEnd(func(committed bool) {
		s.pending.uncommitted = 0
		if !committed {
			return
		}
		// SQLite returns rows in no promised order. By id, the oldest upload gets the first turn.
		slices.SortFunc(jobs, func(a, b jobKey) int { return cmp.Compare(a.id, b.id) })
		for _, job := range jobs {
			s.summaries.Delete(job.upload)
			s.recent.Delete(job.upload)
			if queued {
				s.pending.queue(job)
			} else {
				s.pending.remove(job.id).wake()
			}
		}
	})
}
