package derived

import (
	"context"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"energygen/internal/judge/mistakes"
	"energygen/internal/memory/cache"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newResults(t *testing.T) *Results {
	t.Parallel()
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	must(t, err)
	group := cache.NewGroup()
	t.Cleanup(func() {
		group.Close()
		must(t, db.Close())
	})
	return New(db, group)
}

// add stores an upload of instances, and returns its jobs.
func (r *Results) add(t testing.TB, instances ...*solver.Instance) []model.Job {
	var jobs []store.NewJob
	for _, in := range instances {
		jobs = append(jobs, store.NewJob{Instance: in})
	}
	upload, _, err := r.store.Add(t.Context(), model.Upload{}, jobs)
	must(t, err)
	page, err := r.store.History(t.Context(), model.Filter{Upload: upload}, model.OldestFirst, len(jobs))
	must(t, err)
	return page.Jobs
}

func TestACrowdSharesOneTraceAndHoldsUpNoOtherJob(t *testing.T) {
	r := newResults(t)
	crowded := generate.Field(model.FreeCurveTowers, 2, 1)
	jobs := r.add(t, crowded, crowded, crowded, crowded, generate.Field(50, 8, 1))
	var traces atomic.Int64
	started, release := make(chan struct{}, 100), make(chan struct{})
	r.trace = func(ctx context.Context, in *solver.Instance, options solver.Options) (*solver.Curve, error) {
		if len(in.Towers) == model.FreeCurveTowers {
			traces.Add(1)
			started <- struct{}{}
			<-release
		}
		return solver.Trace(ctx, in, options)
	}

	var people sync.WaitGroup
	for _, job := range jobs[:4] {
		job.Pairs = 499_500 // as dense as can be, so that only three fit in memory
		for range 30 {
			people.Go(func() {
				if curve, err := r.Curve(t.Context(), job); err != nil || curve.Towers != job.Towers {
					t.Errorf("job %d: %v", job.ID, err)
				}
			})
		}
	}
	for range 3 {
		<-started
	}
	if _, err := r.Curve(t.Context(), jobs[4]); err != nil || traces.Load() != 3 {
		t.Errorf("a contest's test beside %d dense fields: %v", traces.Load(), err)
	}
	close(release)
	people.Wait()
	if traces.Load() != 4 {
		t.Errorf("4 curves took %d traces", traces.Load())
	}
}

func TestADeleteExaminesNoTestAgain(t *testing.T) {
	const tests = 20
	r := newResults(t)
	var instances []*solver.Instance
	for seed := range uint64(tests) {
		in, err := generate.Recipe{Layout: generate.LayoutContest, Towers: 5, Density: 3, Seed: seed}.Instance()
		must(t, err)
		instances = append(instances, in)
	}
	jobs := r.add(t, instances...)
	var examined atomic.Int64
	r.examine = func(in *solver.Instance) mistakes.Findings {
		examined.Add(1)
		return mistakes.Examine(in)
	}
	for deleted := range 7 {
		upload, err := r.store.Upload(t.Context(), jobs[0].Upload)
		must(t, err)
		survey, err := r.Survey(t.Context(), upload)
		must(t, err)
		if survey.Tests != tests-deleted || examined.Load() != tests {
			t.Fatalf("after %d deletes the survey has %d tests, and %d were examined", deleted, survey.Tests, examined.Load())
		}
		must(t, r.store.Delete(t.Context(), jobs[deleted].ID))
	}
}

func TestASurveyGoesOnWithoutAJobThatIsDeletedUnderIt(t *testing.T) {
	r := newResults(t)
	jobs := r.add(t, generate.Samples()...)
	upload, err := r.store.Upload(t.Context(), jobs[0].Upload)
	must(t, err)
	deleteLast := sync.OnceValue(func() error { return r.store.Delete(t.Context(), jobs[2].ID) })
	r.examine = func(in *solver.Instance) mistakes.Findings {
		if err := deleteLast(); err != nil {
			t.Error(err)
		}
		return mistakes.Examine(in)
	}
	if survey, err := r.Survey(t.Context(), upload); err != nil || survey.Tests != 2 {
		t.Errorf("got %+v, %v", survey, err)
	}
}
