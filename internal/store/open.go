// Package store keeps jobs in one SQLite file. It holds every line of SQL.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pressly/goose/v3"

	"energygen/internal/cache"
	"energygen/migrations"
)

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	writer     writer
	readers    *session // they go on beside the writer
	unfinished unfinished
	summaries  summaries

	closers []func() error // to call last to first
}

const readerConnections = 8

// The reasons for which Open refuses a file. It leaves the file as it was.
var (
	ErrInUse   = errors.New("another process is using this database")
	ErrForeign = errors.New("this file is not an Energy Generation database")
	ErrNewer   = errors.New("this database was written by a newer version of the program")
)

// Open opens the database at path, creating or migrating it as needed.
func Open(ctx context.Context, path string) (*Store, error) {
	s := new(Store)
	s.summaries.kept = cache.New[revision, Summary](summariesKept)
	if err := s.open(ctx, path); err != nil {
		return nil, errors.Join(fmt.Errorf("open %s: %w", path, asWriteError(err)), s.Close())
	}
	return s, nil
}

func (s *Store) open(ctx context.Context, path string) error {
	file, err := claimFile(path)
	if err != nil {
		return err
	}
	s.closers = append(s.closers, file.release)
	spare, err := openSpare(file.path + ".spare") // whose room lets us start on a full disk
	if err != nil {
		return err
	}
	s.closers = append(s.closers, spare.close)
	if file.isNew {
		if err := create(ctx, file.path); err != nil {
			return err
		}
	}
	if err := s.connect(ctx, file.path); err != nil {
		return err
	}
	return s.startWriter(space{path: file.path, spare: spare})
}

// create marks a new file as ours. It does so before the file turns to WAL, so
// that the mark is in the file itself even after a crash. Auto-vacuum, which
// must be chosen now, lets the file shrink after a delete.
func create(ctx context.Context, path string) error {
	db, err := newPool(path, 1)
	if err != nil {
		return err
	}
	_, err = db.ExecContext(ctx, fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA auto_vacuum = FULL; VACUUM`, applicationID))
	return errors.Join(err, db.Close())
}

func (s *Store) connect(ctx context.Context, path string) error {
	writerPool, err := newPool(path, 1, "_txlock=immediate", "_pragma=journal_mode(WAL)", "_pragma=synchronous(FULL)",
		"_pragma=foreign_keys(ON)", "_pragma=journal_size_limit(33554432)")
	if err != nil {
		return err
	}
	s.closers = append(s.closers, writerPool.Close)
	readerPool, err := newPool(path, readerConnections, "mode=ro")
	if err != nil {
		return err
	}
	s.readers = newSession(readerPool)
	s.closers = append(s.closers, s.readers.Close) // before the writer, which must be last to remove the log
	if err := s.migrate(ctx, writerPool); err != nil {
		return err
	}
	conn, err := writerPool.Conn(ctx)
	if err != nil {
		return err
	}
	s.writer.session = newSession(conn)
	s.closers = append(s.closers, s.writer.Close)
	return nil
}

// migrate brings the schema up to date. The writer stays unconnected until the
// version is known to be one of ours.
func (s *Store) migrate(ctx context.Context, writer *sql.DB) error {
	provider, err := goose.NewProvider(goose.DialectSQLite3, writer, migrations.Files)
	if err != nil {
		return err
	}
	var tracked bool
	var version sql.NullInt64
	err = s.readers.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema WHERE name = 'goose_db_version'`).Scan(&tracked)
	if err == nil && tracked {
		err = s.readers.QueryRowContext(ctx, `SELECT max(version_id) FROM goose_db_version`).Scan(&version)
	}
	if err != nil {
		return err
	}
	if steps := provider.ListSources(); version.Int64 > steps[len(steps)-1].Version {
		return ErrNewer
	}
	_, err = provider.Up(ctx)
	return err
}

func (s *Store) startWriter(room space) (err error) {
	w := &s.writer
	w.space = room
	if w.pageSize, err = w.number(`PRAGMA page_size`); err != nil {
		return err
	}
	// Every change waits while the writer does, so it never does so for long.
	if err := w.exec(`PRAGMA busy_timeout = 50`); err != nil {
		return err
	}
	ids, err := w.ids(`SELECT id FROM jobs WHERE state IN ('queued', 'running')`)
	if err != nil {
		return err
	}
	s.unfinished.add(ids...)
	_ = w.settle() // tidy comes back to it
	w.start()
	s.closers = append(s.closers, s.stopWriter)
	return nil
}

// stopWriter folds the log itself. SQLite would do that as the last connection
// closes, but says nothing when it fails, or when ours is not the last.
func (s *Store) stopWriter() error {
	w := &s.writer
	w.stop()
	err := w.settle()
	for deadline := time.Now().Add(time.Second); errors.Is(err, errLogInUse) && time.Now().Before(deadline); {
		err = w.settle()
	}
	if err != nil {
		return fmt.Errorf("%s is not whole by itself (%w); nothing is lost, but a copy needs %[1]s-wal as well", w.path, err)
	}
	return nil
}

// Close waits for a write in progress and closes the database. If it returns
// nil, the database's file holds everything, without its write-ahead log.
func (s *Store) Close() (err error) {
	for _, release := range slices.Backward(s.closers) {
		err = errors.Join(err, release())
	}
	s.closers = nil
	return err
}

// Ping returns an error unless the database answers a query.
func (s *Store) Ping(ctx context.Context) error {
	var hasJobs bool
	return s.readers.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM jobs)`).Scan(&hasJobs)
}
