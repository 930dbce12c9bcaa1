package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

// next claims and ends up to that many jobs in one batch, and returns their names.
func next(t *testing.T, s *Store, jobs int) string {
	t.Helper()
	var names []string
	for _, task := range claim(t, s, Batch{Jobs: jobs, Towers: 1000}) {
		names = append(names, job(t, s, task.ID).Name)
		must(t, s.Finish(t.Context(), []Result{{ID: task.ID, Error: "enough"}}))
	}
	return strings.Join(names, " ")
}

func restart(t *testing.T, s *Store, path string) *Store {
	t.Helper()
	must(t, s.Close())
	s = open(t, path)
	_, _, err := s.Recover(t.Context())
	must(t, err)
	return s
}

func TestUploadsTakeTurnsWhereverARestartFalls(t *testing.T) {
	t.Parallel()
	const want = "a1 b1 c1 a2 c2 a3 c3 a4"
	for before := 1; before < 8; before++ {
		path := filepath.Join(t.TempDir(), "test.db")
		s := open(t, path)
		add(t, s, small, "a1", "a2", "a3", "a4")
		add(t, s, small, "b1")
		add(t, s, small, "c1", "c2", "c3")
		got := next(t, s, before)
		claim(t, s, Batch{Jobs: 2, Towers: 1000}) // which the crash interrupts
		if got += " " + next(t, restart(t, s, path), 8); got != want {
			t.Errorf("with a crash after %d jobs: got %s, want %s", before, got, want)
		}
	}
}

func TestANewUploadWaitsForOneJobOfEachOther(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, slices.Repeat([]string{"long"}, 1000)...)
	next(t, s, 3)
	first := add(t, s, small, "new", "new")
	if ahead := []int{s.Ahead(job(t, s, first)), s.Ahead(job(t, s, first+1))}; !slices.Equal(ahead, []int{1, 3}) {
		t.Errorf("%v are ahead", ahead)
	}
	if got := next(t, s, 6); got != "long new long new long long" {
		t.Errorf("got %s", got)
	}
}

func TestClaimsThatAreRolledBackCostNoTurn(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, "a1", "a2")
	add(t, s, small, "b1")
	add(t, s, small, "c1", "c2")
	refused := errors.New("refused")
	err := s.write(t.Context(), sqlite.Updates, func(tx *sqlite.Tx) error {
		s.pending.take(tx, Batch{Jobs: 2, Towers: 1000})
		s.pending.take(tx, Batch{Jobs: 2, Towers: 1000})
		return refused
	})
	if got := next(t, s, 5); !errors.Is(err, refused) || got != "a1 b1 c1 a2 c2" {
		t.Errorf("got %s, %v", got, err)
	}
}

// A claim takes its jobs from memory, and then finds each row by its id.
func TestAClaimReadsOnlyTheJobsThatItTakes(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	for _, query := range []string{selectTasks, startTasks} {
		plan, err := sqlite.Collect(s.db.Read(t.Context()), scanPlan, `EXPLAIN QUERY PLAN `+query, "[]", "[]")
		must(t, err)
		steps := slices.DeleteFunc(plan, func(step string) bool { return !strings.Contains(step, " jobs ") })
		if !slices.Equal(steps, []string{"SEARCH jobs USING INTEGER PRIMARY KEY (rowid=?)"}) {
			t.Errorf("%s\nhas the steps %q", query, steps)
		}
	}
}

func scanPlan(rows *sql.Rows) (step string, err error) {
	err = rows.Scan(new(int), new(int), new(int), &step)
	return step, err
}

// A shuffle does to a store, at random, all that workers and people do.
type shuffle struct {
	*Store
	t       *testing.T
	rng     *rand.Rand
	uploads int64
}

func (s *shuffle) number() *int64 { return []*int64{nil, new(int64(0)), new(int64(1))}[s.rng.IntN(3)] }

func (s *shuffle) submit() {
	jobs := make([]NewJob, 1+s.rng.IntN(6))
	for i := range jobs {
		job := NewJob{Name: fmt.Sprintf("%d/%d", s.rng.IntN(2), i), Lane: s.rng.IntN(2), Instance: small}
		if job.Expected = s.number(); s.rng.IntN(2) == 0 {
			job.HasOutput, job.Output = true, s.number()
			job.Outputs = model.Outputs{"ann": job.Output, fmt.Sprint("bob", i%2): s.number()}
		}
		if s.rng.IntN(8) == 0 {
			job.Instance, job.Error = nil, "unreadable"
		}
		jobs[i] = job
	}
	var err error
	s.uploads, _, err = s.Add(s.t.Context(), model.Upload{}, jobs)
	must(s.t, err)
}

