package parametric

// A gap is how the cuts of the two networks differ within a part.
type gap struct {
	nodes int   // on different sides
	moves int64 // that the low cut has more
	edges int64 // that the high cut has more
}

// closesAt reports whether the two cuts cost the same at r.
func (g gap) closesAt(r Ratio) bool { return g.moves*r.Move == g.edges*r.Edge }

// crossing returns the ratio at which the two cuts cost the same. If they differ,
// and are the cuts at from and to, there is one and it lies between those.
func (g gap) crossing(from, to Ratio) (r Ratio, ok bool) {
	if g.moves <= 0 {
		return r, false
	}
	r = newRatio(g.edges, g.moves)
	return r, from.Compare(r) <= 0 && r.Compare(to) <= 0
}

func (t *tracer[F]) gap(part []int32) (g gap) {
	low, high := t.low.cut, t.high.cut
	for _, v := range part {
		if low[v] == high[v] {
			continue
		}
		// A neighbour adds nothing if it changes side too.
		var around int64
		for _, w := range t.neighbours(v) {
			around += int64(low[w] + high[w])
		}
		g.nodes++
		g.moves += int64(high[v] * t.start[v])
		g.edges += int64(low[v]) * around / 2
	}
	return g
}
