package store

import (
	"context"

	"energygen/internal/store/sqlite"
)

// notDeleted is the condition by which a query passes over the jobs of an upload
// that has been deleted, but whose rows are not all removed yet.
const notDeleted = `upload NOT IN deleted_uploads`

// Delete removes a job with its data, and its upload if that is left empty.
func (s *Store) Delete(ctx context.Context, id int64) error {
	return s.write(ctx, sqlite.Deletes, func(tx *sqlite.Tx) error {
		job, err := readJob(tx.Reader, id)
		if err != nil {
			return err
		}
		if _, err := s.changeJobs(tx, nowOver, `DELETE FROM jobs WHERE id = ?`, id); err != nil {
			return err
		}
		return removeIfEmpty(tx, job.Upload)
	})
}

// DeleteUpload is DeleteUploads for one.
func (s *Store) DeleteUpload(ctx context.Context, id int64) (jobs int, err error) {
	return s.DeleteUploads(ctx, []int64{id})
}

// DeleteUploads deletes uploads with their jobs, all or none, and returns how many
// jobs there were. It passes over an upload that is already gone.
//
// Removing many rows in one commit would hold up every other write, and needs
// more room for the log than a full disk has. So one small commit marks the
// uploads as deleted, which hides them, and their rows are removed afterwards.
func (s *Store) DeleteUploads(ctx context.Context, ids []int64) (jobs int, err error) {
	if jobs, err = s.markDeleted(ctx, ids); err == nil {
		s.removeDeleted(context.WithoutCancel(ctx))
	}
	return jobs, err
}

func (s *Store) markDeleted(ctx context.Context, ids []int64) (int, error) {
	var jobs []jobKey
	err := s.write(ctx, sqlite.Deletes, func(tx *sqlite.Tx) (err error) {
		jobs, err = sqlite.Collect(tx.Reader, scanJobKey, `SELECT id, upload FROM jobs WHERE upload IN `+listed+` AND `+notDeleted, list(ids))
		if err != nil {
			return err
		}
		s.record(tx, nowOver, jobs...)
		return tx.Exec(`INSERT OR IGNORE INTO deleted_uploads SELECT id FROM uploads WHERE id IN `+listed, list(ids))
	})
	return len(jobs), err
}

// jobsPerRemoval is few enough for their commit's log to fit in the room that the
// database keeps for a full disk.
const jobsPerRemoval = 100

// removeDeleted removes the rows of the uploads that are marked as deleted. If the
// disk or a lock stops it, they stay hidden, and the next call goes on with them.
func (s *Store) removeDeleted(ctx context.Context) {
	for {
		upload, err := s.db.Read(ctx).Number(`SELECT id FROM deleted_uploads`)
		if err != nil { // which is sql.ErrNoRows once all are removed
			return
		}
		err = s.write(ctx, sqlite.Deletes, func(tx *sqlite.Tx) error {
			err := tx.Exec(`DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE upload = ? LIMIT ?)`, upload, jobsPerRemoval)
			if err != nil {
				return err
			}
			return removeIfEmpty(tx, upload)
		})
		if err != nil {
			return
		}
	}
}

func removeIfEmpty(tx *sqlite.Tx, upload int64) error {
	return tx.Exec(`DELETE FROM uploads WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE upload = ?1)`, upload)
}
