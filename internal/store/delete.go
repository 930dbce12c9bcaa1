package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// Removing many rows in one commit would hold up every other write, and needs more
// room for the log than a full disk has. So a delete only marks what it takes, in one
// small commit, and RemoveDeleted removes the rows later. migrations/00009_trash.sql
// explains the marks.

// The conditions by which a query passes over what has a mark.
const (
	uploadNotDeleted = `uploads.id NOT IN (SELECT id FROM deleted_uploads)`
	jobNotDeleted    = `jobs.id NOT IN (SELECT id FROM deleted_jobs)`
	notDeleted       = `upload NOT IN (SELECT id FROM deleted_uploads) AND ` + jobNotDeleted
)

// forGood is the stamp of a delete that passes the trash by.
const forGood model.Stamp = 0

// writeDelete runs a delete with its stamp, which is greater than all before it even
// if the clock was set back. A final delete takes one too, so that Export sees it.
func (s *Store) writeDelete(ctx context.Context, apply func(*sqlite.Tx, model.Stamp) error) error {
	return s.write(ctx, sqlite.Deletes, func(tx *sqlite.Tx) error {
		stamp, err := tx.Number(`UPDATE trash SET last_stamp = max(last_stamp + 1, ?) RETURNING last_stamp`, now())
		if err != nil {
			return err
		}
		return apply(tx, model.Stamp(stamp))
	})
}

// Delete removes a job for good, and its upload if that is left empty.
func (s *Store) Delete(ctx context.Context, id int64) error {
	return s.writeDelete(ctx, func(tx *sqlite.Tx, _ model.Stamp) error {
		job, err := readJob(tx.Reader, id)
		if err != nil {
			return err
		}
		if _, err := s.changeJobs(tx, nowOver, `DELETE FROM jobs WHERE id = ?`, id); err != nil {
			return err
		}
		_, err = settle(tx, job.Upload)
		return err
	})
}

// DeleteUpload deletes an upload for good, with any of its jobs that are in the trash.
func (s *Store) DeleteUpload(ctx context.Context, id int64) error {
	return s.writeDelete(ctx, func(tx *sqlite.Tx, _ model.Stamp) error {
		_, err := s.markUploads(tx, forGood, []int64{id})
		return err
	})
}

// markUploads deletes those of the uploads that are not deleted already.
func (s *Store) markUploads(tx *sqlite.Tx, stamp model.Stamp, ids []int64) (model.Deletion, error) {
	jobs, err := sqlite.Collect(tx.Reader, scanJobKey, `SELECT `+keyColumns+` FROM jobs WHERE upload IN `+listed+` AND `+notDeleted, list(ids))
	if err != nil {
		return model.Deletion{}, err
	}
	uploads, err := addUploadMarks(tx, stamp, ids)
	if err != nil {
		return model.Deletion{}, err
	}
	return model.Deletion{Stamp: stamp, Uploads: int(uploads), Jobs: len(jobs)}, s.hide(tx, jobs)
}

func addUploadMarks(tx *sqlite.Tx, stamp model.Stamp, ids []int64) (added int64, err error) {
	return tx.Update(`INSERT OR IGNORE INTO deleted_uploads (id, stamp, first_job, last_job)
		SELECT id, ?, (SELECT min(id) FROM jobs WHERE upload = uploads.id), (SELECT max(id) FROM jobs WHERE upload = uploads.id)
		FROM uploads WHERE id IN `+listed, stamp, list(ids))
}

// hide follows the marking of jobs. Those that were running stop, and will be
// queued if they are restored.
func (s *Store) hide(tx *sqlite.Tx, jobs []jobKey) error {
	s.record(tx, nowOver, jobs...)
	return tx.Exec(`UPDATE jobs SET ` + notStarted + ` WHERE state = 'running' AND NOT (` + notDeleted + `)`)
}

// settle follows the delete of some of an upload's jobs. If the history has none of
// them left, the upload goes too, with the stamp of the last job that went.
func settle(tx *sqlite.Tx, upload int64) (went bool, err error) {
	if err := newEdition(tx, upload); err != nil {
		return false, err
	}
	left, err := tx.Number(`SELECT EXISTS (SELECT 1 FROM jobs WHERE upload = ? AND `+notDeleted+`)`, upload)
	if err != nil || left > 0 {
		return false, err
	}
	const itsMarks = ` FROM deleted_jobs WHERE id IN (SELECT id FROM jobs WHERE upload = ?)`
	stamp, err := tx.Number(`SELECT coalesce(max(stamp), 0)`+itsMarks, upload)
	if err != nil {
		return false, err
	}
	if err := errors.Join(removeEmpty(tx, upload), tx.Exec(`DELETE`+itsMarks+` AND stamp = ?`, upload, stamp)); err != nil {
		return false, err
	}
	_, err = addUploadMarks(tx, model.Stamp(stamp), []int64{upload})
	return true, err
}

func newEdition(tx *sqlite.Tx, uploads ...int64) error {
	return tx.Exec(`UPDATE uploads SET edition = edition + 1 WHERE id IN `+listed, list(uploads))
}

// removeEmpty removes those of the uploads that have no job's row left.
func removeEmpty(tx *sqlite.Tx, uploads ...int64) error {
	return tx.Exec(`DELETE FROM uploads WHERE id IN `+listed+` AND NOT EXISTS (SELECT 1 FROM jobs WHERE upload = uploads.id)`, list(uploads))
}

// jobsPerRemoval is few enough for their commit's log to fit in the room that the
// database keeps for a full disk.
const jobsPerRemoval = 100

// selectGone chooses the jobs that are gone for good, but still have their rows.
const selectGone = `SELECT jobs.id FROM deleted_uploads CROSS JOIN jobs ON upload = deleted_uploads.id WHERE stamp <= (SELECT emptied FROM trash)
	UNION ALL SELECT id FROM deleted_jobs WHERE stamp <= (SELECT emptied FROM trash)`

// RemoveDeleted removes the rows of all that is gone for good. If the disk or a lock
// stops it, they stay hidden, and the next call goes on with them.
func (s *Store) RemoveDeleted(ctx context.Context) error {
	for {
		// It reads first, so as not to ask for a lock that another program may hold.
		_, err := s.db.Read(ctx).Number(selectGone)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err == nil {
			err = s.db.Write(ctx, sqlite.Deletes, removeSome)
		}
		if err != nil {
			return fmt.Errorf("store: remove deleted jobs: %w", err)
		}
	}
}

func removeSome(tx *sqlite.Tx) error {
	uploads, err := tx.Numbers(`DELETE FROM jobs WHERE id IN (`+selectGone+` LIMIT ?) RETURNING upload`, jobsPerRemoval)
	if err != nil {
		return err
	}
	return removeEmpty(tx, uploads...)
}
