package store

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"energygen/internal/generate"
	"energygen/internal/solver"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func newStore(t *testing.T) *Store { return open(t, filepath.Join(t.TempDir(), "test.db")) }

func add(t *testing.T, s *Store, in *solver.Instance, names ...string) (first int64) {
	t.Helper()
	var jobs []NewJob
	for _, name := range names {
		jobs = append(jobs, NewJob{Name: name, Instance: in})
	}
	_, first, err := s.Add(t.Context(), Upload{}, jobs)
	must(t, err)
	return first
}

func job(t *testing.T, s *Store, id int64) Job {
	t.Helper()
	j, err := s.Job(t.Context(), id)
	must(t, err)
	return j
}

func claim(t *testing.T, s *Store, c Claim) []Task {
	t.Helper()
	tasks, _, err := s.Claim(t.Context(), c)
	must(t, err)
	return tasks
}

// finish solves the next queued job.
func finish(t *testing.T, s *Store) *solver.Solution {
	t.Helper()
	task := claim(t, s, Claim{Jobs: 1})[0]
	in, err := task.Instance()
	must(t, err)
	solution, err := solver.Solve(t.Context(), in, solver.Options{})
	must(t, err)
	must(t, s.Finish(t.Context(), []Result{{ID: task.ID, Solution: solution}}))
	return solution
}

func count(t *testing.T, s *Store, query string) (n int64) {
	t.Helper()
	must(t, s.writer.write(t.Context(), moves, func(tx *transaction) (err error) {
		n, err = tx.number(query)
		return err
	}))
	return n
}

// copyOf copies the files that have these suffixes after path, and returns the copy's path.
func copyOf(t *testing.T, path string, suffixes ...string) string {
	t.Helper()
	copied := filepath.Join(t.TempDir(), "copy.db")
	for _, suffix := range suffixes {
		content, err := os.ReadFile(path + suffix)
		must(t, err)
		must(t, os.WriteFile(copied+suffix, content, 0o600))
	}
	return copied
}

var small = generate.Field(5, 3, 1)

func TestAJobComesBackWholeFromAnAwkwardPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a #1 50%25 é.db")
	in := generate.Field(2000, 200, 1)
	s := open(t, path)
	id := add(t, s, in, "first")
	solution := finish(t, s)
	must(t, s.Close())
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}

	s = open(t, path)
	j := job(t, s, id)
	stored, err := s.Instance(t.Context(), j)
	must(t, err)
	outcomes, err := s.Outcomes(t.Context(), j)
	must(t, err)
	if j.State != Done || j.Totals != solution.Totals || !reflect.DeepEqual(stored, in) || !slices.Equal(outcomes, solution.Towers) {
		t.Errorf("got %+v, want %+v with the same towers and outcomes", j, solution.Totals)
	}
	if j.CreatedAt.IsZero() || j.StartedAt.Before(j.CreatedAt) || j.FinishedAt.Before(j.StartedAt) {
		t.Errorf("times out of order: %+v", j)
	}
}

// testdata holds a database of each released format. They are never rewritten.
func TestReleasedDatabaseOpens(t *testing.T) {
	s := open(t, copyOf(t, "testdata/format1.db", ""))

	j := job(t, s, 1)
	in, err := s.Instance(t.Context(), j)
	must(t, err)
	outcomes, err := s.Outcomes(t.Context(), j)
	must(t, err)
	wantTowers := []solver.Tower{{X: 0, Y: 0}, {X: 2, Y: 2}, {X: -4, Y: 4, Initial: 2}}
	if j.Name != "1.in" || j.Energy != 2998 || j.Verdict() != Match || !slices.Equal(in.Towers, wantTowers) ||
		outcomes[2] != (solver.Outcome{Choice: solver.Choice{Optimal: 2}, Balance: -2}) {
		t.Errorf("got %+v, %+v, %+v", j, in, outcomes)
	}
	upload, err := s.Upload(t.Context(), j.Upload)
	must(t, err)
	if want := (Tally{Jobs: 2, Failed: 1, Answers: Checks{Given: 1, Match: 1}}); upload.Tally != want || upload.Skipped[0].Name != "main.cpp" {
		t.Errorf("got %+v", upload)
	}
}

