package store

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"energygen/internal/generate"
)

// other connects to the store's file as another program would.
func other(t *testing.T, s *Store) *sql.DB {
	t.Helper()
	db, err := newPool(s.writer.path, 1)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

// together applies changes that all arrive while the writer is busy. It returns
// their errors, and how many commits they took.
func together(t *testing.T, s *Store, changes ...func(*transaction) error) (errs []error, commits int) {
	busy := make(chan struct{})
	go func() { _ = s.writer.write(t.Context(), moves, func(*transaction) error { <-busy; return nil }) }()
	synctest.Wait()
	errs, committed := make([]error, len(changes)), make(map[*transaction]bool)
	for i, apply := range changes {
		go func() {
			errs[i] = s.writer.write(t.Context(), adds, func(tx *transaction) error {
				tx.onCommit(func() { committed[tx] = true })
				return apply(tx)
			})
		}()
	}
	synctest.Wait()
	close(busy)
	synctest.Wait()
	return errs, len(committed)
}

func TestChangesShareACommitButNotAFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, refused := newStore(t), errors.New("refused")
		good := func(tx *transaction) error { return tx.exec(`INSERT INTO uploads (name, skipped) VALUES ('', '[]')`) }
		bad := func(tx *transaction) error { return errors.Join(good(tx), refused) }

		if errs, commits := together(t, s, good, good, good); errors.Join(errs...) != nil || commits != 1 {
			t.Errorf("got %v in %d commits", errs, commits)
		}
		errs, _ := together(t, s, good, bad, good)
		if rows := count(t, s, `SELECT count(*) FROM uploads`); errs[0] != nil || !errors.Is(errs[1], refused) || errs[2] != nil || rows != 5 {
			t.Errorf("got %v and %d rows", errs, rows)
		}
	})
}

func TestAJobWakesOnlyThoseWhoWaitForIt(t *testing.T) {
	s := newStore(t)
	first := add(t, s, small, "done", "cancelled", "deleted", "left")
	var waits []context.Context
	for i := range int64(4) {
		wait, _ := s.Pending(first + i)
		waits = append(waits, wait)
	}
	finish(t, s)
	_, err := s.Cancel(t.Context(), first+1)
	must(t, errors.Join(err, s.Delete(t.Context(), first+2)))
	for i, wait := range waits {
		if _, pending := s.Pending(first + int64(i)); pending != (i == 3) || pending != (wait.Err() == nil) {
			t.Errorf("job %d: pending %v, its wait %v", i, pending, wait.Err())
		}
	}
}

// room returns the bytes of all the database's files.
func room(t *testing.T, s *Store) (bytes int64) {
	files, err := filepath.Glob(s.writer.path + "*")
	must(t, err)
	for _, file := range files {
		info, err := os.Stat(file)
		must(t, err)
		bytes += info.Size()
	}
	return bytes
}

func TestADeleteGivesRoomBackEvenAmongOtherWrites(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // whose clock moves only when all is idle
		s := newStore(t)
		empty := room(t, s)
		doomed := add(t, s, generate.Field(300_000, 1, 1), "", "", "", "")
		kept := add(t, s, small, "kept")
		for i := range int64(4) {
			must(t, s.Delete(t.Context(), doomed+i))
		}
		for range 3 {
			time.Sleep(tidyDelay / 2)
			add(t, s, small, "")
		}
		if grown := room(t, s) - empty; grown > 200<<10 || job(t, s, kept).Name != "kept" {
			t.Errorf("the files are still %d bytes larger", grown)
		}
	})
}

func TestAfterACloseTheFileIsWholeOrTheErrorSaysWhatToCopy(t *testing.T) {
	for reader, whole := range map[string]bool{
		`SELECT count(*) FROM jobs`:        true,
		`BEGIN; SELECT count(*) FROM jobs`: false, // which needs the file as it is now
	} {
		s := newStore(t)
		_, err := other(t, s).ExecContext(t.Context(), reader)
		must(t, err)
		id := add(t, s, small, "kept")
		suffixes := []string{""}
		if err := s.Close(); (err == nil) != whole || !whole && !strings.Contains(err.Error(), "test.db-wal") {
			t.Fatalf("%s: got %v", reader, err)
		} else if !whole {
			suffixes = append(suffixes, "-wal")
		}
		if got := job(t, open(t, copyOf(t, s.writer.path, suffixes...)), id); got.Name != "kept" {
			t.Errorf("%s: got %+v", reader, got)
		}
	}
}

func TestEveryNameOfAFileSharesItsLock(t *testing.T) {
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
		if _, err := Open(t.Context(), name); !errors.Is(err, ErrInUse) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
