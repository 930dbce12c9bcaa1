package sqlite

import (
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"
)

// addLarge fills more pages than one step of the vacuum gives back.
const addLarge = `INSERT INTO notes (text) VALUES (zeroblob(9000000))`

// totalSize returns the bytes of all the database's files.
func totalSize(t *testing.T, path string) (bytes int64) {
	files, err := filepath.Glob(path + "*")
	must(t, err)
	for _, file := range files {
		bytes += fileSize(file)
	}
	return bytes
}

func TestADeleteGivesRoomBackEvenAmongOtherWrites(t *testing.T) {
	t.Parallel()
	for name, before := range map[string]string{
		"a new database":              ``,
		"one that had no auto-vacuum": `PRAGMA auto_vacuum = NONE; VACUUM`,
	} {
		synctest.Test(t, func(t *testing.T) { // whose clock moves only when all is idle
			path := newPath(t)
			must(t, open(t, path).Close())
			must(t, runScript(t.Context(), path, `INSERT INTO notes (text) VALUES ('first');`+before))
			db := open(t, path)
			empty := totalSize(t, path)
			write(t, db, Adds, addLarge)
			write(t, db, Adds, `INSERT INTO notes (text) VALUES (zeroblob(10000))`)
			write(t, db, Deletes, `DELETE FROM notes WHERE id = 2`)
			for range 3 {
				time.Sleep(tidyDelay / 2)
				write(t, db, Adds, `INSERT INTO notes (text) VALUES ('')`)
			}
			grown, kept := totalSize(t, path)-empty, number(t, db, `SELECT sum(length(text)) FROM notes`)
			if grown > 200<<10 || kept != 10005 {
				t.Errorf("%s: the files are still %d bytes larger, and hold %d", name, grown, kept)
			}
		})
	}
}

// This is the state of a database that there was no room to mend.
func TestAVacuumThatFreesNothingIsNotRepeated(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		path := newPath(t)
		db := open(t, path)
		other(t, path, `PRAGMA auto_vacuum = NONE; VACUUM; INSERT INTO notes (text) VALUES (zeroblob(100000))`)
		write(t, db, Deletes, `DELETE FROM notes`)
		if shrank, err := db.writer.vacuum(); shrank || err != nil || number(t, db, `PRAGMA freelist_count`) == 0 {
			t.Fatalf("got %v, %v, or there were no free pages", shrank, err)
		}
		time.Sleep(2 * tidyDelay)
		if db.writer.tidyTimer.Stop() {
			t.Error("the idle database has planned more work")
		}

		number(t, db, `PRAGMA max_page_count = 1`) // SQLite takes that to mean the present size
		tries := 0
		err := db.Write(t.Context(), Adds, func(tx *Tx) error {
			tries++
			return tx.Exec(addLarge)
		})
		if !HasFault(err, Full) || tries != 2 {
			t.Errorf("on a full disk: got %v after %d tries", err, tries)
		}
	})
}
