// Package parametric finds the minimum cut of a graph at every ratio of its two
// costs: that of a node leaving the side it starts on, and that of an edge
// between the sides.
//
// The cost of one cut is a straight line in the ratio, so the least cost is
// concave and piecewise linear. Given the cuts at both ends of an interval, cut
// again where their lines cross. If nothing is cheaper there, that is the one
// breakpoint between them; otherwise there are two shorter intervals to search
// (the method of Eisner and Severance, 1976).
//
// Alone, that takes two cuts of the whole graph for each breakpoint. Two things
// save nearly all of that work:
//
//   - In a short interval most nodes keep their side throughout. They are proved
//     to, and fixed. The rest fall into small parts, each with breakpoints of
//     its own: see narrow.
//   - A blend of the flows at both ends is close to a maximum flow in between,
//     so each cut starts from one.
//
// "The cut" at a ratio is always the minimum cut with the smallest source side.
package parametric

import (
	"context"
	"errors"

	"energygen/internal/hugepage"
	"energygen/internal/solver/flow"
)

// Flips says how the cut changes as the ratio rises. Start with every node on
// the sink side, and move a node across each time that it is listed under a
// ratio of at most r. The result is the cut just above r.
type Flips map[Ratio][]int32

// ErrProof means that a flow did not prove what it should, which is a bug.
var ErrProof = errors.New("a flow failed its check")

// Trace returns the flips of a graph whose nodes start on the given sides. Each
// step is proved by a flow that was checked afresh.
//
// From time to time, Trace tells progress what further share of the search it
// has finished. It returns soon after ctx ends.
func Trace(ctx context.Context, g *flow.Graph, start []flow.Side, progress func(share float64)) (Flips, error) {
	t := newTracer(g, start, progress)
	err := t.traceAll(ctx)
	return t.flips, err
}

// A tracer searches one part of the graph at a time, over one interval.
//
// A part is a connected set of nodes, in ascending order, whose neighbours
// outside it are all fixed. Parts share no node or edge, so all of them live in
// the same arrays, and each finds its flows as they were left.
type tracer struct {
	graph
	low, high *network // at the ends of the interval
	flips     Flips

	progress   func(share float64)
	unreported float64
}

func newTracer(g *flow.Graph, start []flow.Side, progress func(float64)) *tracer {
	t := &tracer{graph: newGraph(g, start), flips: Flips{}, progress: progress}
	t.low, t.high = newNetwork(&t.graph), newNetwork(&t.graph)
	return t
}

// traceAll starts from two cuts that need no search. If moves are free, all
// nodes take one side. If a move costs more than any node's edges, none moves.
func (t *tracer) traceAll(ctx context.Context) error {
	nodes, mostEdges := hugepage.Make[int32](len(t.start)), 0
	for v := range nodes {
		nodes[v], t.low.cut[v], t.high.cut[v] = int32(v), flow.Sink, t.start[v]
		mostEdges = max(mostEdges, len(t.neighbours(int32(v))))
	}
	return t.traceParts(ctx, nodes, Ratio{0, 1}, Ratio{int64(mostEdges) + 1, 1}, 1)
}

// trace records the flips that lead a part from its cut at one ratio to its cut
// at another. The two networks hold those cuts, and flows at those ratios.
func (t *tracer) trace(ctx context.Context, part []int32, from, to Ratio, share float64) error {
	t.low.Ratio, t.high.Ratio = from, to
	gap := t.gap(part)
	if gap.nodes == 0 {
		t.finish(share)
		return nil
	}
	crossing := newRatio(gap.edges, gap.moves)
	if crossing == from || crossing == to { // one cut is minimum at both ends
		t.record(part, crossing, share)
		return nil
	}

	end := t.high.save(part)
	t.high.blend(part, t.low, crossing)
	if err := t.high.minCut(ctx, part); err != nil {
		return err
	}
	if t.gap(part).closesAt(crossing) {
		t.high.restoreCut(part, end)
		t.record(part, crossing, share)
		return nil
	}

	middle := t.high.save(part)
	if err := t.traceHalf(ctx, part, share/2); err != nil {
		return err
	}
	t.release(part)
	t.low.restore(part, middle)
	t.high.restore(part, end)
	return t.traceHalf(ctx, part, share/2)
}

// traceHalf is trace for the interval between the networks' ratios, which first
// fixes the nodes that it can.
func (t *tracer) traceHalf(ctx context.Context, part []int32, share float64) error {
	from, to := t.low.Ratio, t.high.Ratio
	switch differing := t.gap(part).nodes; {
	case differing == 0:
		t.finish(share)
		return nil
	case float64(differing) > wideShare*float64(len(part)):
		return t.trace(ctx, part, from, to, share)
	}
	open, err := t.narrow(ctx, part)
	if err != nil {
		return err
	}
	return t.traceParts(ctx, open, from, to, share)
}

// wideShare is the share of a part on which the cuts may differ for narrow to be
// worth trying. Beyond it, little can be fixed.
const wideShare = 0.25

// traceParts is trace for nodes that need not be connected.
func (t *tracer) traceParts(ctx context.Context, nodes []int32, from, to Ratio, share float64) error {
	each := share / float64(len(nodes))
	for part := range t.parts(nodes) {
		if err := t.trace(ctx, part, from, to, each*float64(len(part))); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// A gap is how the cuts of the two networks differ within a part.
type gap struct {
	nodes int   // on different sides
	moves int64 // that the low cut has more
	edges int64 // that the high cut has more
}

// closesAt reports whether the two cuts cost the same at r.
func (g gap) closesAt(r Ratio) bool { return g.moves*r.Move == g.edges*r.Edge }

func (t *tracer) gap(part []int32) (g gap) {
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

// record lists the nodes on which the two cuts differ as flipping at r.
func (t *tracer) record(part []int32, r Ratio, share float64) {
	flipped := t.flips[r]
	for _, v := range part {
		if t.low.cut[v] != t.high.cut[v] {
			flipped = append(flipped, v)
		}
	}
	t.flips[r] = flipped
	t.finish(share)
}

// finish reports progress, in steps large enough to be seen.
func (t *tracer) finish(share float64) {
	if t.unreported += share; t.unreported >= 0.001 {
		t.progress(t.unreported)
		t.unreported = 0
	}
}
