package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// space keeps a way out of a full disk, and gives back what is not needed.
//
// A commit goes to the write-ahead log, and a checkpoint later folds the log
// into the database's file. Both take room, and even a delete needs both. So a
// spare file holds, between any two commits:
//
//   - what the database's file is owed: the growth that is still in the log;
//   - a margin for the log of one small change, and for a start.
//
// When the disk is full, free pages go back to it, the spare is given up, the log
// is folded and emptied, and the change is tried again. Only a change that adds
// data must leave half of the margin behind, so jobs can be deleted long after
// none can be added.
type space struct {
	path     string
	pageSize int64
	spare    *spare

	tidying *time.Timer
	freed   bool // a delete has left pages to give back
}

const (
	margin = 1 << 20
	// spareStep is how much the spare grows by at least, so that few commits touch it.
	spareStep = 64 << 10
	// tidyDelay is the time from a delete, or from the last write, to tidy.
	tidyDelay = time.Second
	// vacuumStep is the most pages that go back in one commit. Other changes get
	// their turn between two steps.
	vacuumStep = 2048
)

// owed returns by how much a checkpoint would grow the database's file.
func (w *writer) owed() (int64, error) {
	pages, err := w.number(`PRAGMA page_count`)
	if err != nil {
		return 0, asWriteError(err)
	}
	info, err := os.Stat(w.path)
	if err != nil {
		return 0, WriteError{Unwritable, err}
	}
	return max(pages*w.pageSize-info.Size(), 0), nil
}

// cover sets room aside for the open transaction.
func (w *writer) cover(adding bool) error {
	need, err := w.owed()
	if adding {
		need += margin / 2
	}
	if err != nil || need <= w.spare.size {
		return err
	}
	if err := w.spare.hold(need + spareStep); w.spare.size < need {
		return WriteError{Full, err}
	}
	return nil
}

// withSpare runs a last try with all the room there is. It empties the log
// before and after, and takes the spare back from what that leaves.
func (w *writer) withSpare(try func()) {
	_ = w.spare.hold(0) // if these fail, so will the try, which says why
	_ = w.checkpoint()
	try()
	_ = w.spare.hold(0)
	_ = w.checkpoint()
	w.refill()
}

// refill gives the spare its proper size, as far as the disk allows.
func (w *writer) refill() {
	if owed, err := w.owed(); err == nil {
		_ = w.spare.hold(owed + margin)
	}
}

var errLogInUse = errors.New("another program is in the middle of reading or writing it")

// checkpoint folds the log into the database's file. If that works, it also
// empties the log, unless somebody is reading from it.
func (w *writer) checkpoint() error {
	var busy bool
	var frames, folded int64
	err := w.QueryRowContext(context.Background(), `PRAGMA wal_checkpoint(TRUNCATE)`).Scan(&busy, &frames, &folded)
	if err == nil && (frames < 0 || folded < frames) {
		return errLogInUse
	}
	return err
}

// settle folds the log, even on a full disk, and leaves the spare at its proper size.
func (w *writer) settle() error {
	err := w.checkpoint()
	if HasFault(asWriteError(err), Full) {
		w.withSpare(func() { err = w.checkpoint() })
	}
	w.refill()
	return err
}

// planTidy puts tidy off until the writes pause, unless a delete is waiting for it.
func (w *writer) planTidy(e effect) {
	if !w.freed {
		w.tidying.Reset(tidyDelay)
	}
	w.freed = w.freed || e == frees
}

// tidy takes one step towards files that are no larger than they need be, and
// plans the next.
func (w *writer) tidy() {
	switch moved, err := w.vacuum(); {
	case moved:
		w.tidying.Reset(0)
	case errors.Join(err, w.settle()) != nil:
		w.tidying.Reset(tidyDelay)
	default:
		w.freed = false
	}
}

// vacuum moves some pages from the end of the database into free ones, and
// reports whether it did. Each goes through the log, so the less room there is,
// the fewer it moves.
func (w *writer) vacuum() (moved bool, err error) {
	if free, err := w.number(`PRAGMA freelist_count`); free == 0 {
		return false, err
	}
	for pages := vacuumStep; pages > 0; pages /= 4 {
		step := []*change{{caller: w.closing, apply: func(tx *transaction) error {
			return tx.exec(fmt.Sprintf(`PRAGMA incremental_vacuum(%d)`, pages))
		}}}
		if err = w.transact(step); HasFault(err, Full) {
			w.withSpare(func() { err = w.transact(step) })
		}
		if !HasFault(err, Full) {
			break
		}
	}
	return err == nil, err
}
