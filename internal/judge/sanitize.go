package judge

import (
	"context"
	"slices"
	"time"

	"energygen/internal/judge/runner"
	"energygen/internal/parallel"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// sanitizeFailure runs the failure on the build with sanitizers. That is done
// before shrinking, which a report can cut short, and again on what shrinking made.
func (j *judging) sanitizeFailure(ctx context.Context) error {
	failure := j.result.Failure
	if j.Sanitize == nil || j.sanitized == failure {
		return nil
	}
	if j.sanitized != nil && failure.stopped() && j.result.Finding == nil {
		return nil // one wait for this build's longer limit is enough
	}
	j.sanitized = failure
	found, err := j.Sanitize(ctx, failure.Input(), j.startSanitizing())
	// A program that ends well with the whole of its stack has not overflowed it.
	if found != nil && (!found.StackOverflow || failure.stopped() || failure.Crash != "") {
		j.result.Finding, j.result.FindingOn = found, failure.Instance
	}
	return err
}

// startSanitizing shows the progress, and returns the time limit of the build
// with sanitizers. It is slower, and takes a while to find the lines for its report.
func (j *judging) startSanitizing() time.Duration {
	if j.Progress != nil {
		j.Progress("Running the build with sanitizers")
	}
	return 5*j.habits.patience(j.Time) + j.Time
}

// sanitizeLargest runs the largest cases on the build with sanitizers, unless
// that has made a report already. It keeps the report of the first case that has one.
func (j *judging) sanitizeLargest(ctx context.Context) error {
	// What was stopped on a small case would be stopped on each large one.
	if failure := j.result.Failure; j.Sanitize == nil || j.result.Finding != nil || (failure != nil && failure.stopped()) {
		return nil
	}
	limit := j.startSanitizing()
	for cases := range slices.Chunk(largestCases(), j.Cores) {
		findings := make([]*runner.Finding, len(cases))
		err := parallel.For(ctx, j.Cores, len(cases), func(i int) (err error) {
			findings[i], err = j.Sanitize(ctx, text(cases[i]), limit)
			return err
		})
		if err != nil {
			return err
		}
		for i, found := range findings {
			if found != nil && !found.StackOverflow {
				j.result.Finding, j.result.FindingOn = found, cases[i]
				return nil
			}
		}
	}
	return nil
}

// largestCases returns cases with the most towers, pairs and energy, with the
// longest distances, and with the longest paths for a flow.
func largestCases() []*solver.Instance {
	const n, most = solver.ContestTowers, generate.ContestMost
	mixed := func(in *solver.Instance, r, g, p int64) *solver.Instance {
		in.Constants = solver.Constants{R: r, G: g, P: p}
		return eachTower(in, func(i int, t *solver.Tower) { t.Initial = solver.Orientation(4 * i / n) })
	}
	cornerToCorner := eachTower(allInRange(n), func(i int, t *solver.Tower) {
		t.X, t.Y = int32(2*most*i/(n-1)-most), int32(most-2*most*i/(n-1))
	})
	return []*solver.Instance{
		mixed(allInRange(n), most, most, most),
		mixed(allInRange(n), most, 1, most),
		mixed(allInRange(n), 2, most, 1),
		mixed(cornerToCorner, most, 10, 100),
	}
}
