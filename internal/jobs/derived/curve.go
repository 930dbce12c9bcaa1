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
		release, err := r.tracing.Reserve(ctx, solver.Memory(job.Towers, job.Pairs))
		if err != nil {
			return nil, err
		}
		defer release()
		in, err := r.store.Instance(ctx, job)
		if err != nil {
			return nil, err
		}
		return r.trace(ctx, in, solver.Options{Cores: 2}) // one for each bit
	})
}
