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
// Several cuts may be minimum at one ratio. They all lie between two: the one with
// the smallest source side, and the one with the largest. The search follows
// both. If either is minimum over a whole interval, it is also the smallest, or
// the largest, inside that interval, so ties need no other care.
package parametric

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"energygen/internal/solver/flow"
)

// Steps say how the minimum cuts change as the ratio rises. Taking every step at
// a ratio of at most r leads to the cuts just above r.
type Steps map[Ratio]Step

// A Step is what changes at one ratio.
type Step struct {
	// Flips are the nodes that change sides in the smallest cut, which starts
	// with every node on the sink side. A node that is listed twice stays.
	Flips []int32
	// Lead is added to a count that starts at 0: the nodes that are on the source
	// side in every minimum cut, less those that are on the sink side in every one.
	Lead int
}

func (s Steps) add(r Ratio, flips []int32, lead int) {
	if len(flips) > 0 || lead != 0 {
		s[r] = Step{append(s[r].Flips, flips...), s[r].Lead + lead}
	}
}

// ErrProof means that a flow did not prove what it should, which is a bug.
var ErrProof = errors.New("a flow failed its check")

// Trace returns the steps of a graph whose nodes start on the given sides. Each
// step is proved by a flow that was checked afresh.
//
// From time to time, Trace tells progress what further share of the search it
// has finished. It returns soon after ctx ends.
func Trace(ctx context.Context, g *flow.Graph, start []flow.Side, progress func(share float64)) (Steps, error) {
	t := newTracer(g, start, progress)
	nodes := slices.Clone(t.Live)
	for _, part := range t.Components(g, nodes) {
		t.setEnds(part)
		if err := t.trace(ctx, task{nodes: part, share: float64(len(part)) / float64(len(nodes))}); err != nil {
			return nil, err
		}
	}
	return t.steps, nil
}

// setEnds gives a connected component the two cuts that need no search, and
// records the first. If moves cost next to nothing, all nodes take the side that
// most of them start on. If a move costs more than any node's edges, none moves.
func (t *tracer[F]) setEnds(part []int32) {
	lead, mostEdges := 0, 0
	for _, v := range part {
		lead += int(t.start[v])
		mostEdges = max(mostEdges, len(t.Neighbours(v)))
	}
	majority := flow.Side(cmp.Compare(lead, 0))
	for _, v := range part {
		t.low.cut[v], t.high.cut[v] = majority, t.start[v]
	}
	t.low.Ratio, t.high.Ratio = Ratio{0, 1}, Ratio{int64(mostEdges) + 1, 1}
	var flips []int32
	if majority == flow.Source {
		flips = part
	}
	t.steps.add(t.low.Ratio, flips, int(majority)*len(part))
}

// findings are what a search has to show so far.
type findings struct {
	steps      Steps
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
