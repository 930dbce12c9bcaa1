package judge

import (
	"context"
	"math"
	"slices"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// This file has the experiments in which all towers start the same way. Nothing
// needs turning then, so the answer is N·P + 2G·M for M pairs, and the usual graph
// has no flow to find. The numbers are small, so that nothing overflows, and unlike each
// other, so that taking one for another shows.

// unturned returns the towers of an instance, all in one orientation, with small prices.
func unturned(in *solver.Instance, o solver.Orientation) *solver.Instance {
	return withPrices(eachTower(in, func(_ int, t *solver.Tower) { t.Initial = o }), 7, 5)
}

// quadrants holds a pair for each side on which the second tower can stand.
var quadrants = []*solver.Instance{
	generate.Literal(9, 1, 1, generate.Rows{{3, 3}, {4, 5}}),
	generate.Literal(9, 1, 1, generate.Rows{{3, 3}, {5, 2}}),
	generate.Literal(9, 1, 1, generate.Rows{{3, 3}, {2, 1}}),
	generate.Literal(9, 1, 1, generate.Rows{{3, 3}, {1, 4}}),
}

// farApart holds two towers that are no pair.
var farApart = generate.Literal(2, 1, 1, generate.Rows{{3, 3}, {9, 8}})

// nothingToTurn tries a lone tower, two towers that are far apart, and a pair.
func (l *locator) nothingToTurn(ctx context.Context) Place {
	var cases []*solver.Instance
	for _, in := range slices.Concat([]*solver.Instance{without(quadrants[0], 1, 1), farApart}, quadrants) {
		for _, o := range solver.Orientations {
			cases = append(cases, unturned(in, o))
		}
	}
	t := l.firstWrong(ctx, cases...)
	if t == nil {
		return cleared
	}
	l.note("On %s nothing needs turning, yet it %s.", spelled(t.Instance), t.behaviour())
	if t.stopped() && t.Solution.Pairs > 0 {
		// Building a graph does not loop or recurse without end. Walking one can.
		l.note("It is right on a lone tower, and on two that are no pair.")
		return Search
	}
	if !t.answered() {
		return undecided
	}
	if len(t.Instance.Towers) > 1 {
		if place := l.miscount(ctx, t, Prices); place != Prices {
			return place
		}
		return l.confirmPrice(ctx, t)
	}
	return l.loneTower(ctx, t)
}

// ownPairs tries the failure's own towers, all starting the same way.
func (l *locator) ownPairs(ctx context.Context) Place {
	in := unturned(l.failure.Instance, 0)
	t := l.run(ctx, in)
	if !t.failed() && len(in.Towers) == 2 {
		// The total may come from one test of the range, and the edges from another.
		if seen, ok := l.partnersSeen(ctx, in); ok && slices.Max(seen) <= 1 && seen[0] == seen[1] && seen[0] != t.Solution.Pairs {
			l.note("Turning one of these two towers changes its answer as if they had %s, and they have %d.", english.Count(seen[0], "pair"), t.Solution.Pairs)
			return l.pairsOrSize(in)
		}
	}
	if !t.failed() {
		l.note("With these towers all starting the same way it is right, so it counts their pairs rightly.")
		return cleared
	}
	l.note("With these towers all starting at 0, G = %d and P = %d, nothing needs turning, yet it %s.", in.G, in.P, t.behaviour())
	switch {
	case t.answered():
		return l.miscount(ctx, t, undecided)
	case len(in.Towers) == 2:
		l.note("It is right on two towers that stand elsewhere.")
		return l.pairsOrSize(in)
	case t.stopped() && len(in.Towers) <= smallTowers:
		return Search // as in nothingToTurn: it is lost in a graph that has a cycle
	}
	return undecided
}

// miscount takes a wrong answer on towers that need no turning, and finds out
// whether the program sees other pairs, or sees the right ones and adds them up
// wrongly. If it shows neither, it returns otherwise.
func (l *locator) miscount(ctx context.Context, t *Trial, otherwise Place) Place {
	in, pairs := t.Instance, t.Solution.Pairs
	n := int64(len(in.Towers))
	counted := pairs + t.excess()/(2*in.G)
	if t.excess()%(2*in.G) != 0 || counted < 0 || counted > n*(n-1)/2 {
		l.note("The answer is N·P + 2G·M with M = %d, and no number of pairs gives the program's.", pairs)
		return otherwise
	}
	seen, ok := l.partnersSeen(ctx, in)
	if !ok {
		return otherwise
	}
	var ends int64
	for _, partners := range seen {
		ends += partners
	}
	switch ends {
	case 2 * counted:
		l.note("That is N·P + 2G·M with M = %d, but these towers form %s.", counted, english.Count(pairs, "pair"))
		l.note("Turning one tower at a time also changes its answer as if there were %s.", english.Count(counted, "pair"))
		return l.pairsOrSize(in)
	case 2 * pairs:
		l.note("Turning one tower at a time changes its answer by the right amount. So it has the right number of pairs, but not their worth in its total.")
		return Prices
	}
	return otherwise
}

// partnersSeen returns how many partners the program gives each tower. With P so
// high that no turn pays, a tower that starts a half turn from all others costs 4G
// for each partner. ok is false if the program's answers do not have that form.
func (l *locator) partnersSeen(ctx context.Context, in *solver.Instance) (seen []int64, ok bool) {
	level := withPrices(in, 1, 2*int64(len(in.Towers))+1)
	cases := []*solver.Instance{level}
	for i := range in.Towers {
		cases = append(cases, changed(level, func(out *solver.Instance) { out.Towers[i].Initial ^= 2 }))
	}
	trials, unanswered := l.answers(ctx, cases)
	if unanswered != nil {
		return nil, false
	}
	for _, t := range trials[1:] {
		loss := trials[0].Answer - t.Answer
		if loss < 0 || loss%4 != 0 {
			return nil, false
		}
		seen = append(seen, loss/4)
	}
	return seen, true
}

// pairsOrSize takes towers whose pairs the program gets wrong, and which shrinking
// has made as small as it could. If that left two with large numbers that are
// nowhere near R apart, then no rule about the range's edge is to blame.
func (l *locator) pairsOrSize(in *solver.Instance) Place {
	const large = 100
	if len(in.Towers) != 2 || max(in.R, in.Extent()) < large/2 {
		return Pairs
	}
	a, b := in.Towers[0], in.Towers[1]
	distance := math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y))
	if math.Abs(distance-float64(in.R)) <= 2 {
		return Pairs
	}
	if max(in.R, in.Extent(), int64(distance)) < large {
		return undecided
	}
	l.note("They are %.0f apart, which is not near R = %d, and no failure with smaller numbers was found.", distance, in.R)
	return Size
}
