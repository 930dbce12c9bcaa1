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
// Faster methods for nested cuts do not apply: a dearer move strengthens both
// sides, so a node may cross many times.
//
// "The cut" at a ratio is always the minimum cut with the smallest source side.
// If it is minimum over an interval, it is also the cut inside that interval, so
// ties need no other care.
package parametric

import (
	"context"
	"errors"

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
	// The search starts from two cuts that are plain. If moves are free, all nodes
	// take one side. If a move costs more than any node's edges, none moves.
	nodes, mostEdges := make([]int32, len(start)), 0
	for v := range g.Nodes() {
		nodes[v], t.low.cut[v], t.high.cut[v] = v, flow.Sink, start[v]
		mostEdges = max(mostEdges, len(g.Neighbours(v)))
	}
	t.low.Ratio, t.high.Ratio = Ratio{0, 1}, Ratio{int64(mostEdges) + 1, 1}
	if err := t.traceParts(ctx, task{nodes: nodes, share: 1}); err != nil {
		return nil, err
	}
	return t.flips, nil
}

// findings are what a search has to show so far.
type findings struct {
	flips      Flips
	progress   func(share float64)
	unreported float64
}

// finish reports progress, in steps large enough to be seen.
func (f *findings) finish(share float64) {
	if f.unreported += share; f.unreported >= 0.001 {
		f.progress(f.unreported)
		f.unreported = 0
	}
}
