package parametric

import "energygen/internal/solver/flow"

// A gap is how a cut of the low network differs from one of the high network,
// within a part.
type gap struct {
	nodes int   // on different sides
	moves int64 // that the low cut has more
	edges int64 // that the high cut has more
}

// gaps compares the two networks twice: with their tied nodes on the sink side,
// which gives the smallest cuts, and on the source side, which gives the largest.
func (t *tracer[F]) gaps(part []int32) [2]gap {
	return [2]gap{t.gap(part, flow.Sink), t.gap(part, flow.Source)}
}

func (t *tracer[F]) gap(part []int32, ties flow.Side) (g gap) {
	low, high := t.low.cut, t.high.cut
	for _, v := range part {
		before, after := low[v].Or(ties), high[v].Or(ties)
		if before == after {
			continue
		}
		// A neighbour adds nothing if it changes side too.
		var around int64
		for _, w := range t.Neighbours(v) {
			around += int64(low[w].Or(ties) + high[w].Or(ties))
		}
		g.nodes++
		g.moves += int64(after * t.start[v])
		g.edges += int64(before) * around / 2
	}
	return g
}

// closesAt reports whether the two cuts cost the same at r.
func (g gap) closesAt(r Ratio) bool { return g.moves*r.Move == g.edges*r.Edge }

// crossing returns the ratio at which the cuts at from and to cost the same,
// which lies between those. If they are one cut, it returns from.
func (g gap) crossing(from, to Ratio) (r Ratio, ok bool) {
	if g.moves <= 0 {
		return from, g.nodes == 0
	}
	r = newRatio(g.edges, g.moves)
	return r, from.Compare(r) <= 0 && r.Compare(to) <= 0
}
