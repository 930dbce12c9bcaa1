package store

import (
	"context"
	"errors"
)

// FreeCurveTowers is the most towers of a job that has its curve without asking.
// Tracing it takes a moment, so it is done when the curve is wanted: submitting
// pays nothing for it, and it takes no space in the database.
const FreeCurveTowers = 1_000

// HasCurve reports whether the job has a curve, or will have once it is done.
func (j Job) HasCurve() bool { return j.TracesCurve || j.HasInstance() && j.Towers <= FreeCurveTowers }

// CheckInstance returns a StateError unless the job has an instance.
func (j Job) CheckInstance() error {
	if !j.HasInstance() {
		return StateError{j, unreadable}
	}
	return nil
}

// CheckResult returns a StateError unless the job has a result.
func (j Job) CheckResult() error {
	if j.State != Done {
		return StateError{j, "only a job that is done has a result"}
	}
	return nil
}

// EachJob calls use with every job of an upload, oldest first. It passes over a
// job that use finds to have been deleted meanwhile.
func (s *Store) EachJob(ctx context.Context, upload int64, use func(Job) error) error {
	return s.EachPage(ctx, Filter{Upload: upload}, OldestFirst, func(jobs []Job) error {
		for _, job := range jobs {
			if err := use(job); err != nil && !errors.Is(err, NotFoundError{"job", job.ID}) {
				return err
			}
		}
		return nil
	})
}
