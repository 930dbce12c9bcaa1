package judge

import (
	"context"
	"sort"
	"time"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// This file has the experiments that change only how large a case is.

// smallPrice is the largest G or P that is too small to reach any limit in a program.
const smallPrice = 20

// smallerPrices tries the failure's towers with small G and P, and with a
// multiple of those. Every energy is then the same multiple, so a search has to
// take the same steps.
func (l *locator) smallerPrices(ctx context.Context) Place {
	in := l.failure.Instance
	larger := max(in.G, in.P)
	if larger <= smallPrice {
		return cleared
	}
	for _, target := range []int64{smallPrice, 4} {
		// Rounding up lets the largest multiples reach the failure's own G and P.
		g, p := (in.G*target+larger-1)/larger, (in.P*target+larger-1)/larger
		times := func(k int) *solver.Instance { return withPrices(in, g*int64(k), p*int64(k)) }
		if k, t := l.threshold(ctx, 1, int(generate.ContestMost/target), times); t != nil {
			before := times(k - 1)
			l.note("With these towers it is right for G = %d and P = %d, and still for G = %d and P = %d.", g, p, before.G, before.P)
			l.note("For G = %d and P = %d, which only scale every energy, it %s.", t.Instance.G, t.Instance.P, t.behaviour())
			return Size
		}
	}
	return cleared
}

// moreTowers tries ever more towers, in cases that are no harder for having more.
func (l *locator) moreTowers(ctx context.Context) Place {
	if len(l.failure.Instance.Towers) <= smallTowers {
		return cleared
	}
	if l.failure.TooSlow && l.habits.slowsDown(l.Time) {
		l.note("It does not hang, but slows down as cases grow: runs that ended took from %s to %s of processor time.",
			l.habits.leastCPU.Round(time.Millisecond), l.habits.mostCPU.Round(10*time.Millisecond))
		return Search
	}
	for _, family := range []struct {
		what string
		of   func(n int) *solver.Instance
	}{
		{"one pair, and other towers that have no partner", onePairAmong},
		{"towers that are all in range and need no turning", allInRange},
	} {
		if n, t := l.threshold(ctx, smallTowers, solver.ContestTowers, family.of); t != nil {
			l.note("Given %s, it is right with %d towers. With %d towers and %s it %s.",
				family.what, n-1, n, english.Count(t.Solution.Pairs, "pair"), t.behaviour())
			return Size
		}
	}
	return cleared
}

// threshold bisects for a size whose case fails while the one below it passes. The
// trial is nil unless the case of the least size passes and that of the most fails.
func (l *locator) threshold(ctx context.Context, least, most int, sized func(int) *solver.Instance) (int, *Trial) {
	failure := l.firstWrong(ctx, sized(most))
	if failure == nil || l.firstWrong(ctx, sized(least)) != nil {
		return 0, nil
	}
	above := sort.Search(most-least-1, func(i int) bool {
		t := l.firstWrong(ctx, sized(least+1+i))
		if t != nil {
			failure = t
		}
		return t != nil
	})
	return least + 1 + above, failure
}

// allInRange returns n towers of which every two are a pair.
func allInRange(n int) *solver.Instance {
	rows := make(generate.Rows, n)
	for i := range rows {
		rows[i] = [3]int32{int32(i), int32(i)}
	}
	return generate.Literal(80, 1, 1, rows)
}

// onePairAmong returns n towers. The last two are a pair that needs a turn, and no others are.
func onePairAmong(n int) *solver.Instance {
	rows := make(generate.Rows, n)
	for i := range rows {
		rows[i] = [3]int32{int32(i), 0, 90 * int32(i%4)}
	}
	rows[n-1] = [3]int32{int32(n - 1), 1, (rows[n-2][2] + 180) % 360}
	return generate.Literal(2, 1, 1, rows)
}
