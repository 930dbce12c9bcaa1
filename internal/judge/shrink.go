package judge

import (
	"cmp"
	"context"
	"slices"

	"energygen/internal/english"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
)

// A shrinker replaces the result's failure with ever smaller ones. Its patience
// is counted in runs and not in seconds, so that a seed always gives one result.
type shrinker struct {
	*judging
	tried map[string]bool // by their text
	until int             // the count of runs at which the present step gives up
	stops int             // how many failures have run into a limit
	err   error           // once it is set, nothing more is tried
}

// mostStops bounds the wait while shrinking a program that runs into a limit.
const mostStops = 8

// shrink makes the failure smaller while it fails in the same way. It does not
// wait the whole limit for each case that hangs, but only for the one that it keeps.
func (j *judging) shrink(ctx context.Context) error {
	found := j.result.Failure
	j.impatient = !found.OutOfMemory // filling the memory takes its time
	err := j.shrinkInSteps(ctx)
	j.impatient = false
	if !found.TooSlow || j.result.Failure == found {
		return err
	}
	var confirmed *Trial
	if err == nil {
		_, confirmed, err = j.first(ctx, []*solver.Instance{j.result.Failure.Instance}, found.failsLike)
	}
	j.result.Failure = cmp.Or(confirmed, found)
	return err
}

// shrinkInSteps makes the failure smaller first in towers, then in its numbers.
func (j *judging) shrinkInSteps(ctx context.Context) error {
	s := &shrinker{judging: j, tried: map[string]bool{}}
	j.describe = func(run int) string {
		return "Shrinking: " + english.Count(len(s.smallest().Towers), "tower") + " after " + english.Count(run, "run")
	}
	effort := min(max(j.Tests, 400), 5000)

	s.allow(effort)
	s.apply(ctx, func(*solver.Instance) []*solver.Instance { return simplest() })
	for s.apply(ctx, withoutTowers) {
	}
	// A case that stays large, and on which the sanitizers stopped, has outgrown an
	// array or a type. Their line says more than a thousand further runs would.
	if j.result.Finding != nil && len(s.smallest().Towers) > MostShown {
		return s.err
	}
	// A program that is only slow would take nearly the limit on each case of a wander.
	// With few towers left there is less to gain, and so less patience.
	for !s.result.Failure.stopped() && len(s.smallest().Towers) > 2 {
		if s.allow(effort * min(len(s.smallest().Towers), 8) / 8); !s.wander(ctx) {
			break
		}
		s.apply(ctx, withoutTowers)
	}

	s.allow(effort / 2)
	for progress := true; progress; {
		progress = false
		for _, step := range []step{tidied, repriced, s.redrawn, rescaled, lowered, withoutTowers} {
			progress = s.apply(ctx, step) || progress
		}
	}
	return s.err
}

func (s *shrinker) smallest() *solver.Instance { return s.result.Failure.Instance }

func (s *shrinker) allow(runs int) { s.until = s.result.Runs + runs }

// left returns how many more runs the present step may make.
func (s *shrinker) left() int {
	if s.err != nil || s.stops >= mostStops {
		return 0
	}
	return max(s.until-s.result.Runs, 0)
}

// failing returns the index and trial of the first candidate that fails as the
// failure does, or nil. It passes over those that are illegal or were tried before.
func (s *shrinker) failing(ctx context.Context, candidates []*solver.Instance, worthTrying func(*solver.Instance) bool) (int, *Trial) {
	var cases []*solver.Instance
	for _, in := range candidates {
		if len(cases) < s.left() && worthTrying(in) && legal(in) && !s.tried[string(text(in))] {
			s.tried[string(text(in))] = true
			cases = append(cases, in)
		}
	}
	if len(cases) == 0 {
		return 0, nil
	}
	at, trial, err := s.first(ctx, cases, s.result.Failure.failsLike)
	if s.err = err; trial == nil {
		return 0, nil
	}
	for _, unreached := range cases[at+1:] {
		delete(s.tried, string(text(unreached)))
	}
	if trial.stopped() {
		s.stops++
	}
	return slices.Index(candidates, trial.Instance), trial
}

// apply takes each of a step's candidates that is smaller and fails, and reports
// whether there was one. After each it goes on from the same place in the step's
// list, since what did not help once seldom helps again.
func (s *shrinker) apply(ctx context.Context, step step) (progress bool) {
	for from := 0; s.left() > 0; progress = true {
		candidates, bound := step(s.smallest()), size(s.smallest())
		at, trial := s.failing(ctx, candidates[min(from, len(candidates)):], func(in *solver.Instance) bool {
			return slices.Compare(size(in), bound) < 0
		})
		if trial == nil {
			break
		}
		s.result.Failure, from = trial, from+at
	}
	return progress
}

// size orders instances: by towers, then by lengths, prices and orientations.
func size(in *solver.Instance) []int64 {
	lengths, degrees := 2*in.R, int64(0)
	for _, t := range in.Towers {
		lengths += int64(max(2*t.X-1, -2*t.X) + max(2*t.Y-1, -2*t.Y)) // 0, 1, -1, 2, -2...
		degrees += int64(t.Initial)
	}
	return []int64{int64(len(in.Towers)), lengths, in.G + in.P, degrees}
}

// legal reports whether the contest could have had this instance.
func legal(in *solver.Instance) bool {
	taken := map[[2]int32]bool{}
	for _, t := range in.Towers {
		taken[[2]int32{t.X, t.Y}] = true
	}
	return len(taken) == len(in.Towers) && min(int64(len(taken)), in.R, in.G, in.P) >= 1 && mistakes.WithinContest(in)
}
