package judge

import (
	"context"
	"fmt"

	"energygen/internal/solver"
)

// trySet runs every test of the set and counts those that pass. The first that
// does not becomes the result's failure.
func (j *judging) trySet(ctx context.Context) error {
	j.result.SetSize = len(j.Set)
	j.describe = func(run int) string { return fmt.Sprintf("Test %d of %d", min(run, len(j.Set)), len(j.Set)) }
	cases := make([]*solver.Instance, len(j.Set))
	for i, test := range j.Set {
		cases[i] = test.Instance
	}
	trials, err := j.each(ctx, cases)
	stoppedTwice := false
	for i, trial := range trials {
		// A busy machine can hold up any program once, so it gets a second run, alone.
		// After one that was stopped twice, more second runs would only double the wait.
		if trial.stopped() && !stoppedTwice {
			again, err := j.each(ctx, cases[i:][:1])
			if err != nil {
				return err
			}
			trial, stoppedTwice = again[0], again[0].stopped()
		}
		if !trial.failed() {
			j.result.SetPassed++
		} else if j.result.Failure == nil {
			j.result.Failure, j.result.FoundWith, j.result.FailedTest = trial, len(trial.Instance.Towers), j.Set[i].Name
		}
	}
	return err
}
