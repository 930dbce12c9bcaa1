// Package flow finds minimum cuts in an undirected graph where every edge
// costs the same to cut, and every node is pulled toward one side.
//
// There is no source or sink. A node that is pulled to the source side has an
// excess, and any other a deficit. Flow moves along edges until no excess
// can reach a deficit. What has been cancelled by then is a maximum flow, and
// equals the cost of a minimum cut.
//
// Four methods move the flow, each where it does best:
//
//   - a greedy pass visits the nodes once and cancels what is near at hand;
//   - Boykov-Kolmogorov finds the short paths that remain, inside the cache;
//   - pseudoflow threads excess through narrow places, over long distances;
//   - push-relabel carries excess in bulk when it has far to go and the way is wide.
//
// The greedy pass always runs, and what it leaves picks one of the others. Where
// flow has far to go in a broad graph, a warm start first replaces the greedy
// flow with a far better guess, which it finds on coarser copies of the graph.
// Boykov-Kolmogorov and pseudoflow count their work, and hand over to push-relabel
// if it passes a limit. So the whole has push-relabel's polynomial bound.
//
// Each accepts any feasible flow and leaves a feasible flow, so the choice
// among them affects the time and never the result.
package flow

import (
	"context"
	"errors"
	"math"

	"energygen/internal/memory/hugepage"
)

// A Side is one side of a cut. It is also the sign of the excess on that side.
type Side int8

// The two sides, and the state of a node that is bound to neither.
const (
	Source Side = 1
	Sink   Side = -1
	Free   Side = 0
)

// Or returns s, or other if s is Free.
func (s Side) Or(other Side) Side {
	if s == Free {
		return other
	}
	return s
}

// A Problem asks for the cheapest way to put each node of a graph on a side. The
// costs of all nodes and edges together must stay below 2^62.
type Problem struct {
	Graph    *Graph
	Start    []Side // the side that each node starts on
	MoveCost int64  // paid for each node that leaves that side; may be 0
	EdgeCost int64  // paid for each edge between the sides; at least 1

	// Cores is how many goroutines may run at once.
	Cores int
	// Progress, if not nil, is told what share of the work is done, from 0 to
	// 1. It may be called from several goroutines.
	Progress func(share float64)
}

// A Cut is a cheapest choice of sides.
type Cut struct {
	// Sides is, of all minimum cuts, one that moves the fewest nodes from their
	// Start, and of those the one with the smallest source side. That makes it unique.
	Sides []Side
	// Tied marks the nodes that are on the other side in some minimum cut.
	Tied []bool
	// Bound is the value of a flow that was checked to be feasible. No cut
	// costs less, so a cut that costs this much is proved to be minimum.
	Bound int64
}

// ErrInfeasible means that the flow failed its check, which is a bug.
var ErrInfeasible = errors.New("the flow exceeds the capacity of an edge")

// MinCut solves p. It returns within milliseconds of ctx ending.
func MinCut(ctx context.Context, p Problem) (Cut, error) {
	// The flow is the largest array that changes, so the narrower the better.
	switch {
	case p.EdgeCost <= math.MaxInt8:
		return minCut[int8](ctx, p)
	case p.EdgeCost <= math.MaxInt16:
		return minCut[int16](ctx, p)
	case p.EdgeCost <= math.MaxInt32:
		return minCut[int32](ctx, p)
	default:
		return minCut[int64](ctx, p)
	}
}

func minCut[F Amount](ctx context.Context, p Problem) (Cut, error) {
	net := newNetwork[F](p)
	sides, err := net.maxFlow(ctx, p.Cores)
	if err != nil {
		return Cut{}, err
	}
	cut := Cut{Sides: sides, Tied: hugepage.Make[bool](len(sides))}
	if cut.Bound, err = net.certify(ctx, p); err != nil {
		return Cut{}, err
	}
	return cut, net.breakTies(ctx, p.Start, cut)
}
