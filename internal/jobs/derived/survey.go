package derived

import (
	"context"

	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
)

// Upper estimates of what one test's findings and a survey take. Neither is
// stored, since it would be out of date whenever the list of mistakes grew.
const findingsBytes = 640

func surveyBytes(s *mistakes.Survey) int { return 16<<10 + 512*len(s.Programs) }

// Survey returns what an upload's tests catch. If ctx ends first the work goes on
// for a few seconds, so that a page which polls finds it further on, or done.
func (r *Results) Survey(ctx context.Context, upload model.Summary) (*mistakes.Survey, error) {
	return r.surveys.Get(ctx, upload.ID, upload.Edition, func(ctx context.Context) (*mistakes.Survey, error) {
		survey, err := r.survey(ctx, upload.ID, true)
		if err == nil && !survey.Exact() {
			return r.survey(ctx, upload.ID, false)
		}
		return survey, err
	})
}

// survey adds up the findings of an upload's tests.
func (r *Results) survey(ctx context.Context, upload int64, maySkim bool) (*mistakes.Survey, error) {
	survey := mistakes.NewSurvey()
	err := r.store.EachJob(ctx, upload, func(job model.Job) error {
		if !job.HasInstance() || len(job.BeyondContest()) > 0 {
			return nil
		}
		findings, err := r.findingsOf(ctx, job, maySkim && survey.CanSkim())
		if err != nil {
			return err
		}
		answer := mistakes.Output{Given: job.Expected != nil, Value: job.Expected}
		output := mistakes.Output{Given: job.HasOutput, Value: job.Output}
		survey.Add(mistakes.Label{ID: job.ID, Name: job.Name, Invalid: job.Validity.Fault != ""}, findings, answer, output)
		survey.AddOutputs(findings, job.Outputs)
		return nil
	})
	return survey, err
}

// findingsOf tries the known mistakes on one test. That is nearly all of a
// survey's work, and it is kept, so the survey that follows a delete mostly adds up.
// Surveys take turns, a test each: together they use one core, and a small one
// never waits for a large one.
func (r *Results) findingsOf(ctx context.Context, job model.Job, skim bool) (mistakes.Findings, error) {
	examine, version := r.examine, 1
	if skim {
		examine, version = mistakes.Skim, 0 // full findings replace these, and can stand in for them
	}
	return r.findings.Get(ctx, job.ID, version, func(ctx context.Context) (none mistakes.Findings, err error) {
		release, err := r.examining.Reserve(ctx, 0)
		if err != nil {
			return none, err
		}
		defer release()
		in, err := r.store.Instance(ctx, job)
		if err != nil {
			return none, err
		}
		return examine(in), nil
	})
}
