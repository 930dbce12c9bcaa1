package sqlite

import (
	"errors"
	"fmt"
	"os"
	"time"
)

// space keeps a way out of a full disk.
//
// A commit goes to the write-ahead log, and a checkpoint later folds the log
// into the database's file. Both take room, and even a delete needs both. So a
// spare file holds, between any two commits:
//
//   - the bytes by which the next checkpoint will grow the database's file;
//   - a margin, for the log of one small change and for a start.
//
// When a change finds the disk full, the writer gives back the database's free
// pages, empties the spare and the log, and tries the change again. A change that
// Adds must leave half of the margin unused, so deletes still work long after
// nothing can be added.
type space struct {
	path     string
	pageSize int64
	spare    *spare

	tidyTimer *time.Timer
	deleted   bool // a delete has left free pages, and the timer is running for them
}

const (
	// Margin is the free disk that is enough to open a database and delete from it.
	Margin = 1 << 20
	// spareStep is how much the spare grows by at least, so that few commits touch it.
	spareStep = 64 << 10
)

// pendingGrowth returns by how much a checkpoint would grow the database's file.
func (w *writer) pendingGrowth() (int64, error) {
	pages, err := w.conn.Number(`PRAGMA page_count`)
	if err != nil {
		return 0, asWriteError(err)
	}
	info, err := os.Stat(w.path)
	if err != nil {
		return 0, WriteError{Unwritable, err}
	}
	return max(pages*w.pageSize-info.Size(), 0), nil
}

// reserve grows the spare to cover the open transaction.
func (w *writer) reserve(adding bool) error {
	need, err := w.pendingGrowth()
	if adding {
		need += Margin / 2
	}
	if err != nil || need <= w.spare.size {
		return err
	}
	if err := w.spare.resize(need + spareStep); w.spare.size < need {
		return WriteError{Full, err}
	}
	return nil
}

// withSpare runs a last try with all the room there is. It empties the log
// before and after, and refills the spare from the room that is left.
func (w *writer) withSpare(try func()) {
	_ = w.spare.resize(0) // if these fail, so will the try, which says why
	_ = w.checkpoint()
	try()
	_ = w.spare.resize(0)
	_ = w.checkpoint()
	w.refillSpare()
}

// refillSpare gives the spare its proper size, as far as the disk allows.
func (w *writer) refillSpare() {
	if growth, err := w.pendingGrowth(); err == nil {
		_ = w.spare.resize(growth + Margin)
	}
}

var errLogInUse = errors.New("another program is in the middle of reading or writing it")

// checkpoint folds the log into the database's file. If that works, it also
// empties the log, unless somebody is reading from it.
func (w *writer) checkpoint() error {
	var busy bool
	var frames, folded int64
	err := w.conn.Row(`PRAGMA wal_checkpoint(TRUNCATE)`).Scan(&busy, &frames, &folded)
	if err == nil && (frames < 0 || folded < frames) {
		return errLogInUse
	}
	return err
}

// foldLog makes a checkpoint, even on a full disk, and leaves the spare at its proper size.
func (w *writer) foldLog() error {
	err := w.checkpoint()
	if HasFault(asWriteError(err), Full) {
		w.withSpare(func() { err = w.checkpoint() })
	}
	w.refillSpare()
	return err
}

// foldLogAtClose does what SQLite would do as the last connection closes. SQLite
// says nothing when that fails, or when another program still has a connection.
func (w *writer) foldLogAtClose() error {
	err := w.foldLog()
	for deadline := time.Now().Add(time.Second); errors.Is(err, errLogInUse) && time.Now().Before(deadline); {
		err = w.foldLog()
	}
	if err != nil {
		return fmt.Errorf("%s is not whole by itself (%w); nothing is lost, but a copy needs %[1]s-wal as well", w.path, err)
	}
	return nil
}
