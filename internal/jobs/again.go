package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"energygen/internal/format/testset"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// SubmitAgain queues a job's towers as a new job, with the given constants in
// place of its own. It keeps the job's recipe and curve; curve is as in Submission.
func (q *Queue) SubmitAgain(ctx context.Context, job model.Job, given solver.Constants, curve bool) (Receipt, error) {
	in, err := q.store.Instance(ctx, job)
	if err != nil {
		return Receipt{}, err
	}
	in.Constants = in.With(given)
	origin := cmp.Or(job.Origin, job.Title())
	name := origin + withConstants([]solver.Constants{in.Constants})
	if curve {
		name += ", and its curve"
	}
	again := newJob(testset.Test{Name: name, Instance: in}, curve || job.TracesCurve)
	again.Origin, again.Recipe = origin, recipeWith(job.Recipe, given)
	return q.addOne(ctx, again)
}

// addedToName matches what solving again has added to an upload's name.
var addedToName = regexp.MustCompile(`( with( [RGP]=\d+)+)?(, and (its curve|their curves))?$`)

// SubmitUploadAgain is SubmitAgain for every job of an upload, as one new upload.
// The jobs keep their names, and their answers and outputs unless their constants change.
func (q *Queue) SubmitUploadAgain(ctx context.Context, old model.Summary, given solver.Constants, curve bool) (Receipt, error) {
	var jobs []store.NewJob
	var constants []solver.Constants
	reading := model.Reading{Typed: given}
	err := q.store.Export(ctx, model.Filter{Upload: old.ID}, model.OldestFirst, func(job model.Job) error {
		again, err := q.again(ctx, job, given, curve, old.Jobs > 1)
		if job.HasInstance() {
			constants = append(constants, job.With(given))
		}
		if (job.Expected != nil || job.HasOutput) && again.Expected == nil && !again.HasOutput {
			reading.Overridden++
		}
		jobs = append(jobs, again)
		return err
	})
	if err != nil {
		return Receipt{}, err
	} else if len(constants) == 0 {
		return Receipt{}, model.InputError{Cause: errors.New("no job of the upload has towers to solve; correct the files and submit them again")}
	}

	name := addedToName.ReplaceAllString(old.Title(), "") + withConstants(constants)
	if curve {
		name += ", and their curves"
	}
	upload := model.Upload{Name: tidyName(name), Reading: &reading}
	if old.Series != nil {
		upload.Series = new(*old.Series)
		upload.Series.Recipe = *recipeWith(&old.Series.Recipe, given)
	}
	return q.add(ctx, upload, jobs...)
}

// again returns the job that takes the place of one of an upload's.
func (q *Queue) again(ctx context.Context, job model.Job, given solver.Constants, curve, amongSeveral bool) (again store.NewJob, err error) {
	again = store.NewJob{Name: job.Name, Origin: job.Origin, Validity: job.Validity, Recipe: recipeWith(job.Recipe, given)}
	constants := job.With(given)
	if constants == job.Constants {
		again.Reported = job.Reported
	}
	k := kindOf(job.Towers, curve || job.TracesCurve)
	if amongSeveral && (k == wholeCurve || job.TracesCurve) {
		k = sample
	}
	place(&again, k, job.Towers)

	switch {
	case !job.HasInstance():
		again.Error = job.Error
	case job.Recipe != nil:
		again.LikeField(job, constants)
	default:
		if again.Instance, err = q.store.Instance(ctx, job); err == nil {
			again.Instance.Constants = constants
		}
	}
	return again, err
}

// recipeWith returns a recipe with the given G and P, if its layout allows them.
func recipeWith(recipe *generate.Recipe, given solver.Constants) *generate.Recipe {
	if recipe == nil {
		return nil
	}
	changed := *recipe
	changed.G, changed.P = cmp.Or(given.G, recipe.G), cmp.Or(given.P, recipe.P)
	if changed.Layout == generate.LayoutContest && max(changed.G, changed.P) > generate.ContestMost {
		return recipe
	}
	return &changed
}

// withConstants names those of R, G and P that all the jobs share: " with R=10 P=15".
func withConstants(all []solver.Constants) (text string) {
	add := func(name string, of func(solver.Constants) int64) {
		if !slices.ContainsFunc(all, func(c solver.Constants) bool { return of(c) != of(all[0]) }) {
			text = fmt.Sprintf("%s %s=%d", cmp.Or(text, " with"), name, of(all[0]))
		}
	}
	add("R", func(c solver.Constants) int64 { return c.R })
	add("G", func(c solver.Constants) int64 { return c.G })
	add("P", func(c solver.Constants) int64 { return c.P })
	return text
}
