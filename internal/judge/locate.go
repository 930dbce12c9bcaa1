package judge

import (
	"context"
	"fmt"
	"strings"

	"energygen/internal/solver"
)

// A Place is the part of a program that a fault lies in.
type Place string

// The places.
const (
	Setup  Place = "setup"
	Pairs  Place = "pairs"
	Prices Place = "prices"
	Search Place = "search"
	Size   Place = "size"

	// undecided ends the experiments: what they showed fits more than one place.
	undecided Place = "undecided"
	// cleared lets them go on: the experiment found nothing wrong.
	cleared Place = ""
)

var meanings = map[Place]string{
	Setup:  "That is, what comes before any pair or turn: reading the input, numbering the nodes, clearing the state between cuts, or the constant term.",
	Pairs:  "That is, which towers form a pair.",
	Prices: "That is, what a turn or a pair is worth: your edges, their direction or capacity, or your coding of orientations.",
	Search: "That is, how you find the optimum: your flow, or a heuristic.",
	Size:   "That is, what only a large case reaches: the end of an array, of an integer type, or an infinity.",
}

// A locator runs the experiments that find a failure's place. They treat the
// program as a function from input to output, and assume nothing of how it works.
type locator struct {
	*judging
	failure *Trial
	facts   []string
	err     error // once it is set, nothing more is run
}

// locate sets the result's place and facts. Each experiment asks more of the
// program than those before it, so the first that goes wrong shows the place.
func (j *judging) locate(ctx context.Context) error {
	if j.result.SameOutput = j.habits.sameOutput(); j.result.SameOutput {
		j.result.FileUse = j.fileUse()
		return nil
	}
	j.describe = func(int) string { return "Locating the fault" }
	j.impatient = true
	defer func() { j.impatient = false }()

	l := &locator{judging: j, failure: j.result.Failure}
	place := cleared
	for _, experiment := range []func(context.Context) Place{
		l.otherOrder, l.nothingToTurn, l.onePair, l.smallerPrices, l.moreTowers, l.ownPairs, l.star, l.whatIsLeft,
	} {
		if place == cleared {
			place = experiment(ctx)
		}
	}
	if l.err != nil {
		return l.err
	}
	if j.result.Facts = l.facts; place != undecided {
		j.result.Place = place
	}
	return nil
}

// fileUse returns what shows that the program uses a file, in words that follow
// "it", or "" if nothing does.
func (j *judging) fileUse() string {
	switch wrote := j.result.Failure.Wrote; {
	case wrote != "":
		return "made the file " + Printable(wrote)
	case j.Opens != "":
		return "opens the file " + Printable(j.Opens)
	}
	return ""
}

func (l *locator) note(format string, args ...any) {
	l.facts = append(l.facts, fmt.Sprintf(format, args...))
}

// firstWrong returns the trial of the first case that fails, or nil.
func (l *locator) firstWrong(ctx context.Context, cases ...*solver.Instance) (trial *Trial) {
	if l.err == nil {
		_, trial, l.err = l.first(ctx, cases, (*Trial).failed)
	}
	return trial
}

// run returns the trial of one case. After an error it returns the failure, only
// so that the experiment can end: locate throws its result away.
func (l *locator) run(ctx context.Context, in *solver.Instance) (trial *Trial) {
	if l.err == nil {
		_, trial, l.err = l.first(ctx, []*solver.Instance{in}, func(*Trial) bool { return true })
	}
	if trial == nil {
		return l.failure
	}
	return trial
}

// answers returns the trials of the cases, or else the first on which the
// program printed no number.
func (l *locator) answers(ctx context.Context, cases []*solver.Instance) (trials []*Trial, unanswered *Trial) {
	if l.err == nil {
		trials, l.err = l.upTo(ctx, cases, func(t *Trial) bool { return !t.answered() })
	}
	if l.err != nil {
		return nil, l.failure
	}
	if last := trials[len(trials)-1]; !last.answered() {
		return nil, last
	}
	return trials, nil
}

// behaviour says what the program did, in words that follow "it".
func (t *Trial) behaviour() string {
	switch t.Verdict {
	case Accepted:
		return "is right"
	case WrongAnswer:
		return fmt.Sprintf("prints %d and not %d", t.Answer, t.Solution.Energy)
	case Crash:
		return "crashes"
	case TimeLimit:
		return "does not finish in time"
	case MemoryLimit:
		return "runs out of memory"
	default:
		return "does not print one integer"
	}
}

// spelled returns the input of a small case on one line, with a slash for each line end.
func spelled(in *solver.Instance) string {
	return `"` + strings.ReplaceAll(strings.TrimSpace(string(text(in))), "\n", " / ") + `"`
}