func (s *shuffle) jobs(f model.Filter) []model.Job {
	page, err := s.History(s.t.Context(), f, model.OldestFirst, 1000)
	must(s.t, err)
	return page.Jobs
}

// places returns the queued jobs of a lane, each at the place that it is shown.
func (s *shuffle) places(lane int) []int64 {
	queued := slices.DeleteFunc(s.jobs(model.Filter{State: model.Queued}), func(j model.Job) bool { return j.Lane != lane })
	places, latest := make([]int64, len(queued)), make(map[int64]int)
	for _, job := range queued {
		ahead := s.Ahead(job)
		if ahead >= len(places) || places[ahead] != 0 || ahead < latest[job.Upload] {
			s.t.Fatalf("job %d has %d ahead of it, in %v", job.ID, ahead, places)
		}
		places[ahead], latest[job.Upload] = job.ID, ahead
	}
	return places
}

// claim checks that jobs start in the order of their places.
func (s *shuffle) claim() {
	batch := Batch{Lane: s.rng.IntN(2), Jobs: 1 + s.rng.IntN(5), Towers: 1000}
	places, got := s.places(batch.Lane), []int64{}
	for _, task := range claim(s.t, s.Store, batch) {
		got = append(got, task.ID)
	}
	if !slices.Equal(got, places[:min(batch.Jobs, len(places))]) {
		s.t.Fatalf("%v started, of %v", got, places)
	}
}

func (s *shuffle) endSome(ctx context.Context) (err error) {
	for _, job := range s.jobs(model.Filter{State: model.Running}) {
		solution := &solver.Solution{Totals: solver.Totals{Energy: s.rng.Int64N(2)}, Towers: make([]solver.Outcome, job.Towers)}
		switch s.rng.IntN(6) {
		case 0:
			err = errors.Join(err, s.Move(ctx, job.ID, 1-job.Lane))
		case 1:
			err = errors.Join(err, s.Finish(ctx, []Result{{ID: job.ID, Error: "enough"}}))
		case 2, 3, 4:
			err = errors.Join(err, s.Finish(ctx, []Result{{ID: job.ID, Solution: solution}}))
		}
	}
	return err
}

func (s *shuffle) step(ctx context.Context) (err error) {
	upload := max(1, s.uploads-s.rng.Int64N(5))
	some := model.Filter{Upload: upload, Folder: []string{"", "0/", "1/"}[s.rng.IntN(3)]}
	switch s.rng.IntN(12) {
	case 0, 1:
		s.submit()
	case 2, 3, 4:
		s.claim()
	case 5, 6, 7:
		err = s.endSome(ctx)
	case 8:
		_, err = s.CancelJobs(ctx, some)
	case 9:
		_, err = s.RetryJobs(ctx, some)
	case 10:
		_, err = s.TrashJobs(ctx, some)
	default:
		_, err = s.Restore(ctx, model.TrashFilter{Upload: upload})
	}
	return err
}

// checkCounts compares an upload's summary with what the history's filters find.
func (s *shuffle) checkCounts(upload int64) {
	count := func(f model.Filter) int {
		f.Upload = upload
		return len(s.jobs(f))
	}
	kept, err := s.Upload(s.t.Context(), upload)
	if count(model.Filter{}) == 0 && errors.As(err, new(model.NotFoundError)) {
		return
	}
	must(s.t, err)
	got := []int{kept.Jobs, kept.Done(), kept.Failed, kept.Cancelled, kept.Answers.Match, kept.Answers.Mismatch, kept.Outputs.Match, kept.Outputs.Mismatch}
	filters := []model.Filter{
		{}, {State: model.Done}, {State: model.Failed}, {State: model.Cancelled},
		{Verdict: model.Match}, {Verdict: model.Mismatch}, {OutputVerdict: model.Match}, {OutputVerdict: model.Mismatch},
	}
	for _, f := range kept.Folders {
		got, filters = append(got, f.Done()), append(filters, model.Filter{Folder: f.Path, State: model.Done})
	}
	for _, p := range kept.Programs {
		got, filters = append(got, p.Given, p.Mismatch), append(filters, model.Filter{Program: p.Name}, model.Filter{Program: p.Name, OutputVerdict: model.Mismatch})
	}
	for i, f := range filters {
		if got[i] != count(f) {
			s.t.Fatalf("upload %d counts %d jobs for %+v, and has %d", upload, got[i], f, count(f))
		}
	}
}

func TestPlacesAndCountsStayTrueWhateverHappens(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "test.db")
	s := &shuffle{Store: open(t, path), t: t, rng: generate.New(1)}
	for step := range 400 {
		if step%100 == 99 {
			s.Store = restart(t, s.Store, path)
		}
		must(t, s.step(t.Context()))
		s.checkCounts(max(1, s.uploads-s.rng.Int64N(5)))
	}
}
