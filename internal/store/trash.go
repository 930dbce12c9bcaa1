package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// trashed is a table of the jobs that are in the trash. Each has the stamp of its
// own mark, or else that of its upload's.
const trashed = `(
	SELECT jobs.id, upload, lane, towers, stamp, finished_at FROM deleted_uploads JOIN jobs ON upload = deleted_uploads.id
	WHERE stamp > (SELECT emptied FROM trash) AND ` + jobNotDeleted + `
	UNION ALL
	SELECT id, upload, lane, towers, stamp, finished_at FROM deleted_jobs JOIN jobs USING (id)
	WHERE stamp > (SELECT emptied FROM trash) AND NOT EXISTS (SELECT 1 FROM deleted_uploads WHERE id = upload AND stamp = 0))`

// TrashUploads moves uploads to the trash, all or none. It passes over one that is already gone.
func (s *Store) TrashUploads(ctx context.Context, ids ...int64) (deletion model.Deletion, err error) {
	err = s.writeDelete(ctx, func(tx *sqlite.Tx, stamp model.Stamp) (err error) {
		deletion, err = s.markUploads(tx, stamp, ids)
		return err
	})
	return deletion, err
}

// TrashJobs moves the jobs that fit a filter to the trash, all or none. The filter must name an upload.
func (s *Store) TrashJobs(ctx context.Context, f model.Filter) (deletion model.Deletion, err error) {
	if f == (model.Filter{Upload: f.Upload}) {
		return s.TrashUploads(ctx, f.Upload) // which takes one mark for all
	}
	err = s.writeDelete(ctx, func(tx *sqlite.Tx, stamp model.Stamp) error {
		jobs, err := sqlite.Collect(tx.Reader, scanJobKey, `SELECT `+keyColumns+` FROM jobs `+clauses(f), arguments(f)...)
		if deletion = (model.Deletion{Stamp: stamp, Jobs: len(jobs)}); err != nil || len(jobs) == 0 {
			return err
		}
		ids, _ := split(jobs)
		if err := errors.Join(tx.Exec(`INSERT INTO deleted_jobs SELECT value, ? FROM json_each(?)`, stamp, list(ids)), s.hide(tx, jobs)); err != nil {
			return err
		}
		went, err := settle(tx, f.Upload)
		if went {
			deletion.Uploads = 1
		}
		return err
	})
	return deletion, err
}

// split returns the ids of jobs, and those of their uploads.
func split(jobs []jobKey) (ids, uploads []int64) {
	for _, job := range jobs {
		ids, uploads = append(ids, job.id), append(uploads, job.upload)
	}
	return ids, slices.Compact(uploads)
}

// Restore brings the jobs that fit a filter back from the trash, all or none, and
// returns how many. Those that had not ended are queued again.
func (s *Store) Restore(ctx context.Context, f model.TrashFilter) (jobs int, err error) {
	// A condition that is left out altogether lets SQLite use the index of another.
	fits := "true"
	for _, c := range []struct {
		applies bool
		sql     string
	}{{f.Stamp != 0, "stamp = :stamp"}, {f.Upload != 0, "upload = :upload"}, {f.Job != 0, "id = :job"}} {
		if c.applies {
			fits += " AND " + c.sql
		}
	}
	args := []any{sql.Named("stamp", f.Stamp), sql.Named("upload", f.Upload), sql.Named("job", f.Job)}

	err = s.write(ctx, sqlite.Updates, func(tx *sqlite.Tx) error {
		ended, endedErr := sqlite.Collect(tx.Reader, scanJobKey, `SELECT `+keyColumns+` FROM `+trashed+` WHERE finished_at IS NOT NULL AND `+fits, args...)
		queued, err := sqlite.Collect(tx.Reader, scanJobKey, `SELECT `+keyColumns+` FROM `+trashed+` WHERE finished_at IS NULL AND `+fits, args...)
		if err := errors.Join(endedErr, err); err != nil {
			return err
		}
		jobs = len(ended) + len(queued)
		if err := unmark(tx, slices.Concat(ended, queued)); err != nil {
			return err
		}
		s.record(tx, nowOver, ended...)
		s.record(tx, nowQueued, queued...)
		return s.checkQueueLimit(tx, 0)
	})
	return jobs, err
}

