package parametric

import (
	"context"

	"energygen/internal/memory/hugepage"
	"energygen/internal/solver/flow"
)

// A tracer searches one part of the graph at a time, over the interval between
// its two networks' ratios.
//
// A part is a connected set of nodes, in ascending order, whose neighbours
// outside it are all fixed. Parts share no node or edge, so all of them live in
// the same arrays, and each finds its cuts and flows as they were left.
type tracer[F flow.Amount] struct {
	*flow.Graph
	*flow.Subgraph // shared by both networks
	*findings
	start     []flow.Side
	fixed     []flow.Side // the side that a node keeps over the whole interval, or Free
	low, high *network[F]
	wide      *tracer[int32] // made when a flow first outgrows F, which few fields need
}

func newTracer(g *flow.Graph, start []flow.Side, progress func(float64)) *tracer[int16] {
	t := &tracer[int16]{
		Graph: g, Subgraph: flow.NewSubgraph(g.Nodes()), findings: &findings{steps: Steps{}, progress: progress},
		start: start, fixed: make([]flow.Side, len(start)),
	}
	t.low = t.newNetwork(make([]flow.Side, len(start)), hugepage.Make[int64](len(start)))
	t.high = t.newNetwork(make([]flow.Side, len(start)), hugepage.Make[int64](len(start)))
	return t
}

func (t *tracer[F]) newNetwork(cut []flow.Side, excess []int64) *network[F] {
	net := &network[F]{start: t.start, fixed: t.fixed, cut: cut}
	net.Network = &flow.Network[F]{Graph: *t.Graph, Flow: hugepage.Make[F](2 * int(t.Edges())), Excess: excess}
	net.Subgraph = t.Subgraph
	return net
}

// widen hands a part to a tracer whose flows are wide enough for any ratio.
func (t *tracer[F]) widen(part []int32) *tracer[int32] {
	if t.wide == nil {
		t.wide = &tracer[int32]{Graph: t.Graph, Subgraph: t.Subgraph, findings: t.findings, start: t.start, fixed: t.fixed}
		t.wide.low, t.wide.high = t.wide.newNetwork(t.low.cut, t.low.Excess), t.wide.newNetwork(t.high.cut, t.high.Excess)
	}
	t.wide.low.Ratio, t.wide.high.Ratio = t.low.Ratio, t.high.Ratio
	for arc := range t.low.edges(part) {
		t.wide.low.SetFlow(arc, int32(t.low.Flow[arc]))
		t.wide.high.SetFlow(arc, int32(t.high.Flow[arc]))
	}
	return t.wide
}

// A task is to record the flips that lead some nodes from their cut in the low
// network to their cut in the high one.
type task struct {
	nodes []int32
	share float64 // of the whole search
	exact bool    // cut at the very crossing, since the last cut near one found nothing
}

// traceParts does a task whose nodes need not be connected.
func (t *tracer[F]) traceParts(ctx context.Context, all task) error {
	from, to := t.low.Ratio, t.high.Ratio
	for _, part := range t.Components(t.Graph, all.nodes) {
		t.low.Ratio, t.high.Ratio = from, to
		if err := t.trace(ctx, task{part, all.share * float64(len(part)) / float64(len(all.nodes)), all.exact}); err != nil {
			return err
		}
	}
	return nil
}

// smallTerm is the largest Edge of a ratio that is not worth simplifying.
const smallTerm = 127

// trace does the task of one part. It leaves the part's cuts, flows and fixed
// nodes in any state.
func (t *tracer[F]) trace(ctx context.Context, job task) error {
	part := job.nodes
	from, to := t.low.Ratio, t.high.Ratio
	var crossings [2]Ratio // of the smallest cuts, and of the largest
	crossing := from       // one of them that lies inside the interval
	for i, g := range t.gaps(part) {
		r, ok := g.crossing(from, to)
		if !ok {
			return ErrProof
		}
		if crossings[i] = r; r != from && r != to {
			crossing = r
		}
	}
	if crossing == from { // one cut of each kind is minimum at both ends
		t.record(job, crossings)
		return nil
	}

	// Any ratio in between divides the work, and one with small terms is quicker
	// to cut at. Only the crossing itself can prove a breakpoint.
	at := crossing
	if !job.exact && crossing.Edge > smallTerm {
		at = crossing.simplify(t.low.Ratio, t.high.Ratio)
	}
	if int64(F(at.Edge)) != at.Edge {
		return t.widen(part).trace(ctx, job)
	}
	end := t.high.save(part)
	t.high.blend(part, t.low, at)
	if err := t.high.minCut(ctx, part); err != nil {
		return err
	}
	if at == crossing && t.confirms(part, crossings, to) {
		t.high.restoreCut(part, end)
		t.record(job, crossings)
		return nil
	}
	return t.traceHalves(ctx, job, end)
}

// confirms reports whether the cut that the high network has just made shows that
// no other cut lies between those at the two ends of the interval.
func (t *tracer[F]) confirms(part []int32, crossings [2]Ratio, end Ratio) bool {
	for i, g := range t.gaps(part) {
		atAnEnd := crossings[i] == t.low.Ratio || crossings[i] == end
		if !atAnEnd && (crossings[i] != t.high.Ratio || !g.closesAt(crossings[i])) {
			return false
		}
	}
	return true
}

// traceHalves does a task whose interval has been split: the high network is in
// the middle of it, and end has what that network held before.
//
// The half with less change goes first, while the other waits in snapshots. As
// in quicksort, that keeps few of them waiting at once.
func (t *tracer[F]) traceHalves(ctx context.Context, job task, end snapshot[F]) error {
	part := job.nodes
	var below, above int // nodes that change in each half
	for i, v := range part {
		if t.high.cut[v] != t.low.cut[v] {
			below++
		}
		if t.high.cut[v] != end.cut[i] {
			above++
		}
	}
	start := t.high.save(part)
	if above < below {
		middle := start
		start = t.low.save(part)
		t.low.restore(part, middle)
		t.high.restore(part, end)
		end = middle
	}
	less := min(below, above)
	share := job.share * float64(less) / float64(below+above)
	if less > 0 {
		if err := t.traceHalf(ctx, task{nodes: part, share: share}); err != nil {
			return err
		}
		for _, v := range part {
			t.fixed[v] = flow.Free
		}
	}
	t.low.restore(part, start)
	t.high.restore(part, end)
	return t.traceHalf(ctx, task{nodes: part, share: job.share - share, exact: less == 0})
}

// traceHalf is trace, after fixing what nodes it can.
func (t *tracer[F]) traceHalf(ctx context.Context, job task) (err error) {
	whole := len(job.nodes)
	if job.nodes, err = t.narrow(ctx, job.nodes); err != nil {
		return err
	} else if len(job.nodes) == whole { // so it is still connected
		return t.trace(ctx, job)
	}
	return t.traceParts(ctx, job)
}

// record ends a task whose smallest cuts, and whose largest, meet at their
// crossings with no other cut between them.
func (t *tracer[F]) record(job task, crossings [2]Ratio) {
	var flips []int32
	var smallest, largest int // how much each source side grows
	for _, v := range job.nodes {
		low, high := t.low.cut[v], t.high.cut[v]
		if low.Or(flow.Sink) != high.Or(flow.Sink) {
			flips = append(flips, v)
			smallest += int(high.Or(flow.Sink))
		}
		if low.Or(flow.Source) != high.Or(flow.Source) {
			largest += int(high.Or(flow.Source))
		}
	}
	t.steps.add(crossings[0], flips, smallest)
	t.steps.add(crossings[1], nil, largest)
	t.finish(job.share)
}
