package judge

import (
	"context"
	"fmt"
	"slices"

	"energygen/internal/english"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// smallTowers is the most towers of a small case: few enough to follow by hand,
// and for a slow program to try every orientation.
const smallTowers = 6

// search sets the result's failure to the first case that fails, if any does.
func (j *judging) search(ctx context.Context) error {
	before := j.result.Runs
	j.describe = func(run int) string {
		return fmt.Sprintf("Case %s of %s", english.Number(min(run-before, j.Tests)), english.Number(j.Tests))
	}
	for batch := range slices.Chunk(j.plan(), 1000) {
		cases := make([]*solver.Instance, len(batch))
		for i, planned := range batch {
			if cases[i] = planned.fixed; cases[i] == nil {
				cases[i] = generate.Aimed(j.rng, planned.towers)
			}
		}
		if err := j.searchAmong(ctx, cases); err != nil || j.result.Failure != nil {
			return err
		}
	}
	return nil
}

func (j *judging) searchAmong(ctx context.Context, cases []*solver.Instance) error {
	for len(cases) > 0 {
		passed, failure, err := j.first(ctx, cases, (*Trial).failed)
		j.result.Passed += passed
		if failure != nil && failure.stopped() && err == nil {
			// A busy machine can hold up any program once, so it gets a second run, alone.
			_, failure, err = j.first(ctx, cases[passed:][:1], (*Trial).failed)
			if failure == nil && err == nil {
				j.result.Passed++
				cases = cases[passed+1:]
				continue
			}
		}
		if failure != nil {
			j.result.Failure, j.result.FoundWith = failure, len(failure.Instance.Towers)
		}
		return err
	}
	return nil
}

// A plannedCase is a fixed instance, or the size of one that is yet to be drawn.
type plannedCase struct {
	towers int
	fixed  *solver.Instance
}

// plan lists the search: the samples, and then all other cases by size.
func (j *judging) plan() []plannedCase {
	samples := generate.Samples()
	var plan []plannedCase
	for _, in := range slices.Concat(samples, knownTests(), generate.Extremes(j.rng)) {
		plan = append(plan, plannedCase{len(in.Towers), in})
	}
	plan = plan[:min(len(plan), j.Tests)]
	for i := len(plan); i < j.Tests; i++ {
		plan = append(plan, plannedCase{towers: j.anySize()})
	}
	slices.SortStableFunc(plan[min(len(plan), len(samples)):], func(a, b plannedCase) int { return a.towers - b.towers })
	return plan
}

// anySize makes about half of the cases small, and a fifth as large as can be.
func (j *judging) anySize() int {
	switch share := j.rng.IntN(100); {
	case share < 2:
		return 1
	case share < 45:
		return 2 + j.rng.IntN(smallTowers-1)
	case share < 80:
		return smallTowers + 1 + j.rng.IntN(solver.ContestTowers-smallTowers-1)
	default:
		return solver.ContestTowers
	}
}

// knownTests returns the smallest test of each known mistake.
func knownTests() (tests []*solver.Instance) {
	for _, test := range mistakes.Tests() {
		tests = append(tests, test.Instance)
	}
	return tests
}
