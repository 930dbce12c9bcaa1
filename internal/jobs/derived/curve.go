package derived

import (
	"context"

	"energygen/internal/model"
	"energygen/internal/solver"
)

// Curve returns the curve of a job that is done and HasCurve.
func (r *Results) Curve(ctx context.Context, job model.Job) (*solver.Curve, error) {
	if job.TracesCurve {
		return r.store.Curve(ctx, job)
	}
	return r.curves.Get(ctx, job.ID, 0, func(ctx context.Context) (*solver.Curve, error) {
		// A dense field takes a thousand times as long as a contest's test, so
		// the two kinds wait for memory apart.
		budget, bytes := r.lightTraces, solver.Memory(job.Towers, job.Pairs)
		if bytes > mebibyte {
			budget = r.heavyTraces
		}
		if err := budget.Acquire(ctx, bytes); err != nil {
			return nil, err
		}
		defer budget.Release(bytes)
		in, err := r.store.Instance(ctx, job)
		if err != nil {
			return nil, err
		}
		return r.trace(ctx, in, solver.Options{Cores: 2}) // one for each bit
	})
}
