package jobs

import (
	"context"

	"energygen/internal/format/testset"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// SubmitSeries queues the random fields of a valid series as one upload. curve is
// as in Submission, and several samples imply it. The fields are made one at a
// time, so it needs the memory of the largest alone.
func (q *Queue) SubmitSeries(ctx context.Context, series generate.Series, curve bool) (Receipt, error) {
	upload := model.Upload{Name: tidyName(series.Name()), Series: &series}
	recipes := series.Recipes()
	curve = curve || series.Samples > 1

	var jobs []store.NewJob
	for _, recipe := range recipes {
		in, err := recipe.Instance()
		if err == nil && recipe.Seed == series.Seed { // the other samples of its size have about as many pairs
			err = solver.Check(ctx, in, q.options)
		}
		if ctx.Err() != nil {
			return Receipt{}, ctx.Err()
		} else if err != nil {
			return Receipt{}, model.InputError{Cause: err}
		}
		job := newJob(testset.Test{Name: recipe.Series().Name(), Instance: in}, curve)
		job.Recipe = &recipe
		if len(recipes) > 1 {
			job.DropTowers()
			if curve {
				job.Lane, job.TracesCurve = int(sampleLane), true
			}
		}
		jobs = append(jobs, job)
	}
	return q.add(ctx, upload, jobs...)
}
