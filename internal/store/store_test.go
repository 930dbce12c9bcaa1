package store

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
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
	_, first, err := s.Add(t.Context(), model.Upload{}, jobs)
	must(t, err)
	return first
}

func job(t *testing.T, s *Store, id int64) model.Job {
	t.Helper()
	j, err := s.Job(t.Context(), id)
	must(t, err)
	return j
}

func claim(t *testing.T, s *Store, c Batch) []Task {
	t.Helper()
	tasks, _, err := s.Claim(t.Context(), c)
	must(t, err)
	return tasks
}

// finish solves the next queued job.
func finish(t *testing.T, s *Store) *solver.Solution {
	t.Helper()
	task := claim(t, s, Batch{Jobs: 1})[0]
	in, err := task.Instance()
	must(t, err)
	solution, err := solver.Solve(t.Context(), in, solver.Options{})
	must(t, err)
	must(t, s.Finish(t.Context(), []Result{{ID: task.ID, Solution: solution}}))
	return solution
}

// count asks the connection that writes.
func count(t *testing.T, s *Store, query string) (n int64) {
	t.Helper()
	must(t, s.write(t.Context(), sqlite.Updates, func(tx *sqlite.Tx) (err error) {
		n, err = tx.Number(query)
		return err
	}))
	return n
}

// execute changes the database behind the store's back.
func execute(t *testing.T, s *Store, statement string, args ...any) {
	t.Helper()
	must(t, s.write(t.Context(), sqlite.Updates, func(tx *sqlite.Tx) error { return tx.Exec(statement, args...) }))
}

var small = generate.Field(5, 3, 1)

func TestAJobComesBackWholeFromAnAwkwardPath(t *testing.T) {
	t.Parallel()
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
	if j.State != model.Done || j.Totals != solution.Totals || !reflect.DeepEqual(stored, in) || !slices.Equal(outcomes, solution.Towers) {
		t.Errorf("got %+v, want %+v with the same towers and outcomes", j, solution.Totals)
	}
	if j.CreatedAt.IsZero() || j.StartedAt.Before(j.CreatedAt) || j.FinishedAt.Before(j.StartedAt) {
		t.Errorf("times out of order: %+v", j)
	}
}

func TestThirdCrashFailsAJobAndAShutdownCostsNothing(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	id := add(t, s, small, "")
	claim(t, s, Batch{Jobs: 1})
	must(t, s.HandBack(t.Context()))
	for crash, want := range []model.State{model.Queued, model.Queued, model.Failed} {
		if tasks, err := s.ClaimLastAttempt(t.Context()); err != nil || (len(tasks) == 1) != (want == model.Failed) {
			t.Fatalf("before crash %d, %d jobs are on their last attempt: %v", crash+1, len(tasks), err)
		}
		claim(t, s, Batch{Jobs: 1})
		_, _, err := s.Recover(t.Context())
		must(t, err)
		if j := job(t, s, id); j.State != want || j.Attempts != crash+1 || strings.Contains(j.Error, "3 times") != (want == model.Failed) {
			t.Fatalf("after crash %d: got %+v", crash+1, j)
		}
	}
	if j, err := s.Retry(t.Context(), id); err != nil || j.State != model.Queued || j.Attempts != 0 || j.Error != "" {
		t.Errorf("after a retry: got %+v, %v", j, err)
	}
}

func TestClaimTakesTheOldestUpToItsBounds(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, make([]string, 9)...)
	var ids []int64
	for _, c := range []Batch{{Jobs: 2, Towers: 99}, {Lane: 1, Jobs: 9}, {Jobs: 9, Towers: 12}} {
		for _, task := range claim(t, s, c) {
			ids = append(ids, task.ID)
		}
	}
	if ahead := s.Ahead(job(t, s, 9)); !slices.Equal(ids, []int64{1, 2, 3, 4}) || ahead != 4 {
		t.Errorf("claimed %v, with %d ahead of the last", ids, ahead)
	}
}

func TestDeleteTakesTheDataAndNeverFreesTheID(t *testing.T) {
	t.Parallel()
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
	t.Parallel()
	if testing.Short() {
		t.Skip("large, and single-threaded")
	}
	path := filepath.Join(t.TempDir(), "test.db")
	s := open(t, path)
	first := add(t, s, small, "")
	execute(t, s, `WITH RECURSIVE n(i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < ?)
		INSERT INTO jobs (upload, name, folded_name, state, lane, towers, r, g, p, extent, created_at)
		SELECT 1, '', '', 'queued', 0, 1, 1, 1, 1, 0, 0 FROM n`, model.MaxWaiting)
	must(t, s.Close())
	s = open(t, path)
	one := []NewJob{{Instance: small}}
	if _, _, err := s.Add(t.Context(), model.Upload{}, slices.Repeat(one, 2)); !errors.Is(err, model.ErrQueueFull) {
		t.Errorf("one past the limit: got %v", err)
	}
	add(t, s, small, "at the limit")
	_, err := s.Cancel(t.Context(), first)
	must(t, err)
	add(t, s, small, "in the cancelled one's place")
	if _, err := s.Retry(t.Context(), first); !errors.Is(err, model.ErrQueueFull) {
		t.Errorf("a retry past the limit: got %v", err)
	}
}

