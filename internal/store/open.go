// Package store keeps jobs in one SQLite file. It holds every line of SQL.
package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"golang.org/x/sync/semaphore"
	_ "modernc.org/sqlite" // the driver

	"energygen/migrations"
)

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	// SQLite has one writer at a time. With one connection for it, writes wait
	// in line here and never meet a busy database; reads go on beside them.
	writer, readers *session
	writing         *semaphore.Weighted
	// adding lets one upload at a time into that line, so that a crowd of them
	// cannot keep the workers from claiming and finishing jobs.
	adding sync.Mutex

	closers []func() error // to call last to first
}

// applicationID marks our databases, in the header field that SQLite keeps for it.
const applicationID = 0x45474e31 // "EGN1"

const readerConnections = 8

// The reasons for which Open refuses a file. It leaves the file as it was.
var (
	ErrInUse   = errors.New("another process is using this database; stop it, or choose another file with -db")
	ErrForeign = errors.New("this file is not an Energy Generation database; choose another with -db")
	ErrNewer   = errors.New("this database was written by a newer version of the program; upgrade, or choose another file with -db")
)

// Open opens the database at path, creating or migrating it as needed.
func Open(ctx context.Context, path string) (*Store, error) {
	s := &Store{writing: semaphore.NewWeighted(1)}
	if err := s.open(ctx, path); err != nil {
		return nil, errors.Join(fmt.Errorf("open %s: %w", path, err), s.Close())
	}
	return s, nil
}

func (s *Store) open(ctx context.Context, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // so that every name of the file shares one lock
	}
	isNew, err := checkHeader(path)
	if err != nil {
		return err
	}
	lock := flock.New(path + ".lock")
	if locked, err := lock.TryLock(); err != nil {
		return err
	} else if !locked {
		return ErrInUse
	}
	s.closers = append(s.closers, lock.Unlock)
	if isNew {
		if err := create(ctx, path); err != nil {
			return err
		}
	}
	return s.connect(ctx, path)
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
	s.closers = append(s.closers, s.readers.Close) // before the writer, which must be last to fold the log in
	if err := s.migrate(ctx, writerPool); err != nil {
		return err
	}
	conn, err := writerPool.Conn(ctx)
	if err != nil {
		return err
	}
	s.writer = newSession(conn)
	s.closers = append(s.closers, s.writer.Close)
	return nil
}

// checkHeader reads the start of the file without SQLite, which would write to
// it. It reports whether the file is missing or empty.
func checkHeader(path string) (isNew bool, err error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = os.Stat(filepath.Dir(path))
		return true, err
	} else if err != nil {
		return false, err
	}
	defer file.Close()
	header, err := io.ReadAll(io.LimitReader(file, 72))
	if err != nil || len(header) == 0 {
		return true, err
	}
	if len(header) < 72 || !strings.HasPrefix(string(header), "SQLite format 3\x00") ||
		binary.BigEndian.Uint32(header[68:]) != applicationID {
		return false, ErrForeign
	}
	return false, nil
}

// create marks a new file as ours. It does so before the file turns to WAL, so
// that the mark is in the file itself even after a crash. Full auto-vacuum,
// which must be chosen now, lets a delete give its disk space back.
func create(ctx context.Context, path string) error {
	db, err := newPool(path, 1)
	if err != nil {
		return err
	}
	_, err = db.ExecContext(ctx, fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA auto_vacuum = FULL; VACUUM`, applicationID))
	return errors.Join(err, db.Close())
}

// dsn returns the URI of a file. Options go there, so that every connection has them.
func dsn(path string, options ...string) string {
	uri := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: strings.Join(append([]string{"_pragma=busy_timeout(5000)"}, options...), "&"),
	}
	return uri.String()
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

// Close waits for a write in progress and closes the database, which folds the
// write-ahead log into its file.
func (s *Store) Close() error {
	err := s.writing.Acquire(context.Background(), 1)
	defer s.writing.Release(1)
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
