package store

import (
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

func expectTrash(t *testing.T, s *Store, jobs int) {
	t.Helper()
	trash, err := s.Trash(t.Context(), 0, 1000)
	listed := 0
	for _, entry := range trash.Entries {
		listed += entry.Jobs
	}
	if err != nil || trash.Jobs != jobs || listed != jobs {
		t.Fatalf("the trash has %d jobs and lists %d, %v; want %d", trash.Jobs, listed, err, jobs)
	}
}

// A ledger says where every job ought to be: its stamp is 0 while it is in the
// history, and it has no entry once it is gone for good.
type ledger struct {
	stamps  map[int64]model.Stamp
	uploads map[int64]int64
}

func (l ledger) where(fits func(id int64, stamp model.Stamp) bool) (ids []int64) {
	for _, id := range slices.Sorted(maps.Keys(l.stamps)) {
		if fits(id, l.stamps[id]) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (l ledger) set(t *testing.T, ids []int64, stamp model.Stamp, reported int, err error) {
	t.Helper()
	if err != nil || reported != len(ids) {
		t.Fatalf("the store moved %d jobs, %v; want %d", reported, err, len(ids))
	}
	for _, id := range ids {
		l.stamps[id] = stamp
	}
}

func (l ledger) drop(ids []int64) {
	for _, id := range ids {
		delete(l.stamps, id)
	}
}

// move makes one delete, restore or emptying about a job, in the store and in the ledger.
func (l ledger) move(t *testing.T, s *Store, rng *rand.Rand, id int64) {
	ctx, upload, stamp := t.Context(), l.uploads[id], l.stamps[id]
	_, exists := l.stamps[id]
	shown := l.where(func(other int64, s model.Stamp) bool { return l.uploads[other] == upload && s == 0 })
	restore := func(f model.TrashFilter, fits func(int64, model.Stamp) bool) {
		jobs, err := s.Restore(ctx, f)
		l.set(t, l.where(func(other int64, s model.Stamp) bool { return s != 0 && fits(other, s) }), 0, jobs, err)
	}
	switch move := rng.IntN(40); {
	case move < 8:
		d, err := s.TrashUploads(ctx, upload)
		l.set(t, shown, d.Stamp, d.Jobs, err)
	case move < 20:
		f := model.Filter{Upload: upload, After: id - 1, Before: id + 1 + rng.Int64N(3)}
		d, err := s.TrashJobs(ctx, f)
		l.set(t, slices.DeleteFunc(shown, func(other int64) bool { return other <= f.After || other >= f.Before }), d.Stamp, d.Jobs, err)
	case move < 26:
		restore(model.TrashFilter{Job: id}, func(other int64, _ model.Stamp) bool { return other == id })
	case move < 30:
		restore(model.TrashFilter{Upload: upload}, func(other int64, _ model.Stamp) bool { return l.uploads[other] == upload })
	case move < 35 && stamp != 0:
		restore(model.TrashFilter{Stamp: stamp}, func(_ int64, s model.Stamp) bool { return s == stamp })
	case move < 37 && exists && stamp == 0:
		must(t, s.Delete(ctx, id))
		l.drop([]int64{id})
	case move == 37 && len(shown) > 0:
		must(t, s.DeleteUpload(ctx, upload))
		l.drop(l.where(func(other int64, _ model.Stamp) bool { return l.uploads[other] == upload }))
	case move == 38:
		must(t, s.EmptyTrash(ctx, stamp))
		l.drop(l.where(func(_ int64, s model.Stamp) bool { return s != 0 && s <= stamp }))
	default:
		must(t, s.RemoveDeleted(ctx))
	}
}

// check compares the ledger with every way to look at the store.
func (l ledger) check(t *testing.T, s *Store) {
	t.Helper()
	ctx, shown := t.Context(), l.where(func(_ int64, s model.Stamp) bool { return s == 0 })
	expectTrash(t, s, len(l.stamps)-len(shown))
	for _, order := range []model.Order{model.OldestFirst, model.NewestFirst} {
		var got []int64
		must(t, s.Export(ctx, model.Filter{}, order, func(job model.Job) error {
			got = append(got, job.ID)
			return nil
		}))
		if order == model.NewestFirst {
			slices.Reverse(got)
		}
		if !slices.Equal(got, shown) {
			t.Fatalf("the history has %v, want %v", got, shown)
		}
	}
	want, got := make(map[int64]int), make(map[int64]int)
	for _, id := range shown {
		want[l.uploads[id]]++
	}
	for next := new(model.Filter); next != nil; {
		overview, err := s.Overview(ctx, next.Before, 2)
		must(t, err)
		for _, first := range overview.Jobs {
			got[first.Upload] += max(overview.Uploads[first.Upload].Jobs, 1)
		}
		next = overview.Next
	}
	if !maps.Equal(got, want) {
		t.Fatalf("the uploads have %v jobs, want %v", got, want)
	}
	for id := range l.uploads { // none has run
		if _, pending := s.Pending(id); pending != slices.Contains(shown, id) {
			t.Fatalf("job %d: pending is %v", id, pending)
		}
	}
}

// Each move is one commit, so opening the database again after any of them shows
// all that a kill at any moment could leave.
func TestEveryJobIsInOnePlaceAfterAnyMoves(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		rng, path := generate.New(seed), filepath.Join(t.TempDir(), "test.db")
		s, l := open(t, path), ledger{make(map[int64]model.Stamp), make(map[int64]int64)}
		var picks []int64
		for i, size := range []int64{1, 3, 105, 2, 4, 1} {
			first := add(t, s, small, make([]string, size)...)
			for id := first; id < first+size; id++ {
				l.stamps[id], l.uploads[id] = 0, int64(i+1)
			}
			picks = append(picks, first, first+size/2, first+size-1)
		}
		for step := range 60 {
			l.move(t, s, rng, picks[rng.IntN(len(picks))])
			if step%10 == 0 {
				must(t, s.Close())
				s = open(t, path)
			}
			l.check(t, s)
		}
		must(t, errors.Join(s.EmptyTrash(t.Context(), math.MaxInt64), s.RemoveDeleted(t.Context())))
		shown := l.where(func(_ int64, s model.Stamp) bool { return s == 0 })
		if rows := count(t, s, `SELECT count(*) FROM instances`); int(rows) != len(shown) {
			t.Errorf("%d instances are kept for %d jobs", rows, len(shown))
		}
		if rows := count(t, s, `SELECT count(*) FROM uploads WHERE id NOT IN (SELECT upload FROM jobs)`); rows != 0 {
			t.Errorf("%d uploads are kept without a job", rows)
		}
	}
}

func TestARunningJobIsQueuedWhenItIsRestored(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	first := add(t, s, small, "a", "b")
	task := claim(t, s, Batch{Jobs: 1})[0]
	deletion, err := s.TrashJobs(t.Context(), model.Filter{Upload: 1, Name: "a"})
	must(t, err)
	if ahead := s.Ahead(job(t, s, first+1)); task.Wanted.Err() == nil || ahead != 0 {
		t.Errorf("the job goes on, or is counted among %d ahead", ahead)
	}
	_, err = s.Restore(t.Context(), model.TrashFilter{Stamp: deletion.Stamp})
	must(t, err)
	if j := job(t, s, first); j.State != model.Queued || j.Attempts != 0 || claim(t, s, Batch{Jobs: 1})[0].ID != first {
		t.Errorf("got %+v", j)
	}
}

func TestAFullDiskEmptiesTheTrash(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, "a")
	_, err := s.TrashUploads(t.Context(), 1)
	must(t, err)
	must(t, s.write(t.Context(), sqlite.Adds, func(tx *sqlite.Tx) error {
		if rows, err := tx.Number(`SELECT count(*) FROM jobs`); rows == 0 {
			return err
		}
		return sqlite.WriteError{Fault: sqlite.Full}
	}))
	expectTrash(t, s, 0)
}

func TestAnExportThatADeleteOvertakesFails(t *testing.T) {
	t.Parallel()
	for victim, want := range map[int64]error{1: nil, 250: model.ErrOvertaken, 251: nil} { // sent, to come, and not among them
		s := newStore(t)
		add(t, s, small, make([]string, 250)...)
		add(t, s, small, "other")
		err := s.Export(t.Context(), model.Filter{Upload: 1}, model.OldestFirst, func(job model.Job) error {
			if job.ID == 2 {
				return s.Delete(t.Context(), victim)
			}
			return nil
		})
		if !errors.Is(err, want) {
			t.Errorf("with job %d deleted: got %v, want %v", victim, err, want)
		}
	}
}

func TestEveryReleasedFormatGetsATrash(t *testing.T) {
	t.Parallel()
	for format := 1; format <= 3; format++ {
		s := open(t, copyOf(t, fmt.Sprintf("testdata/format%d.db", format), ""))
		expectTrash(t, s, 0)
		before, err := s.Upload(t.Context(), 1)
		must(t, err)
		deletion, err := s.TrashUploads(t.Context(), 1)
		must(t, err)
		expectTrash(t, s, before.Jobs)
		_, err = s.Restore(t.Context(), model.TrashFilter{Stamp: deletion.Stamp})
		must(t, err)
		found, err := s.FindUploads(t.Context(), before.Title(), 9)
		if err != nil || found.Uploads[1].Tally != before.Tally {
			t.Errorf("format %d: got %+v, %v; want %+v", format, found, err, before.Tally)
		}
	}
}

// Format 3 is the first that marks an upload as deleted. A kill could leave such a mark.
func TestWhatFormat3HadDeletedStaysDeleted(t *testing.T) {
	t.Parallel()
	path := copyOf(t, "testdata/format3.db", "")
	db, err := sql.Open("sqlite", path)
	must(t, err)
	_, err = db.ExecContext(t.Context(), `INSERT INTO deleted_uploads VALUES (1)`)
	must(t, errors.Join(err, db.Close()))

	s := open(t, path)
	expectTrash(t, s, 0)
	restored, err := s.Restore(t.Context(), model.TrashFilter{Upload: 1})
	must(t, errors.Join(err, s.RemoveDeleted(t.Context())))
	if rows := count(t, s, `SELECT count(*) FROM jobs WHERE upload = 1`); restored != 0 || rows != 0 || job(t, s, 4).State != model.Done {
		t.Errorf("%d jobs were restored, and %d are kept", restored, rows)
	}
}
