package sqlite

import (
	"errors"
	"fmt"

	modernc "modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The reasons for which Open refuses a file. It leaves the file as it was.
var (
	ErrInUse   = errors.New("another process is using this database")
	ErrForeign = errors.New("this file is not an Energy Generation database")
	ErrNewer   = errors.New("this database was written by a newer version of the program")
)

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
	Full             // the disk, a quota or a limit on the size of files
	Locked           // by another program
	// Unsure is a commit that failed after it may have reached the log. It is
	// not seen now, but a start after a crash can find it there.
	Unsure
)

func (e WriteError) Error() string {
	return fmt.Sprintf("%s (%v)", [...]string{
		Unwritable: "the database could not be written, so nothing was changed",
		Full:       "the database could not be written, so nothing was changed; the disk may be full, or a quota or a limit on file size reached",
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
	cause, ok := errors.AsType[*modernc.Error](err)
	if !ok {
		return err
	}
	switch code := cause.Code(); {
	// A quota or a limit on the size of files fails a write without a word of space.
	case code == sqlite3.SQLITE_FULL, code == sqlite3.SQLITE_IOERR_WRITE, code == sqlite3.SQLITE_IOERR_SHMSIZE:
		return WriteError{Full, err}
	case primaryCode(code) == sqlite3.SQLITE_BUSY:
		return WriteError{Locked, err}
	case primaryCode(code) == sqlite3.SQLITE_IOERR, primaryCode(code) == sqlite3.SQLITE_READONLY, primaryCode(code) == sqlite3.SQLITE_CANTOPEN:
		return WriteError{Unwritable, err}
	}
	return err
}

// asCommitError is asWriteError for a COMMIT, which has three steps: SQLite writes
// the log, syncs it and indexes it. The last frame written makes the commit, so
// only a failure to write is known to have left no commit behind.
func asCommitError(err error) error {
	if cause, ok := errors.AsType[*modernc.Error](err); ok {
		if code := cause.Code(); primaryCode(code) == sqlite3.SQLITE_IOERR && code != sqlite3.SQLITE_IOERR_WRITE {
			return WriteError{Unsure, err}
		}
	}
	return asWriteError(err)
}

// primaryCode strips an extended result code of its details.
func primaryCode(code int) int { return code & 0xff }
