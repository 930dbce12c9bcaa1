package derived

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"energygen/internal/memory/cache"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// finishNext solves the oldest job that is queued.
func (r *Results) finishNext(t *testing.T) {
	tasks, _, err := r.store.Claim(t.Context(), store.Batch{Jobs: 1})
	must(t, err)
	in, err := tasks[0].Instance()
	must(t, err)
	solution, err := solver.Solve(t.Context(), in, solver.Options{})
	must(t, err)
	must(t, r.store.Finish(t.Context(), []store.Result{{ID: tasks[0].ID, Solution: solution}}))
}

func (r *Results) samplesAveraged(ctx context.Context, t *testing.T) (int, error) {
	upload, err := r.store.Upload(t.Context(), 1)
	must(t, err)
	table, err := r.Average(ctx, upload)
	if len(table.Lines) == 0 {
		return 0, err
	}
	return table.Lines[0].Samples, err
}

func TestAnAverageThatFillsInReadsEachCurveOnce(t *testing.T) {
	r := newResults(t)
	group := cache.NewGroup()
	defer group.Close()
	r.curves = cache.NewShared[int64](group, 0, (*solver.Curve).Bytes) // which keeps none, so each reading is a trace
	var read atomic.Int64
	r.trace = func(ctx context.Context, in *solver.Instance, options solver.Options) (*solver.Curve, error) {
		read.Add(1)
		return solver.Trace(ctx, in, options)
	}
	in := generate.Field(20, 4, 1)
	jobs := r.add(t, in, in, in, in, in)
	for done := 1; done <= len(jobs); done++ {
		r.finishNext(t)
		if samples, err := r.samplesAveraged(t.Context(), t); err != nil || samples != done || read.Load() != int64(done) {
			t.Fatalf("with %d done, %d are averaged after %d readings: %v", done, samples, read.Load(), err)
		}
	}
	must(t, r.store.Delete(t.Context(), jobs[0].ID))
	if samples, err := r.samplesAveraged(t.Context(), t); err != nil || samples != len(jobs)-1 {
		t.Errorf("after a delete, %d are averaged: %v", samples, err)
	}
}

func TestWhoeverCannotWaitGetsTheAverageSoFar(t *testing.T) {
	r := newResults(t)
	r.add(t, generate.Field(20, 4, 1), generate.Field(20, 4, 2))
	r.finishNext(t)
	r.finishNext(t)
	impatient, giveUp := context.WithCancel(t.Context())
	var traces atomic.Int64
	release := make(chan struct{})
	r.trace = func(ctx context.Context, in *solver.Instance, options solver.Options) (*solver.Curve, error) {
		if traces.Add(1) == 2 {
			giveUp()
			<-release
		}
		return solver.Trace(ctx, in, options)
	}
	if samples, err := r.samplesAveraged(impatient, t); samples != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d samples, %v", samples, err)
	}
	close(release)
	if samples, err := r.samplesAveraged(t.Context(), t); samples != 2 || err != nil {
		t.Errorf("later: got %d samples, %v", samples, err)
	}
}
