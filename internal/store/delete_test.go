package store

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// threeUploads adds uploads 1 and 3, each too large to remove in one commit, and
// between them upload 2 with one job, whose id it returns.
func threeUploads(t *testing.T, s *Store) (kept int64) {
	add(t, s, small, make([]string, jobsPerRemoval+1)...)
	kept = add(t, s, small, "kept")
	add(t, s, small, make([]string, jobsPerRemoval+1)...)
	return kept
}

// expectOnly checks that every way to look at the store finds just this job.
func expectOnly(t *testing.T, s *Store, kept int64) {
	t.Helper()
	ctx := t.Context()
	history, historyErr := s.History(ctx, model.Filter{}, model.NewestFirst, 9)
	overview, overviewErr := s.Overview(ctx, 0, 1)
	must(t, errors.Join(historyErr, overviewErr))
	for _, page := range []model.Page{history, overview.Page} {
		if len(page.Jobs) != 1 || page.Jobs[0].ID != kept || page.Next != nil {
			t.Errorf("a page has %d jobs, and then %v", len(page.Jobs), page.Next)
		}
	}
	for _, id := range []int64{kept - 1, kept + jobsPerRemoval + 1} {
		_, pending := s.Pending(id)
		if _, err := s.Job(ctx, id); pending || !errors.Is(err, model.NotFoundError{Kind: "job", ID: id}) {
			t.Errorf("job %d: pending %v, error %v", id, pending, err)
		}
	}
	if _, err := s.Upload(ctx, 1); !errors.Is(err, model.NotFoundError{Kind: "upload", ID: 1}) {
		t.Errorf("upload 1: got %v", err)
	}
	if tasks := claim(t, s, Batch{Jobs: 9, Towers: 99}); len(tasks) != 1 || tasks[0].ID != kept {
		t.Errorf("a worker claims %d jobs", len(tasks))
	}
	must(t, s.HandBack(ctx))
}

// A trigger stops the removal where a kill might: after any of its commits.
func TestADeleteIsWholeWhereverItStops(t *testing.T) {
	t.Parallel()
	const all = 2*(jobsPerRemoval+1) + 1
	for _, rowsLeft := range []int64{all, all - jobsPerRemoval, all - 2*jobsPerRemoval} {
		path := filepath.Join(t.TempDir(), "test.db")
		s := open(t, path)
		kept := threeUploads(t, s)
		execute(t, s, `CREATE TEMP TABLE stop AS SELECT ? AS rows_left`, rowsLeft)
		execute(t, s, `CREATE TEMP TRIGGER stop BEFORE DELETE ON jobs WHEN (SELECT count(*) FROM jobs) = (SELECT rows_left FROM stop)
			BEGIN SELECT raise(ABORT, 'killed'); END`)
		deletion, err := s.TrashUploads(t.Context(), 1, 3, 99)
		if deletion.Jobs != all-1 || deletion.Uploads != 2 || err != nil {
			t.Fatalf("deleted %+v: %v", deletion, err)
		}
		must(t, s.EmptyTrash(t.Context(), deletion.Stamp))
		if err := s.RemoveDeleted(t.Context()); err == nil || !strings.Contains(err.Error(), "killed") {
			t.Fatalf("the removal ended with %v", err)
		}
		if rows := count(t, s, `SELECT count(*) FROM jobs`); rows != rowsLeft {
			t.Fatalf("it stopped at %d rows, want %d", rows, rowsLeft)
		}
		expectOnly(t, s, kept)

		must(t, s.Close())
		s = open(t, path)
		expectOnly(t, s, kept)
		expectTrash(t, s, 0)
		must(t, s.RemoveDeleted(t.Context()))
		for table, want := range map[string]int64{"uploads": 1, "jobs": 1, "instances": 1, "deleted_uploads": 0} {
			if rows := count(t, s, `SELECT count(*) FROM `+table); rows != want {
				t.Errorf("after a start, %s has %d rows", table, rows)
			}
		}
	}
}

func TestARefusedDeleteKeepsEveryUpload(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	threeUploads(t, s)
	execute(t, s, `CREATE TEMP TRIGGER refuse BEFORE INSERT ON deleted_uploads WHEN new.id = 3 BEGIN SELECT raise(ABORT, 'refused'); END`)
	if _, err := s.TrashUploads(t.Context(), 1, 3); err == nil {
		t.Fatal("the delete was not refused")
	}
	_, pending := s.Pending(1)
	if upload, err := s.Upload(t.Context(), 1); err != nil || upload.Jobs != jobsPerRemoval+1 || !pending {
		t.Errorf("got %+v, %v; pending %v", upload.Tally, err, pending)
	}
}

func TestOnlyThoseWhoCanDeleteAreToldTo(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	for effect, advice := range map[sqlite.Effect]string{sqlite.Adds: "deleting jobs", sqlite.Deletes: "1 MiB", sqlite.Updates: "1 MiB"} {
		err := s.write(t.Context(), effect, func(*sqlite.Tx) error { return sqlite.WriteError{Fault: sqlite.Full} })
		if _, rest, _ := strings.Cut(err.Error(), "the disk may be full"); !strings.Contains(rest, advice) {
			t.Errorf("got %v, want the advice %q", err, advice)
		}
	}
}
