package judge

import (
	"context"
	"slices"

	"energygen/internal/solver"
)

// This file has the experiments that tell a wrong price from a broken flow.

// confirmPrice takes a wrong answer on two towers that looks like a wrong
// price. A broken flow can fail there too, above all in a graph with extra nodes
// for each pair, which has several paths even then. So it checks that the error
// behaves as that of a price does.
func (l *locator) confirmPrice(ctx context.Context, wrong *Trial) Place {
	in := wrong.Instance
	switch {
	case !l.heedsOrientations(ctx):
		return undecided
	case wrong.Solution.Pairs == 0: // there is nothing to price
		return Setup
	case max(wrong.excess(), -wrong.excess()) > 10*(in.P+2*in.G):
		l.note("That is further off than a wrong price for a turn or a pair would put it.")
		return undecided
	case !l.addsUp(ctx, wrong):
		return undecided
	}
	return l.growth(ctx, wrong)
}

// heedsOrientations reports whether the orientations of a pair have any effect on the answer.
func (l *locator) heedsOrientations(ctx context.Context) bool {
	var cases []*solver.Instance
	for _, first := range solver.Orientations {
		for _, second := range solver.Orientations {
			cases = append(cases, pairOf(0, 7, 5, first, second))
		}
	}
	trials, unanswered := l.answers(ctx, cases)
	if unanswered != nil || slices.ContainsFunc(trials, func(t *Trial) bool { return t.Answer != trials[0].Answer }) {
		return true
	}
	l.note("It prints the same for a pair in any two orientations. Either its graph ignores them, or its flow finds no path.")
	return false
}

// addsUp tries two copies of a pair, after a lone tower. A wrong price is paid by
// each pair, wherever that stands in the input.
func (l *locator) addsUp(ctx context.Context, wrong *Trial) bool {
	const apart = 20 // more than R
	t := l.run(ctx, changed(wrong.Instance, func(out *solver.Instance) {
		out.Towers = []solver.Tower{{X: -apart, Y: -apart}}
		for _, shift := range []int32{0, apart} {
			for _, tower := range wrong.Instance.Towers {
				out.Towers = append(out.Towers, solver.Tower{X: tower.X + shift, Y: tower.Y + shift, Initial: tower.Initial})
			}
		}
	}))
	if t.answered() && t.excess() == 2*wrong.excess() {
		l.note("On two such pairs it is off by twice as much.")
		return true
	}
	l.note("A wrong price would be paid twice on two such pairs. Yet on %s it %s.",
		spelled(t.Instance), t.behaviour())
	return false
}

// growth tries 3, 4, 5 and 6 times a pair's G and P. The error of a wrong price
// then grows in equal steps, or stays as it is. If the price is rounded or not in
// proportion, the error may bend, but it does not jump up and down by a whole price.
func (l *locator) growth(ctx context.Context, wrong *Trial) Place {
	in := wrong.Instance
	var cases []*solver.Instance
	for _, times := range []int64{3, 4, 5, 6} {
		cases = append(cases, withPrices(in, times*in.G, times*in.P))
	}
	trials, unanswered := l.answers(ctx, cases)
	if unanswered != nil {
		l.note("On %s it %s, which a wrong price does not explain.", spelled(unanswered.Instance), unanswered.behaviour())
		return undecided
	}
	if loss := wrong.loss(); loss > 0 && trials[0].loss() == loss && trials[1].loss() == loss {
		l.note("With larger G and P its cuts still cost %d. Either an edge holds only that, or its flow counts only that.", loss)
		return undecided
	}
	var steps []int64
	for i, t := range trials[1:] {
		steps = append(steps, t.excess()-trials[i].excess())
	}
	least, most := slices.Min(steps), slices.Max(steps)
	if least == most && slices.ContainsFunc(trials, (*Trial).failed) {
		return Prices
	}
	l.note("With 3, 4, 5 and 6 times that G and P it is off by %d, %d, %d and %d. The error of a wrong price would grow in equal steps, unless it is rounded.",
		trials[0].excess(), trials[1].excess(), trials[2].excess(), trials[3].excess())
	if price := min(in.P, 2*in.G); least <= -price && most >= price && !slices.IsSorted(steps) {
		return Search
	}
	return undecided
}