// format1-killed.db was left by kill -9, with all of its jobs in the log and one running.
func TestReleasedDatabaseOpensAfterAKill(t *testing.T) {
	s := open(t, copyOf(t, "testdata/format1-killed.db", "", "-wal"))
	if queued, failed, err := s.Recover(t.Context()); queued != 1 || failed != 0 || err != nil {
		t.Errorf("recovered %d and failed %d: %v", queued, failed, err)
	}
	page, err := s.History(t.Context(), Filter{Name: "οδος"}, NewestFirst, 9)
	must(t, err)
	if len(page.Jobs) != 1 || page.Jobs[0].Name != "ΟΔΟΣ" || page.Jobs[0].Energy != 35 {
		t.Errorf("a stored name: got %+v", page.Jobs)
	}
	if solution := finish(t, s); solution.Energy != 2998 || job(t, s, 2).Attempts != 2 {
		t.Errorf("the interrupted job: got %+v", job(t, s, 2))
	}
	const incremental = 2
	if count(t, s, `SELECT integrity_check = 'ok' FROM pragma_integrity_check`) != 1 || count(t, s, `PRAGMA auto_vacuum`) != incremental {
		t.Error("the database is damaged, or its deletes still move pages")
	}
}

func TestWritesAreDurable(t *testing.T) {
	s := newStore(t)
	for range 3 { // a claim is not synced, and must not leave the next write so
		add(t, s, small, "")
		claim(t, s, Claim{Jobs: 1})
		const full = 2
		if count(t, s, `PRAGMA synchronous`) != full || count(t, s, `PRAGMA fullfsync`) != 1 ||
			count(t, s, `SELECT journal_mode = 'wal' FROM pragma_journal_mode`) != 1 {
			t.Error("the writer is not in WAL mode with synchronous=FULL and fullfsync")
		}
	}
}

