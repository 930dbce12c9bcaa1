package judge

import (
	"context"
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// This file has the experiments in which one path carries the whole of a flow,
// and one turn is all that a heuristic must find. They show a program's prices.

// loss returns how much less the program printed than N·P + 2G·M. For a right
// program that is the cost of the two cuts.
func (t *Trial) loss() int64 {
	in := t.Instance
	return int64(len(in.Towers))*in.P + 2*in.G*t.Solution.Pairs - t.Answer
}

// turnsNeedlessly reports whether the program paid P for one or both bits of a pair, where 2G is less.
func (t *Trial) turnsNeedlessly() bool {
	more := t.Instance.P - 2*t.Instance.G
	return more > 0 && (t.excess() == -more || t.excess() == -2*more)
}

// pairOf returns one of the quadrants with these prices and orientations.
func pairOf(quadrant int, g, p int64, first, second solver.Orientation) *solver.Instance {
	return changed(withPrices(quadrants[quadrant], g, p), func(out *solver.Instance) {
		out.Towers[0].Initial, out.Towers[1].Initial = first, second
	})
}

// onePair tries one pair in every two orientations that differ, with P above and
// below 2G. Each quarter turn between the towers costs P or 2G, whichever is less.
func (l *locator) onePair(ctx context.Context) Place {
	var cases []*solver.Instance
	for i, prices := range [][2]int64{{7, 5}, {3, 17}, {5, 7}, {2, 29}} {
		for _, first := range solver.Orientations {
			for turn := solver.Orientation(1); turn < 4; turn++ {
				cases = append(cases, pairOf(i, prices[0], prices[1], first, (first+turn)&3))
			}
		}
	}
	trials, unanswered := l.answers(ctx, cases)
	wrong := slices.DeleteFunc(slices.Clone(trials), func(t *Trial) bool { return !t.failed() })
	if unanswered == nil && len(wrong) == 0 {
		l.note("It is right on one pair in every two orientations, with P above and below 2G.")
		return cleared
	}
	l.note("It is right on one or two towers that all start the same way.")
	if unanswered != nil {
		// A wrong price gives a wrong number. It does not keep a program from printing one.
		l.note("On %s, where one pair has a turn to weigh, it %s.", spelled(unanswered.Instance), unanswered.behaviour())
		if unanswered.Verdict == NotOneInteger {
			return undecided
		}
		return Search
	}
	l.note("On one pair whose towers start differently it is wrong in %d of %d cases. On %s it %s.",
		len(wrong), len(trials), spelled(wrong[0].Instance), wrong[0].behaviour())
	if place := l.readLosses(trials); place != Prices {
		return place
	}
	return l.confirmPrice(ctx, wrong[0])
}

// readLosses takes the trials of onePair, of which some are wrong. A search that
// works gives the least of some wrong prices. One that is badly broken fails here
// too, but in ways that no prices explain.
func (l *locator) readLosses(trials []*Trial) Place {
	always := func(perQuarterTurn func(g, p int64) int64) bool {
		return !slices.ContainsFunc(trials, func(t *Trial) bool {
			in := t.Instance
			return t.loss() != int64(in.Towers[0].Initial.QuarterTurns(in.Towers[1].Initial))*perQuarterTurn(in.G, in.P)
		})
	}
	switch {
	case always(func(_, _ int64) int64 { return 0 }):
		l.note("In all of them it prints N·P + 2G·M, as if its cuts cost nothing. Either its graph has no path from source to sink, or its flow finds none.")
		return undecided
	case always(func(g, p int64) int64 { return -min(2*g, p) }):
		l.note("In all of them it prints N·P + 2G·M plus the cost of the cuts, where that should be subtracted. A sign is wrong, in its total or in its flow.")
		return undecided
	case always(func(g, _ int64) int64 { return 2 * g }):
		l.note("In all of them it prints the energy with no tower turned, even where a turn gains.")
		return Search
	case always(func(g, p int64) int64 { return max(2*g, p) }):
		l.note("In all of them it pays the greater of P and 2G, where the lesser would do.")
		return Search
	case !slices.ContainsFunc(trials, func(t *Trial) bool { return t.failed() && !t.turnsNeedlessly() }):
		l.note("Where it is wrong, it pays P to turn a tower, even where 2G is less. Either a pair's edge holds too much, or its flow ignores that edge's capacity.")
		return undecided
	case slices.ContainsFunc(trials, func(t *Trial) bool { return t.loss() < 0 || t.loss() > 4*(t.Instance.P+2*t.Instance.G) }):
		l.note("Some of its answers are further off than a wrong price for a turn or a pair would put them.")
		return undecided
	}
	return Prices
}

// star tries one tower with three partners and with four, where it alone should
// turn. A pair cannot show that one tower's turn costs too much, because its
// partner would turn instead.
func (l *locator) star(ctx context.Context) Place {
	for _, centre := range solver.Orientations {
		four := eachTower(generate.Literal(9, 7, 5, generate.Rows{{0, 0}, {1, 1}, {2, 1}, {3, 1}, {4, 1}}), func(i int, t *solver.Tower) {
			t.Initial = centre ^ solver.Orientation(2*min(i, 1))
		})
		trials, unanswered := l.answers(ctx, []*solver.Instance{without(four, 4, 1), four})
		if unanswered != nil || trials[0].excess() >= 0 {
			continue
		}
		l.note("On %s only the first tower needs turning, yet it %s.", spelled(trials[0].Instance), trials[0].behaviour())
		if trials[0].excess() != trials[1].excess() {
			l.note("Either it charges too much for that turn, or its flow sends more than an edge holds.")
			return undecided
		}
		l.note("With one more partner it is off by just as much, so it charges too much for that turn.")
		return Prices
	}
	return cleared
}