// unmark takes jobs out of the trash. Their uploads come with them, so the other
// jobs of those uploads need marks of their own to stay behind.
func unmark(tx *sqlite.Tx, jobs []jobKey) error {
	ids, uploads := split(jobs)
	err := tx.Exec(`INSERT OR IGNORE INTO deleted_jobs SELECT id, stamp FROM `+trashed+` WHERE upload IN `+listed+` AND id NOT IN `+listed, list(uploads), list(ids))
	if err == nil {
		err = tx.Exec(`DELETE FROM deleted_jobs WHERE id IN `+listed, list(ids))
	}
	if err == nil {
		err = tx.Exec(`DELETE FROM deleted_uploads WHERE id IN `+listed, list(uploads))
	}
	if err == nil {
		err = newEdition(tx, uploads...)
	}
	return err
}

// EmptyTrash makes the deletes up to a stamp final, in one small commit.
// RemoveDeleted then frees their room.
func (s *Store) EmptyTrash(ctx context.Context, upTo model.Stamp) error {
	if found, err := s.db.Read(ctx).Number(`SELECT EXISTS (SELECT 1 FROM `+trashed+` WHERE stamp <= ?)`, upTo); found == 0 {
		return err
	}
	err := s.db.Write(ctx, sqlite.Deletes, func(tx *sqlite.Tx) error {
		return tx.Exec(`UPDATE trash SET emptied = max(emptied, min(?, last_stamp))`, upTo)
	})
	return adviseOnFullDisk(err, freeSomeDisk)
}

// Trash returns up to limit entries of the trash, after leaving out the first few.
func (s *Store) Trash(ctx context.Context, skip, limit int) (trash model.Trash, err error) {
	r := s.db.Read(ctx)
	scan := func(rows *sql.Rows) (e model.TrashEntry, err error) {
		err = rows.Scan(&e.Stamp, &e.Upload.ID, &e.Upload.Name, &e.Whole, &e.Jobs, &e.First.ID, &e.First.Name, &trash.Jobs, &trash.Latest)
		return e, err
	}
	trash.Entries, err = sqlite.Collect(r, scan, `SELECT stamp, entry.upload, uploads.name,
			EXISTS (SELECT 1 FROM deleted_uploads WHERE id = entry.upload AND stamp = entry.stamp),
			job_count, first, jobs.name, all_jobs, latest
		FROM (SELECT stamp, upload, count(*) AS job_count, min(id) AS first, sum(count(*)) OVER () AS all_jobs, max(stamp) OVER () AS latest
			FROM `+trashed+` GROUP BY stamp, upload ORDER BY stamp DESC, upload DESC LIMIT ? + 1 OFFSET ?) AS entry
		JOIN uploads ON uploads.id = entry.upload JOIN jobs ON jobs.id = first
		ORDER BY stamp DESC, entry.upload DESC`, limit, skip)
	if err != nil {
		return trash, fmt.Errorf("store: read the trash: %w", err)
	}
	if len(trash.Entries) > limit {
		trash.Entries, trash.More = trash.Entries[:limit], true
	}
	return trash, nil
}

// makeRoom empties the trash for a write that found the disk full. It reports whether
// that write is worth another try. If not, the write's own error says all there is to say.
func (s *Store) makeRoom(ctx context.Context) bool {
	if s.EmptyTrash(ctx, math.MaxInt64) != nil {
		return false
	}
	if _, err := s.db.Read(ctx).Number(selectGone); err != nil { // which is sql.ErrNoRows if nothing can be removed
		return false
	}
	return s.RemoveDeleted(ctx) == nil
}
