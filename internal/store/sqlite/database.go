// Package sqlite keeps one SQLite file safe for a server that writes to it from
// many goroutines. It knows nothing of what the file holds.
//
//   - Only one process has the file open, under any of its names (file.go).
//   - A write returns once it is on the disk. Writes that arrive together share
//     one commit, and reads go on beside them (writer.go).
//   - On a full disk the database still opens, deletes and closes, because a spare
//     file holds room for that. What is deleted goes back to the disk (space.go).
//   - A failed write says whether anything was kept (errors.go).
package sqlite

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
)

// A DB is an open database. It is safe for concurrent use.
type DB struct {
	writer  *writer
	readers *statementCache
	closers []func() error // to call last to first
}

const readerConnections = 8

// Open opens the database at path, and creates it if it is missing. It applies
// those of the migrations, in goose's format, that the database lacks.
func Open(ctx context.Context, path string, migrations fs.FS) (*DB, error) {
	db := new(DB)
	if err := db.open(ctx, path, migrations); err != nil {
		return nil, errors.Join(fmt.Errorf("open %s: %w", path, asWriteError(err)), db.Close())
	}
	return db, nil
}

func (db *DB) open(ctx context.Context, path string, migrations fs.FS) error {
	file, err := lockFile(path)
	if err != nil {
		return err
	}
	db.closers = append(db.closers, file.unlock)
	spare, err := openSpare(file.path + ".spare") // whose room lets us start on a full disk
	if err != nil {
		return err
	}
	db.closers = append(db.closers, spare.close)
	if err := create(ctx, file.path); err != nil {
		return err
	}

	writerPool, err := newPool(file.path, 1, writerOptions...)
	if err != nil {
		return err
	}
	db.closers = append(db.closers, writerPool.Close)
	readerPool, err := newPool(file.path, readerConnections, "mode=ro")
	if err != nil {
		return err
	}
	db.readers = newStatementCache(readerPool)
	db.closers = append(db.closers, db.readers.close) // before the writer, which must be last to remove the log
	if err := migrate(ctx, db.Read(ctx), writerPool, migrations); err != nil {
		return err
	}
	if db.writer, err = startWriter(ctx, writerPool, space{path: file.path, spare: spare}); err != nil {
		return err
	}
	db.closers = append(db.closers, db.writer.stop)
	return nil
}

// Read returns a Reader whose queries stop when ctx ends. Each query sees the
// database as the last commit left it.
func (db *DB) Read(ctx context.Context) Reader { return Reader{ctx, db.readers} }

// Write calls apply in a transaction, and returns once that is on the disk. If
// apply returns an error, nothing that it did is kept. apply may be called again
// after a rollback, so each call must start afresh.
//
// When ctx ends, Write stops waiting for its turn, but never for its commit: that
// would leave the caller unsure whether the change had happened.
func (db *DB) Write(ctx context.Context, effect Effect, apply func(*Tx) error) error {
	return db.writer.write(&change{ctx, effect, apply, make(chan error, 1)})
}

// Close waits for a write in progress and closes the database. If it returns
// nil, the database's file holds everything, without its write-ahead log.
func (db *DB) Close() (err error) {
	for _, release := range slices.Backward(db.closers) {
		err = errors.Join(err, release())
	}
	db.closers = nil
	return err
}
