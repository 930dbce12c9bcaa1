package jobs

import (
	"context"
	"fmt"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// FreeCurveTowers is the most towers of a job that has its curve without asking.
// Tracing it takes a moment, so it is done when the curve is wanted: submitting
// pays nothing for it, and it takes no room in the database.
const FreeCurveTowers = smallTowers

const (
	tracers    = 2   // free curves that are traced at once
	curvesKept = 128 // so that a slider traces nothing again
)

// HasCurve reports whether a job has a curve, or will have once it is done.
func HasCurve(job store.Job) bool {
	return job.HasInstance() && job.Towers <= FreeCurveTowers || job.TracesCurve
}

// Curve returns the curve of a job that is done and HasCurve, or else a
// store.StateError. The curve may be shared, so do not change it.
func (q *Queue) Curve(ctx context.Context, job store.Job) (*solver.Curve, error) {
	switch {
	case job.Towers > FreeCurveTowers && !job.TracesCurve:
		return nil, store.StateError{Job: job, Rule: fmt.Sprintf(
			"with over %s it has no curve unless that is asked for; submit it with curve=1, or POST curve=1 to /jobs/%d/again",
			english.Count(FreeCurveTowers, "tower"), job.ID)}
	case job.State != store.Done:
		return nil, store.StateError{Job: job, Rule: "only a job that is done has a curve"}
	case job.TracesCurve:
		return q.store.Curve(ctx, job)
	}
	if curve, ok := q.curves.Get(job.ID); ok {
		return curve, nil
	}
	if err := q.tracing.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer q.tracing.Release(1)
	in, err := q.store.Instance(ctx, job)
	if err != nil {
		return nil, err
	}
	curve, err := solver.Trace(ctx, in, solver.Options{Cores: q.options.Cores})
	if err == nil {
		q.curves.Put(job.ID, curve)
	}
	return curve, err
}

// solveAndTrace finds the pairs once for both.
func solveAndTrace(ctx context.Context, in *solver.Instance, options solver.Options) (*solver.Solution, *solver.Curve, error) {
	field, err := solver.Prepare(ctx, in, options)
	if err != nil {
		return nil, nil, err
	}
	solution, err := field.Solve(ctx, in.G, in.P, options)
	if err != nil {
		return nil, nil, err
	}
	curve, err := field.Trace(ctx, options)
	if err != nil {
		return nil, nil, err
	}
	return solution, curve, nil
}