func TestAJobWakesOnlyThoseWhoWaitForIt(t *testing.T) {
	t.Parallel()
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

func TestHistoryFiltersAndPages(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, "100%", "a_b", "axb")
	add(t, s, small, "ÉTÉ", "plain")
	add(t, s, small, "ΟΔΟΣ", "Straße", "İzmir", "cafe\u0301")
	finish(t, s)
	for filter, want := range map[model.Filter][]int64{
		{Before: 6}:                      {5, 4, 3, 2, 1},
		{Name: "οδος"}:                   {6},
		{Name: "STRASSE"}:                {7},
		{Name: "izmir"}:                  {8},
		{Name: "CAFÉ"}:                   {9},
		{Name: "%"}:                      {1},
		{Name: "A_"}:                     {2},
		{Name: "été"}:                    {4},
		{State: model.Done}:              {1},
		{Upload: 2}:                      {5, 4},
		{Upload: 1, State: model.Queued}: {3, 2},
	} {
		var got []int64
		for next := &filter; next != nil; {
			page, err := s.History(t.Context(), *next, model.NewestFirst, 2)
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
	add(t, s, small, "")
	must(t, s.Close()) // which fails if a read is still open
}

func TestNewJobsComeBackAsTheyAreStored(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	full := NewJob{
		Name: "a", Origin: "b", Instance: small, Recipe: &generate.Recipe{Towers: 5}, Validity: model.Validity{Status: model.Invalid, Fault: "c"},
		Reported: model.Reported{Expected: new(int64(1)), HasOutput: true, Output: new(int64(2)), Outputs: model.Outputs{"d": new(int64(2))}},
	}
	for _, retried := range []bool{false, true} {
		upload, first, err := s.Add(t.Context(), model.Upload{}, []NewJob{full, full, full, full, {Error: "unreadable"}})
		must(t, err)
		finish(t, s)
		claim(t, s, Batch{Jobs: 2, Towers: 10})
		must(t, s.Finish(t.Context(), []Result{{ID: first + 1, Error: "enough", Took: 1234, Extent: 1 << 20}}))
		if retried {
			_, err := s.Retry(t.Context(), first+1)
			must(t, err)
		}
		_, kept := s.recent.Get(upload)
		got, gotErr := s.Added(t.Context(), upload)
		want, err := s.History(t.Context(), model.Filter{Upload: upload}, model.OldestFirst, 5)
		must(t, errors.Join(gotErr, err))
		for i := range got {
			got[i].Orientations = append([]solver.Orientation{}, got[i].Orientations...) // as empty as those that are read
		}
		if kept == retried || !reflect.DeepEqual(got, want.Jobs) {
			t.Errorf("kept %v: got %+v, want %+v", kept, got, want.Jobs)
		}
		_, err = s.CancelJobs(t.Context(), model.Filter{Upload: upload})
		must(t, err)
	}
}

func TestTheSchemaChecksAJobWithoutATemporaryTable(t *testing.T) {
	t.Parallel()
	for _, s := range []*Store{newStore(t), open(t, copyOf(t, "testdata/format1.db", ""))} {
		add(t, s, small, "")
		for _, change := range []string{`state = 'lost', finished_at = 1`, `validity = 'unsure'`} {
			update := `UPDATE jobs SET ` + change + ` WHERE id = (SELECT max(id) FROM jobs)`
			var steps []string
			err := s.write(t.Context(), sqlite.Updates, func(tx *sqlite.Tx) (err error) {
				steps, err = sqlite.Collect(tx.Reader, scanOpcode, `EXPLAIN `+update)
				return errors.Join(err, tx.Exec(update))
			})
			if err == nil || !strings.Contains(err.Error(), "CHECK") || slices.Contains(steps, "OpenEphemeral") {
				t.Errorf("%s: got %v, by the steps %v", change, err, steps)
			}
		}
	}
}

func scanOpcode(rows *sql.Rows) (opcode string, err error) {
	var other any
	err = rows.Scan(&other, &opcode, &other, &other, &other, &other, &other, &other)
	return opcode, err
}
