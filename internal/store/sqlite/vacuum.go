package sqlite

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// tidyDelay is the time from a delete, or from the last write, to tidy.
	tidyDelay = time.Second
	// vacuumStep is the most pages that go back to the disk in one commit. Other
	// changes get their turn between two steps.
	vacuumStep = 2048
)

// planTidy puts tidy off until the writes pause, unless a delete is waiting for it.
func (w *writer) planTidy(effect Effect) {
	if !w.deleted {
		w.tidyTimer.Reset(tidyDelay)
	}
	w.deleted = w.deleted || effect == Deletes
}

// tidy takes one step towards files that are no larger than they need be, and
// plans the next.
func (w *writer) tidy() {
	switch shrank, err := w.vacuum(); {
	case shrank:
		w.tidyTimer.Reset(0)
	case errors.Join(err, w.foldLog()) != nil:
		w.tidyTimer.Reset(tidyDelay)
	default:
		w.deleted = false
	}
}

// vacuum moves some pages from the end of the database into free ones. Each goes
// through the log, so the less room there is, the fewer it moves.
//
// It reports whether fewer pages are free than before. SQLite's success does not
// show that: without auto-vacuum, the statement succeeds and does nothing.
func (w *writer) vacuum() (shrank bool, err error) {
	before, err := w.conn.Number(`PRAGMA freelist_count`)
	if before == 0 {
		return false, err
	}
	for pages := vacuumStep; pages > 0; pages /= 4 {
		step := []*change{{caller: context.Background(), apply: func(tx *Tx) error {
			return tx.Exec(fmt.Sprintf(`PRAGMA incremental_vacuum(%d)`, pages))
		}}}
		if err = w.transact(step); HasFault(err, Full) {
			w.withSpare(func() { err = w.transact(step) })
		}
		if !HasFault(err, Full) {
			break
		}
	}
	if err != nil {
		return false, err
	}
	after, err := w.conn.Number(`PRAGMA freelist_count`)
	return err == nil && after < before, err
}

// enableAutoVacuum mends a database that has no auto-vacuum, which an earlier
// release left behind when its first start ran out of disk. That means writing the
// whole database again, by way of a temporary file. If there is no room for that,
// the database works but cannot shrink, and the next start tries again.
func (w *writer) enableAutoVacuum(ctx context.Context) {
	const none = 0
	if mode, err := w.conn.Number(`PRAGMA auto_vacuum`); err == nil && mode == none {
		_ = runScript(ctx, w.path, `PRAGMA temp_store = FILE; PRAGMA auto_vacuum = INCREMENTAL; VACUUM`)
		_ = w.foldLog()
	}
}
