// Package judge looks for an input on which a program gets Energy Generation
// wrong, makes it small, and names the mistake if it is a known one.
//
// All three stages do the same thing: they draw up a list of cases, and find the
// first on which the program does something of interest. Cases run on every core,
// but count in the order of the list, and those after the first find do not count
// at all. So the result depends on the seed, and never on which run ended first.
package judge

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"energygen/internal/generate"
	"energygen/internal/mistakes"
	"energygen/internal/parallel"
	"energygen/internal/solver"
)

// Options set how a program is judged.
type Options struct {
	// Seed chooses the cases.
	Seed uint64
	// Tests is how many cases to search. More find rarer faults, and let a
	// failure be shrunk for longer.
	Tests int
	// Cores is how many copies of the program may run at once.
	Cores int
	// Progress, if not nil, is told a line of text before each run, by one
	// goroutine at a time.
	Progress func(line string)
}

// A Result is what judging found.
type Result struct {
	Seed uint64
	// Passed is how many cases the search passed, before the failure if there is one.
	Passed int
	// Runs is how many cases were tried in all.
	Runs int
	// Failure is the smallest failing case, or nil if the program passed them all.
	Failure *Trial
	// FoundWith is how many towers the failure had before it was shrunk.
	FoundWith int
	// Unsteady says that the program did something else when given the failure again.
	Unsteady bool
	// Cause, if not nil, is the only known mistake that predicts every output.
	Cause *mistakes.Mistake
}

// Judge tests a program. With an error, such as ctx's, the result holds what had
// been found until then.
func Judge(ctx context.Context, program Program, opt Options) (Result, error) {
	j := &judging{Options: opt, program: program, rng: generate.New(opt.Seed)}
	j.result.Seed = opt.Seed
	for i := range mistakes.All {
		j.suspects = append(j.suspects, i)
	}
	for _, stage := range []func(context.Context) error{j.search, j.shrink, j.repeat, j.diagnose} {
		if err := stage(ctx); err != nil || j.result.Failure == nil {
			return j.result, err
		}
	}
	return j.result, nil
}

// A judging is the state of one call of Judge.
type judging struct {
	Options
	program Program
	rng     *rand.Rand
	result  Result
	// suspects index the mistakes that have predicted every output so far.
	suspects []int
	// describe returns the line of progress for the run with this number.
	describe func(run int) string
}

// first tries the cases, and returns the index and trial of the first that is
// wanted. If none is, it returns len(cases) and nil.
func (j *judging) first(ctx context.Context, cases []*solver.Instance, wanted func(*Trial) bool) (int, *Trial, error) {
	var (
		trials = make([]*Trial, len(cases))
		mu     sync.Mutex // guards found and Progress
		found  = len(cases)
	)
	err := parallel.For(ctx, j.Cores, len(cases), func(i int) (err error) {
		mu.Lock()
		needed := i < found
		if needed && j.Progress != nil {
			j.Progress(j.describe(j.result.Runs + i + 1))
		}
		mu.Unlock()
		if !needed {
			return nil
		}
		if trials[i], err = j.try(ctx, cases[i]); err == nil && wanted(trials[i]) {
			mu.Lock()
			found = min(found, i)
			mu.Unlock()
		}
		return err
	})
	for i, trial := range trials {
		if trial == nil { // cut short by err
			return i, nil, err
		}
		j.result.Runs++
		j.suspects = predicting(j.suspects, trial)
		if i == found {
			return i, trial, err
		}
	}
	return len(cases), nil, err
}

// try runs one case. A timeout would rule out every suspect, and a busy machine
// can cause one, so while there is a failure to explain it gets a second run.
func (j *judging) try(ctx context.Context, in *solver.Instance) (*Trial, error) {
	trial, err := try(ctx, j.program, in)
	if err == nil && trial.TooSlow && j.result.Failure != nil && len(j.suspects) > 0 {
		return try(ctx, j.program, in)
	}
	return trial, err
}

// predicting returns those of the suspects that print what the program printed.
func predicting(suspects []int, t *Trial) []int {
	if len(suspects) == 0 || (t.Verdict != Accepted && t.Verdict != WrongAnswer) {
		return nil
	}
	_, wrong := mistakes.Answers(t.Instance)
	return slices.DeleteFunc(slices.Clone(suspects), func(m int) bool { return wrong[m] != t.Answer })
}

// repeat runs the failure once more, to see whether the input alone decides it.
func (j *judging) repeat(ctx context.Context) error {
	failure := j.result.Failure
	if failure.Verdict == TimeLimit {
		return nil // the search has already waited for it twice
	}
	_, other, err := j.first(ctx, []*solver.Instance{failure.Instance}, func(t *Trial) bool {
		return t.Verdict != failure.Verdict || t.Answer != failure.Answer
	})
	j.result.Unsteady = other != nil
	return err
}
