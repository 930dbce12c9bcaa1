package sqlite

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

var migrations = fstest.MapFS{"00001_notes.sql": {Data: []byte("-- +goose Up\nCREATE TABLE notes (id INTEGER PRIMARY KEY, text BLOB);")}}

// incremental is the value of PRAGMA auto_vacuum that every database should have.
const incremental = 2

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPath(t *testing.T) string { return filepath.Join(t.TempDir(), "test.db") }

func open(t *testing.T, path string) *DB {
	t.Helper()
	db, err := Open(t.Context(), path, migrations)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

func write(t *testing.T, db *DB, effect Effect, statement string) {
	t.Helper()
	must(t, db.Write(t.Context(), effect, func(tx *Tx) error { return tx.Exec(statement) }))
}

// number asks the connection that writes.
func number(t *testing.T, db *DB, query string) (n int64) {
	t.Helper()
	must(t, db.Write(t.Context(), Updates, func(tx *Tx) (err error) {
		n, err = tx.Number(query)
		return err
	}))
	return n
}

// other runs a script as another program would, and stays connected.
func other(t *testing.T, path, script string) *sql.DB {
	t.Helper()
	pool, err := newPool(path, 1)
	must(t, err)
	t.Cleanup(func() { must(t, pool.Close()) })
	_, err = pool.ExecContext(t.Context(), script)
	must(t, err)
	return pool
}

// copyOf copies the files that have these suffixes after path, and returns the copy's path.
func copyOf(t *testing.T, path string, suffixes ...string) string {
	t.Helper()
	copied := newPath(t)
	for _, suffix := range suffixes {
		content, err := os.ReadFile(path + suffix)
		must(t, err)
		must(t, os.WriteFile(copied+suffix, content, 0o600))
	}
	return copied
}

func TestRefusesAFileAndLeavesItAlone(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		prepare func(path string)
		want    error
	}{
		"text":             {func(path string) { must(t, os.WriteFile(path, []byte("my notes"), 0o600)) }, ErrForeign},
		"another database": {func(path string) { must(t, runScript(t.Context(), path, `CREATE TABLE notes (id)`)) }, ErrForeign},
		"in use":           {func(path string) { open(t, path) }, ErrInUse},
		"newer": {func(path string) {
			must(t, open(t, path).Close())
			must(t, runScript(t.Context(), path, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, 1)`))
		}, ErrNewer},
	} {
		path := newPath(t)
		c.prepare(path)
		before, err := os.ReadFile(path)
		must(t, err)
		if _, err := Open(t.Context(), path, migrations); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s: the file was changed", name)
		}
	}
}

func TestEveryNameOfAFileSharesItsLock(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path, link := filepath.Join(dir, "real.db"), filepath.Join(dir, "link.db")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	open(t, link) // which leads to no file yet
	names := []string{path, link}
	if hard := filepath.Join(dir, "hard.db"); runtime.GOOS == "linux" {
		must(t, os.Link(path, hard))
		names = append(names, hard)
	}
	for _, name := range names {
		if _, err := Open(t.Context(), name, migrations); !errors.Is(err, ErrInUse) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCreationIsOneCommit(t *testing.T) {
	t.Parallel()
	path := newPath(t)
	must(t, create(t.Context(), path))
	header, err := os.ReadFile(path)
	must(t, err)
	const lastByteOfCommitCounter = 27
	if commits := header[lastByteOfCommitCounter]; commits != 1 {
		t.Errorf("it took %d commits", commits)
	}
	var mode, id int64
	must(t, other(t, path, ``).QueryRowContext(t.Context(), `SELECT * FROM pragma_auto_vacuum, pragma_application_id`).Scan(&mode, &id))
	if mode != incremental || id != applicationID {
		t.Errorf("auto_vacuum is %d, and the application id %#x", mode, id)
	}
}

// A new or restored database has a rollback journal until it has turned to WAL.
func TestOpensAfterAKillThatLeftARollbackJournal(t *testing.T) {
	t.Parallel()
	path := newPath(t)
	must(t, open(t, path).Close())
	other(t, path, `PRAGMA journal_mode = DELETE; INSERT INTO notes (text) VALUES ('kept');
		PRAGMA cache_size = 1; BEGIN; INSERT INTO notes (text) VALUES (zeroblob(100000))`)
	if notes := number(t, open(t, copyOf(t, path, "", "-journal")), `SELECT count(*) FROM notes`); notes != 1 {
		t.Errorf("there are %d notes", notes)
	}
}

func TestAfterACloseTheFileIsWholeOrTheErrorSaysWhatToCopy(t *testing.T) {
	t.Parallel()
	for reader, whole := range map[string]bool{
		`SELECT count(*) FROM notes`:        true,
		`BEGIN; SELECT count(*) FROM notes`: false, // which needs the file as it is now
	} {
		path := newPath(t)
		db := open(t, path)
		other(t, path, reader)
		write(t, db, Adds, `INSERT INTO notes (text) VALUES ('kept')`)
		suffixes := []string{""}
		if err := db.Close(); (err == nil) != whole || !whole && !strings.Contains(err.Error(), "test.db-wal") {
			t.Fatalf("%s: got %v", reader, err)
		} else if !whole {
			suffixes = append(suffixes, "-wal")
		}
		if notes := number(t, open(t, copyOf(t, path, suffixes...)), `SELECT count(*) FROM notes`); notes != 1 {
			t.Errorf("%s: the copy has %d notes", reader, notes)
		}
	}
}
