package derived

import (
	"path/filepath"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/judge/mistakes"
	"energygen/internal/memory/cache"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

func seeded(n uint64, test func(seed uint64) *solver.Instance) (tests []*solver.Instance) {
	for seed := range n {
		tests = append(tests, test(seed))
	}
	return tests
}

// lateSurprises returns tests that catch every search by depth, and then more tests
// that catch every search by breadth but let a search by depth through.
func lateSurprises() []*solver.Instance {
	flow := mistakes.All[slices.IndexFunc(mistakes.All, func(m mistakes.Mistake) bool { return m.Name == "no-reverse-arcs" })]
	blocking := flow.Tests()
	return append(seeded(150, harness.Contest), slices.Repeat([]*solver.Instance{blocking[len(blocking)-1].Instance}, 60)...)
}

func TestASurveyThatSkimsSaysWhatAFullOneDoes(t *testing.T) {
	t.Parallel()
	aimed := func(seed uint64) *solver.Instance { return generate.Aimed(generate.New(seed), 1+int(seed%50)) }
	for name, set := range map[string]struct {
		tests                   []*solver.Instance
		leastInFull, mostInFull int64
	}{
		"random":         {seeded(500, harness.Contest), 1, 150},
		"aimed":          {seeded(500, aimed), 1, 499},
		"few":            {generate.Samples(), 3, 3},
		"late surprises": {lateSurprises(), 210, 210},
	} {
		t.Run(name, func(t *testing.T) {
			r := newResults(t)
			var inFull atomic.Int64
			r.examine = func(in *solver.Instance) mistakes.Findings {
				inFull.Add(1)
				return mistakes.Examine(in)
			}
			jobs, want := r.add(t, set.tests...), mistakes.NewSurvey()
			for i, job := range jobs {
				want.Add(mistakes.Label{ID: job.ID, Name: job.Name}, mistakes.Examine(set.tests[i]), mistakes.Output{}, mistakes.Output{})
			}
			got, err := r.Survey(t.Context(), model.Summary{Upload: model.Upload{ID: jobs[0].Upload}})
			must(t, err)
			if !reflect.DeepEqual(got.Catches(), want.Catches()) || !reflect.DeepEqual(got.MoreTests(), want.MoreTests()) {
				t.Errorf("got %+v, want %+v", got.Catches(), want.Catches())
			}
			if n := inFull.Load(); n < set.leastInFull || n > set.mostInFull {
				t.Errorf("%d tests were examined in full, want %d to %d", n, set.leastInFull, set.mostInFull)
			}
		})
	}
}

// BenchmarkSurvey surveys a stored upload of 10,000 random tests, with nothing cached.
func BenchmarkSurvey(b *testing.B) {
	db, err := store.Open(b.Context(), filepath.Join(b.TempDir(), "test.db"))
	must(b, err)
	group := cache.NewGroup()
	defer func() {
		group.Close()
		must(b, db.Close())
	}()
	jobs := New(db, group).add(b, seeded(10_000, harness.Contest)...)
	upload, err := db.Upload(b.Context(), jobs[0].Upload)
	must(b, err)
	for b.Loop() {
		_, err := New(db, group).Survey(b.Context(), upload)
		must(b, err)
	}
}
