// Package judge looks for an input on which a program gets Energy Generation
// wrong, makes it small, finds by experiment where the fault lies, and names the
// mistake if it is a known one.
//
// All the stages do the same thing: they draw up a list of cases, and find the
// first on which the program does something of interest. Cases run on every core,
// but count in the order of the list, and those after the first find do not count
// at all. So the result depends on the seed, and never on which run ended first.
package judge

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"energygen/internal/format/testset"
	"energygen/internal/judge/mistakes"
	"energygen/internal/judge/runner"
	"energygen/internal/parallel"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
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
	// Time is the limit of one run.
	Time time.Duration
	// Set is tried before the search, which follows only if all of it is passed.
	Set []testset.Test
	// Sanitize, if not nil, runs a build of the program that has sanitizers.
	Sanitize func(ctx context.Context, input []byte, limit time.Duration) (*runner.Finding, error)
	// Opens, if not empty, names a file that the program's source opens, and where.
	Opens string
	// Progress, if not nil, is told a line of text before each run, by one
	// goroutine at a time.
	Progress func(line string)
}

// A Result is what judging found.
type Result struct {
	Seed uint64
	// SetSize is how many tests the set has, and SetPassed how many of them were passed.
	SetSize, SetPassed int
	// FailedTest is the name of the first test of the set that failed, if one did.
	FailedTest string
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
	// SameOutput says that the program printed the same, or nothing, in every run,
	// though the right answers differed.
	SameOutput bool
	// FileUse, with SameOutput, is the evidence that the program uses a file, if there is any.
	FileUse string
	// Finding, if not nil, is the first report of the build with sanitizers, and
	// FindingOn is the case that led to it. A program that passes may have one too.
	Finding   *runner.Finding
	FindingOn *solver.Instance
	// Place is where the experiments put the fault, or "" if they do not decide.
	Place Place
	// Order is the order in which the program reads the first line, such as
	// "N R P G", if it is right but for that.
	Order string
	// Facts are what the experiments showed, a sentence or two each.
	Facts []string
	// Cause, if not nil, is the only known mistake that predicts every output.
	Cause *mistakes.Mistake
}

// Verdict returns the verdict of the failure, or Accepted if there is none.
func (r Result) Verdict() Verdict {
	if r.Failure == nil {
		return Accepted
	}
	return r.Failure.Verdict
}

// findingOnFailure reports whether the sanitizers stop the program on the very case that it fails.
func (r Result) findingOnFailure() bool {
	return r.Finding != nil && r.Failure != nil && r.FindingOn == r.Failure.Instance
}

// Judge tests a program. With an error, such as ctx's, the result holds what had
// been found until then.
func Judge(ctx context.Context, program Program, opt Options) (Result, error) {
	j := newJudging(program, opt)
	err := j.trySet(ctx)
	if err == nil && j.result.Failure == nil {
		err = j.search(ctx)
	}
	stages := []func(context.Context) error{j.sanitizeLargest}
	if j.result.Failure != nil {
		stages = []func(context.Context) error{
			j.sanitizeFailure, j.shrink, j.repeat, j.sanitizeFailure, j.sanitizeLargest, j.locate, j.diagnose,
		}
	}
	for _, stage := range stages {
		if err == nil {
			err = stage(ctx)
		}
	}
	return j.result, err
}

func newJudging(program Program, opt Options) *judging {
	j := &judging{Options: opt, program: program, rng: generate.New(opt.Seed)}
	j.result.Seed = opt.Seed
	for i := range mistakes.Variants {
		j.suspects = append(j.suspects, i)
	}
	return j
}

// A judging is the state of one call of Judge.
type judging struct {
	Options
	program Program
	rng     *rand.Rand
	habits  habits
	result  Result
	// suspects index the variants of mistakes that have predicted every output so far.
	suspects []int
	// sanitized is the last failure that the build with sanitizers ran.
	sanitized *Trial
	// impatient stops a run long before the limit, if all runs that ended were quick.
	impatient bool
	// hangs says that a second run of a case has used up the whole limit.
	hangs atomic.Bool
	// describe returns the line of progress for the run with this number.
	describe func(run int) string
}

// first tries the cases, and returns the index and trial of the first that is
// wanted. If none is, it returns len(cases) and nil.
func (j *judging) first(ctx context.Context, cases []*solver.Instance, wanted func(*Trial) bool) (int, *Trial, error) {
	trials, err := j.upTo(ctx, cases, wanted)
	if last := len(trials) - 1; last >= 0 && wanted(trials[last]) {
		return last, trials[last], err
	}
	return len(trials), nil, err
}

// each returns the trials of all the cases, or of some if there is an error.
func (j *judging) each(ctx context.Context, cases []*solver.Instance) ([]*Trial, error) {
	return j.upTo(ctx, cases, func(*Trial) bool { return false })
}

// upTo tries the cases, and returns their trials up to and with the first that is wanted.
func (j *judging) upTo(ctx context.Context, cases []*solver.Instance, wanted func(*Trial) bool) ([]*Trial, error) {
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
			return trials[:i], err
		}
		j.result.Runs++
		j.habits.add(trial)
		j.suspects = predicting(j.suspects, trial)
		if i == found {
			return trials[:i+1], err
		}
	}
	return trials, err
}

// try runs one case. While there is a failure to explain, a timeout would mislead
// every stage, and a busy machine can cause one. So it gets a second run with the
// whole limit, until the program has shown that it does hang.
func (j *judging) try(ctx context.Context, in *solver.Instance) (*Trial, error) {
	limit := j.Time
	if j.impatient {
		limit = j.habits.patience(limit)
	}
	trial, err := try(ctx, j.program, in, limit)
	if failure := j.result.Failure; err != nil || !trial.TooSlow || failure == nil || failure.TooSlow || j.hangs.Load() {
		return trial, err
	}
	if trial, err = try(ctx, j.program, in, j.Time); err == nil && trial.TooSlow {
		j.hangs.Store(true)
	}
	return trial, err
}

// predicting returns those of the suspects that print what the program printed.
func predicting(suspects []int, t *Trial) []int {
	if len(suspects) == 0 || !t.answered() {
		return nil
	}
	_, wrong := mistakes.Answers(t.Instance)
	return slices.DeleteFunc(slices.Clone(suspects), func(m int) bool { return wrong[m] != t.Answer })
}

// repeat runs the failure once more, to see whether the input alone decides it.
func (j *judging) repeat(ctx context.Context) error {
	failure := j.result.Failure
	if failure.stopped() {
		return nil // the search has already waited for it twice
	}
	_, other, err := j.first(ctx, []*solver.Instance{failure.Instance}, func(t *Trial) bool {
		return t.Verdict != failure.Verdict || t.Answer != failure.Answer
	})
	j.result.Unsteady = other != nil
	return err
}