func TestRefusesAFileAndLeavesItAlone(t *testing.T) {
	execute := func(path, statement string) {
		db, err := newPool(path, 1)
		must(t, err)
		_, err = db.ExecContext(t.Context(), statement)
		must(t, errors.Join(err, db.Close()))
	}
	for name, c := range map[string]struct {
		prepare func(path string)
		want    error
	}{
		"text":             {func(path string) { must(t, os.WriteFile(path, []byte("my notes"), 0o600)) }, ErrForeign},
		"another database": {func(path string) { execute(path, `CREATE TABLE jobs (id)`) }, ErrForeign},
		"in use":           {func(path string) { open(t, path) }, ErrInUse},
		"newer": {func(path string) {
			must(t, open(t, path).Close())
			execute(path, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, 1)`)
		}, ErrNewer},
	} {
		path := filepath.Join(t.TempDir(), "test.db")
		c.prepare(path)
		before, err := os.ReadFile(path)
		must(t, err)
		if _, err := Open(t.Context(), path); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s: the file was changed", name)
		}
	}
}

func TestThirdCrashFailsAJobAndAShutdownCostsNothing(t *testing.T) {
	s := newStore(t)
	id := add(t, s, small, "")
	claim(t, s, Claim{Jobs: 1})
	must(t, s.HandBack(t.Context()))
	for crash, want := range []State{Queued, Queued, Failed} {
		if tasks := claim(t, s, Claim{Jobs: 1, LastAttempt: true}); (len(tasks) == 1) != (want == Failed) {
			t.Fatalf("before crash %d, %d jobs are on their last attempt", crash+1, len(tasks))
		}
		claim(t, s, Claim{Jobs: 1})
		_, _, err := s.Recover(t.Context())
		must(t, err)
		if j := job(t, s, id); j.State != want || j.Attempts != crash+1 || strings.Contains(j.Error, "3 times") != (want == Failed) {
			t.Fatalf("after crash %d: got %+v", crash+1, j)
		}
	}
	if j, err := s.Retry(t.Context(), id); err != nil || j.State != Queued || j.Attempts != 0 || j.Error != "" {
		t.Errorf("after a retry: got %+v, %v", j, err)
	}
}

func TestClaimTakesTheOldestUpToItsBounds(t *testing.T) {
	s := newStore(t)
	add(t, s, small, make([]string, 9)...)
	var ids []int64
	for _, c := range []Claim{{Jobs: 2, Towers: 99}, {Lane: 1, Jobs: 9}, {Jobs: 9, Towers: 12}} {
		for _, task := range claim(t, s, c) {
			ids = append(ids, task.ID)
		}
	}
	ahead, err := s.Ahead(t.Context(), job(t, s, 9))
	if !slices.Equal(ids, []int64{1, 2, 3, 4, 5}) || ahead != 3 || err != nil {
		t.Errorf("claimed %v, with %d ahead of the last, error %v", ids, ahead, err)
	}
}

func TestDeleteTakesTheDataAndNeverFreesTheID(t *testing.T) {
	s := newStore(t)
	const used = `SELECT page_count - freelist_count FROM pragma_page_count, pragma_freelist_count`
	empty := count(t, s, used)
	id := add(t, s, generate.Field(5000, 2, 1), "")
	finish(t, s)
	must(t, s.Delete(t.Context(), id))
	rows := count(t, s, `SELECT (SELECT count(*) FROM instances) + (SELECT count(*) FROM results) + (SELECT count(*) FROM uploads)`)
	if pages := count(t, s, used); rows != 0 || pages != empty {
		t.Errorf("%d rows are left, in %d pages where there were %d", rows, pages, empty)
	}
	if next := add(t, s, small, ""); next != id+1 {
		t.Errorf("the next id is %d", next)
	}
}

func TestWaitingLimit(t *testing.T) {
	s := newStore(t)
	first := add(t, s, small, "")
	must(t, s.Close())
	_, err := other(t, s).ExecContext(t.Context(), `WITH RECURSIVE n(i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < ?)
		INSERT INTO jobs (upload, name, folded_name, state, lane, towers, r, g, p, extent, created_at)
		SELECT 1, '', '', 'queued', 0, 1, 1, 1, 1, 0, 0 FROM n`, MaxWaiting)
	must(t, err)
	s = open(t, s.writer.path)
	one := []NewJob{{Instance: small}}
	if _, _, err := s.Add(t.Context(), Upload{}, slices.Repeat(one, 2)); !errors.Is(err, ErrQueueFull) {
		t.Errorf("one past the limit: got %v", err)
	}
	add(t, s, small, "at the limit")
	_, err = s.Cancel(t.Context(), first)
	must(t, err)
	add(t, s, small, "in the cancelled one's place")
	if _, err := s.Retry(t.Context(), first); !errors.Is(err, ErrQueueFull) {
		t.Errorf("a retry past the limit: got %v", err)
	}
}

func TestHistoryFiltersAndPages(t *testing.T) {
	s := newStore(t)
	add(t, s, small, "100%", "a_b", "axb")
	add(t, s, small, "ÉTÉ", "plain")
	add(t, s, small, "ΟΔΟΣ", "Straße", "İzmir", "cafe\u0301")
	finish(t, s)
	for filter, want := range map[Filter][]int64{
		{Before: 6}:                {5, 4, 3, 2, 1},
		{Name: "οδος"}:             {6},
		{Name: "STRASSE"}:          {7},
		{Name: "izmir"}:            {8},
		{Name: "CAFÉ"}:             {9},
		{Name: "%"}:                {1},
		{Name: "A_"}:               {2},
		{Name: "été"}:              {4},
		{State: Done}:              {1},
		{Upload: 2}:                {5, 4},
		{Upload: 1, State: Queued}: {3, 2},
	} {
		var got []int64
		for next := &filter; next != nil; {
			page, err := s.History(t.Context(), *next, NewestFirst, 2)
			must(t, err)
			for _, j := range page.Jobs {
				got = append(got, j.ID)
			}
			next = page.Next
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", filter, got, want)
		}
	}
	if open := s.readers.connection.(*sql.DB).Stats().InUse; open != 0 {
		t.Errorf("%d reads are still open", open)
	}
}
