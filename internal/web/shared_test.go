package web

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver/generate"
)

// useUpTowersBudget makes any request that loads towers fail with 429.
func (a *app) useUpTowersBudget() {
	for range memory.Towers.Small / memory.Small {
		a.reserveTowers(memory.Small)
	}
	a.reserveTowers(memory.Towers.Large)
}

func (a *app) reserveTowers(bytes int64) {
	_, err := a.budgets.towers.Reserve(a.t.Context(), bytes)
	must(a.t, err)
}

// impatient has a server refuse at once what does not fit its budgets.
func impatient(s *Server) { s.budgets.bodies.Patience, s.budgets.towers.Patience = 1, 1 }

func TestACrowdAtOnePlaceLoadsTheTowersOnce(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{}, impatient)
	a.work()
	a.solved("", string(harness.Text(generate.Field(300, 4, 1))))
	job, err := a.store.Job(t.Context(), 1)
	must(t, err)
	place, err := parsePlace(job.ID, map[string][]string{"piece": {"2"}})
	must(t, err)
	place.Captioned = true // as a picture is that is asked for in no size

	var painted atomic.Int64
	var people sync.WaitGroup
	for range 30 {
		people.Go(func() {
			// Each asks for the whole budget, so two could not paint at once.
			_, err := drawOnce(t.Context(), a.Server, a.pictures, job, place, memory.Towers.Large-bytesPerTower*300, func(d display) ([]byte, error) {
				painted.Add(1)
				return a.paint(d)
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	people.Wait()
	if painted.Load() != 1 {
		t.Errorf("the picture was painted %d times", painted.Load())
	}

	a.get("/jobs/1?piece=2").is(http.StatusOK)
	a.useUpTowersBudget()
	for _, path := range []string{"/jobs/1", "/jobs/1/map.svg", "/jobs/1/map.png"} {
		a.get(path + "?piece=2").is(http.StatusOK)
		a.get(path + "?piece=3").is(http.StatusTooManyRequests)
	}
}

func TestHEADBuildsNoDownload(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{}, impatient)
	a.work()
	a.solved("name=été", sample)
	a.post("/api/jobs?wait=1m", string(harness.Zip("a.in", sample, "b.in", "3 1 1 1\n0 0 0"))).is(http.StatusOK, `"failed"`)
	for _, path := range []string{"result.csv", "instance.txt", "curve.csv", "curve.svg", "map.svg", "map.png"} {
		a.do(http.MethodHead, "/jobs/3/"+path, "").is(http.StatusConflict)
		got, want := a.do(http.MethodHead, "/jobs/2/"+path, "").is(http.StatusOK), a.get("/jobs/2/"+path).is(http.StatusOK)
		for _, header := range []string{"Content-Type", "Content-Disposition"} {
			if got.Header.Get(header) != want.Header.Get(header) {
				t.Errorf("%s: HEAD has %s %q, and GET %q", path, header, got.Header.Get(header), want.Header.Get(header))
			}
		}
	}

	a.useUpTowersBudget()
	for path := range strings.FieldsSeq("/jobs/1/result.csv /jobs/1/instance.txt /jobs/1/curve.csv /jobs/1/curve.svg " +
		"/jobs/1/map.svg /jobs/1/map.png /uploads/1/answers.zip") {
		a.do(http.MethodHead, path, "").is(http.StatusOK)
		a.get(path).is(http.StatusTooManyRequests)
	}
}

func TestShutdownAwaitsTheWorkThatRequestsStarted(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	started := make(chan struct{})
	var returned atomic.Bool
	go func() {
		_, _ = a.pictures.Get(context.WithoutCancel(t.Context()), "", 0, func(ctx context.Context) ([]byte, error) {
			close(started)
			<-ctx.Done()
			_, err := a.store.History(t.Context(), model.Filter{}, model.NewestFirst, 1) // the store must outlast it
			returned.Store(err == nil)
			return nil, err
		})
	}()
	<-started
	must(t, a.Shutdown(t.Context()))
	if !returned.Load() {
		t.Error("Shutdown returned before the work did")
	}
}
