package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// newPool returns a set of connections with the same options.
func newPool(path string, size int, options ...string) (*sql.DB, error) {
	db, err := sql.Open("sqlite", dsn(path, options...))
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	return db, nil
}

// A WriteError means that the disk would not take a change. Nothing of the
// change was kept, and what was stored before is unharmed.
type WriteError struct{ Cause error }

func (e WriteError) Error() string {
	return fmt.Sprintf("the database could not be written, so nothing was changed; the disk may be full (%v)", e.Cause)
}

func (e WriteError) Unwrap() error { return e.Cause }

// write runs change in a transaction, and returns once that is on the disk.
//
// The transaction itself does not heed ctx: interrupted in its commit, it would
// leave the caller unsure whether it had happened. So change gets a context
// that never ends.
func (s *Store) write(ctx context.Context, change func(context.Context, *session) error) (err error) {
	if err := s.writing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.writing.Release(1)
	ctx = context.WithoutCancel(ctx)
	// IMMEDIATE takes the lock now. A read that turned into a write would not wait for it.
	if _, err := s.writer.ExecContext(ctx, `BEGIN IMMEDIATE`); err != nil {
		return asWriteError(err)
	}
	committed := false
	defer func() {
		if !committed {
			_, _ = s.writer.ExecContext(ctx, `ROLLBACK`) // which fails if SQLite has done it already
		}
	}()
	if err = change(ctx, s.writer); err == nil {
		_, err = s.writer.ExecContext(ctx, `COMMIT`)
	}
	committed = err == nil
	return asWriteError(err)
}

func asWriteError(err error) error {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		switch cause.Code() & 0xff { // the rest are details
		case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN:
			return WriteError{err}
		}
	}
	return err
}

// collect reads all of a query's rows, so that no read stays open while a slow
// client takes them: an open read keeps the write-ahead log from being reused.
func collect[T any](rows *sql.Rows, err error, scan func(*sql.Rows) (T, error)) ([]T, error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}
