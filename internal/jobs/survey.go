package jobs

import (
	"context"
	"errors"

	"energygen/internal/mistakes"
	"energygen/internal/store"
)

// surveysKept is how many uploads' surveys stay in memory. They are not stored,
// since they would be out of date whenever the list of mistakes grew.
const surveysKept = 256

// A surveyKey names the instances of an upload. Only a delete changes them.
type surveyKey struct {
	upload int64
	jobs   int
}

// A surveyRun is under way until done is closed.
type surveyRun struct {
	done   chan struct{}
	survey *mistakes.Survey
	err    error
}

// Survey returns what an upload's tests catch. The work goes on in the background
// if ctx ends first, so a later call finds it further on, or done. The survey is
// shared, so do not change it.
func (q *Queue) Survey(ctx context.Context, upload store.Summary) (*mistakes.Survey, error) {
	key := surveyKey{upload.ID, upload.Jobs}
	q.mu.Lock()
	run, _ := q.surveys.Get(key)
	if run == nil {
		run = &surveyRun{done: make(chan struct{})}
		q.surveys.Put(key, run)
		go func() {
			defer close(run.done)
			if run.survey, run.err = q.survey(context.WithoutCancel(ctx), upload.ID); run.err != nil {
				q.surveys.Put(key, nil)
			}
		}()
	}
	q.mu.Unlock()
	select {
	case <-run.done:
		return run.survey, run.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// survey takes turns with other surveys, a page of jobs each. So together they
// use one core, and a small one never waits for a large one.
func (q *Queue) survey(ctx context.Context, upload int64) (*mistakes.Survey, error) {
	survey := mistakes.NewSurvey()
	return survey, q.store.EachPage(ctx, store.Filter{Upload: upload}, store.OldestFirst, func(jobs []store.Job) error {
		if err := q.surveying.Acquire(ctx, 1); err != nil {
			return err
		}
		defer q.surveying.Release(1)
		for _, job := range jobs {
			if !job.HasInstance() || len(job.BeyondContest()) > 0 {
				continue
			}
			in, err := q.store.Instance(ctx, job)
			if _, deleted := errors.AsType[store.NotFoundError](err); deleted {
				continue
			} else if err != nil {
				return err
			}
			survey.Add(in, mistakes.Claim{Made: job.Expected != nil, Value: job.Expected}, mistakes.Claim{Made: job.HasOutput, Value: job.Output})
		}
		return nil
	})
}
