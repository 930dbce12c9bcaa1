package store

import (
	"cmp"
	"database/sql"
	"slices"
	"time"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// The store holds three things in memory: pending jobs, summaries and recent jobs.
// Every change to a job keeps them in step through this file, once it has committed.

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
	tx.OnRollback(func() { s.pending.uncommitted = 0 })
	tx.OnCommit(func() {
		s.pending.uncommitted = 0
		// SQLite returns rows in no promised order. By id, the oldest upload gets the first turn.
		slices.SortFunc(jobs, func(a, b jobKey) int { return cmp.Compare(a.id, b.id) })
		for _, job := range jobs {
			s.summaries.Delete(job.upload)
			s.recent.Delete(job.upload)
			if queued {
				s.pending.queue(job)
			} else {
				s.pending.remove(job)
			}
		}
	})
}

// recordAdded is record for the jobs of a new upload, which are counted without a query.
func (s *Store) recordAdded(tx *sqlite.Tx, rows []newRow) {
	jobs := make([]*model.Job, len(rows))
	var queued []jobKey
	for i, row := range rows {
		if jobs[i] = row.Job; row.State == model.Queued {
			queued = append(queued, jobKey{row.ID, row.Upload, row.Lane, row.Towers})
		}
	}
	s.record(tx, nowQueued, queued...)
	tx.OnCommit(func() {
		s.recent.Put(jobs[0].Upload, &recentJobs{jobs: jobs})
		if len(jobs) > 1 { // one job is quickly counted, if anybody asks
			s.summaries.Put(jobs[0].Upload, &keptSummary{counter: model.NewCounter(jobs, time.Now())})
		}
	})
}

// recordStarted also gives each task its context. at is as in startTasks.
func (s *Store) recordStarted(tx *sqlite.Tx, tasks []Task, at int64) {
	tx.OnCommit(func() {
		for i := range tasks {
			job, wanted := s.pending.start(tasks[i].ID)
			tasks[i].Wanted = wanted
			s.updateRecent(job, func(j *model.Job) { j.State, j.Attempts, j.StartedAt = model.Running, 1, timeAt(at+int64(i)) })
		}
	})
}

func (s *Store) recordFinished(tx *sqlite.Tx, r resultRow, at int64) {
	tx.OnCommit(func() {
		job := s.pending.key(r.ID)
		s.countEnding(job.upload, ending{r.ID, r.state, r.Energy})
		s.updateRecent(job, func(j *model.Job) {
			j.State, j.Error, j.Totals, j.Orientations = r.state, r.Error, r.Totals, decodeDigits(r.digits)
			j.Extent, j.SolveTime, j.FinishedAt = max(j.Extent, r.Extent), r.Took.Truncate(time.Microsecond), timeAt(max(j.StartedAt.UnixMicro(), at))
			if r.state == model.Done {
				j.Reported = j.Against(r.Energy)
			}
		})
		s.pending.remove(job) // only now, so that those who wait find all of that done
	})
}
