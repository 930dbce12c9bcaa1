package store

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// A NotFoundError names a job or an upload that does not exist.
type NotFoundError struct {
	Kind string
	ID   int64
}

func (e NotFoundError) Error() string {
	return fmt.Sprintf("there is no %s %d; it may have been deleted", e.Kind, e.ID)
}

// A StateError says that a job is in no state to do what was asked.
type StateError struct {
	Job  Job
	Rule string
}

func (e StateError) Error() string {
	return fmt.Sprintf("job %d is %s: %s", e.Job.ID, e.Job.State, e.Rule)
}

// A WriteError means that the database would not take a change. What was stored
// before is unharmed.
type WriteError struct {
	Fault Fault
	Cause error
}

// A Fault is what stood in the way of a write.
type Fault int

// The faults. With all but Unsure, nothing of the change was kept.
const (
	Unwritable Fault = iota
	Full
	Locked
	// Unsure is a commit that failed after it may have reached the log. It is
	// not seen now, but a start after a crash can find it there.
	Unsure
)

func (e WriteError) Error() string {
	return fmt.Sprintf("%s (%v)", [...]string{
		Unwritable: "the database could not be written, so nothing was changed",
		Full:       "the database could not be written, so nothing was changed; the disk may be full, and deleting jobs makes room",
		Locked:     "another program holds the database's write lock, so nothing was changed; end its transaction, and try again",
		Unsure:     "the disk failed while this was being saved, so it may or may not have been kept; if it was, it will appear when the server next starts",
	}[e.Fault], e.Cause)
}

func (e WriteError) Unwrap() error { return e.Cause }

// HasFault reports whether err is a WriteError with that fault.
func HasFault(err error, fault Fault) bool {
	failed, ok := errors.AsType[WriteError](err)
	return ok && failed.Fault == fault
}

// asWriteError gives an error from SQLite its Fault. Other errors pass through.
func asWriteError(err error) error {
	cause, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	switch code := cause.Code(); {
	// A quota or a limit on the size of files fails a write without a word of space.
	case code == sqlite3.SQLITE_FULL, code == sqlite3.SQLITE_IOERR_WRITE, code == sqlite3.SQLITE_IOERR_SHMSIZE:
		return WriteError{Full, err}
	case kind(code) == sqlite3.SQLITE_BUSY:
		return WriteError{Locked, err}
	case kind(code) == sqlite3.SQLITE_IOERR, kind(code) == sqlite3.SQLITE_READONLY, kind(code) == sqlite3.SQLITE_CANTOPEN:
		return WriteError{Unwritable, err}
	}
	return err
}

// asCommitError is asWriteError for a COMMIT. That writes the log, whose last
// frame makes the commit, then syncs it, then indexes it. Only a failure in the
// first step is known to have left no commit behind.
func asCommitError(err error) error {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		if code := cause.Code(); kind(code) == sqlite3.SQLITE_IOERR && code != sqlite3.SQLITE_IOERR_WRITE {
			return WriteError{Unsure, err}
		}
	}
	return asWriteError(err)
}

// kind strips a result code of its details.
func kind(code int) int { return code & 0xff }
