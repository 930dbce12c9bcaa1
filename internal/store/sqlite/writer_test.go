package sqlite

import (
	"errors"
	"testing"
	"testing/synctest"
)

func TestWritesAreDurable(t *testing.T) {
	t.Parallel()
	db := open(t, newPath(t))
	for range 3 { // a write that is not synced must not leave the next one so
		write(t, db, UpdatesUnsynced, `INSERT INTO notes (text) VALUES ('')`)
		const full = 2
		if number(t, db, `PRAGMA synchronous`) != full || number(t, db, `PRAGMA fullfsync`) != 1 ||
			number(t, db, `SELECT journal_mode = 'wal' FROM pragma_journal_mode`) != 1 {
			t.Error("the writer is not in WAL mode with synchronous=FULL and fullfsync")
		}
	}
}

// together applies changes that all arrive while the writer is busy. It returns
// their errors, and how many commits they took.
func together(t *testing.T, db *DB, changes ...func(*Tx) error) (errs []error, commits int) {
	busy := make(chan struct{})
	go func() { _ = db.Write(t.Context(), Updates, func(*Tx) error { <-busy; return nil }) }()
	synctest.Wait()
	errs, committed := make([]error, len(changes)), make(map[*Tx]bool)
	for i, apply := range changes {
		go func() {
			errs[i] = db.Write(t.Context(), Adds, func(tx *Tx) error {
				tx.OnCommit(func() { committed[tx] = true })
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
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		db, refused := open(t, newPath(t)), errors.New("refused")
		good := func(tx *Tx) error { return tx.Exec(`INSERT INTO notes (text) VALUES ('')`) }
		bad := func(tx *Tx) error { return errors.Join(good(tx), refused) }

		if errs, commits := together(t, db, good, good, good); errors.Join(errs...) != nil || commits != 1 {
			t.Errorf("got %v in %d commits", errs, commits)
		}
		errs, commits := together(t, db, good, bad, good)
		if rows := number(t, db, `SELECT count(*) FROM notes`); errs[0] != nil || !errors.Is(errs[1], refused) || errs[2] != nil || rows != 5 || commits != 2 {
			t.Errorf("got %v, and %d rows in %d commits", errs, rows, commits)
		}
	})
}
