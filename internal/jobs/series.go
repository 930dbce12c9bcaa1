package jobs

import (
	"cmp"
	"context"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// SubmitSeries queues the random fields of a valid series as one upload. curve is
// as in Submission, and several samples imply it. One field is made now and stored.
// Several are stored as their recipes, and made when their turns come.
func (q *Queue) SubmitSeries(ctx context.Context, series generate.Series, curve bool) (Receipt, error) {
	recipes := series.Recipes()
	jobs := make([]store.NewJob, len(recipes))
	for i, recipe := range recipes {
		in, err := q.makeIfNeeded(ctx, series, recipe)
		if ctx.Err() != nil {
			return Receipt{}, ctx.Err()
		} else if err != nil {
			return Receipt{}, model.InputError{Cause: err}
		}
		jobs[i] = store.NewJob{Name: tidyName(recipe.Series().Name()), Instance: in, Recipe: &recipe}
		k := kindOf(recipe.Towers, curve)
		if len(recipes) > 1 {
			jobs[i].DropTowers()
			if curve || series.Samples > 1 {
				k = sample
			}
		}
		place(&jobs[i], k, recipe.Towers)
	}
	return q.add(ctx, model.Upload{Name: tidyName(series.Name()), Series: &series}, jobs...)
}

// makeIfNeeded makes and checks a field of a series if its submission cannot do without
// the towers, and otherwise returns nil.
func (q *Queue) makeIfNeeded(ctx context.Context, series generate.Series, recipe generate.Recipe) (*solver.Instance, error) {
	onlyField := len(series.Sizes)*series.Samples == 1
	mayFitContest := recipe.Towers <= solver.ContestTowers // which depends on where they stand
	// The other samples of a size have about as many pairs as the first.
	mayBeRefused := recipe.Seed == series.Seed && recipe.MostPairs() > cmp.Or(q.options.MaxPairs, solver.DefaultMaxPairs)
	if !onlyField && !mayFitContest && !mayBeRefused {
		return nil, nil
	}
	in, err := recipe.Instance()
	if err == nil && mayBeRefused {
		err = solver.Check(ctx, in, q.options)
	}
	return in, err
}
