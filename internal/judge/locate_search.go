package judge

import (
	"context"
	"slices"

	"energygen/internal/solver"
)

// whatIsLeft takes a program that has passed all other experiments. If it fails
// on a small case, only its search is left. A large case needs more to decide.
func (l *locator) whatIsLeft(ctx context.Context) Place {
	in := l.failure.Instance
	n := len(in.Towers)
	if l.failure.Solution.Pairs == 0 || l.failure.Verdict == NotOneInteger {
		return undecided // there is nothing to search
	}
	if n == 2 && !l.rightWithOtherPrices(ctx) {
		return undecided
	}
	overruns := l.result.findingOnFailure() && !l.result.Finding.StackOverflow
	if n > MostShown && (overruns || l.failure.Verdict == Crash) {
		l.note("No case with fewer than %d towers was found on which it fails like this.", n)
		return Size
	}

	if orderMatters := l.dependsOnOrder(ctx); n > MostShown && !orderMatters {
		return undecided
	}
	l.note("Yet on the failing case, of %d towers, it %s.", n, l.failure.behaviour())
	return Search
}

// rightWithOtherPrices takes a failure with one pair, and tries its towers with the
// G and P of onePair. If those go wrong too, then where the towers stand is to blame.
func (l *locator) rightWithOtherPrices(ctx context.Context) bool {
	in := l.failure.Instance
	if l.firstWrong(ctx, withPrices(in, 7, 5), withPrices(in, 3, 17)) != nil || max(in.G, in.P) > smallPrice {
		return false
	}
	l.note("On these very towers it is right with other G and P.")
	return true
}

// dependsOnOrder tries the failure in forms that have the same answer, and
// reports whether the program does something else on one of them.
func (l *locator) dependsOnOrder(ctx context.Context) bool {
	in := l.failure.Instance
	for _, same := range []struct {
		how string
		in  *solver.Instance
	}{
		{"in reverse order", changed(in, func(out *solver.Instance) { slices.Reverse(out.Towers) })},
		{"with the first listed last", changed(in, func(out *solver.Instance) { out.Towers = append(out.Towers[1:], out.Towers[0]) })},
		{"all starting a half turn further", eachTower(in, func(_ int, t *solver.Tower) { t.Initial ^= 2 })},
	} {
		if t := l.run(ctx, same.in); t.answered() && (!l.failure.answered() || t.Answer != l.failure.Answer) {
			l.note("On the same towers %s, which cannot change the answer, it %s.", same.how, t.behaviour())
			return true
		}
	}
	return false
}
