package flow

import (
	"context"

	"energygen/internal/memory/hugepage"
)

// breakTies puts the free nodes of cut on a side, and marks them as tied.
//
// The minimum cuts are exactly those that no residual arc crosses from the source
// side to the sink side (Picard and Queyranne, "On the Structure of All Minimum
// Cuts in a Network and Applications", 1980). Finding the one that moves the
// fewest nodes is a second cut, among the free nodes alone, in which a move
// costs 1 and crossing a residual arc costs more than all moves together.
func (net *Network[F]) breakTies(ctx context.Context, start []Side, cut Cut) error {
	var tied []int32
	for v, side := range cut.Sides {
		if side == Free {
			tied = append(tied, int32(v))
			cut.Tied[v] = true
		}
	}
	if len(tied) == 0 {
		return nil
	}
	second, err := net.tieNetwork(ctx, tied, cut.Tied, start)
	if err != nil {
		return err
	}
	sides, err := second.maxFlow(ctx, 1)
	if err != nil {
		return err
	}
	for i, v := range tied {
		cut.Sides[v] = Sink
		if sides[i] == Source {
			cut.Sides[v] = Source
		}
	}
	return nil
}

// tieNetwork builds the second cut's network, whose node i is tied[i].
func (net *Network[F]) tieNetwork(ctx context.Context, tied []int32, isTied []bool, start []Side) (*Network[int32], error) {
	number := hugepage.Make[int32](int(net.Nodes()))
	starts := make([]Side, len(tied))
	arcs := 0
	for i, v := range tied {
		number[v], starts[i] = int32(i), start[v]
		arcs += len(net.Neighbours(v))
	}

	edges := Edges{make([]int32, 1, len(tied)+1), make([]int32, 0, arcs/2)}
	closed := make([]int8, 0, arcs) // for each new arc: 1 if it is saturated, -1 if its opposite is
	for _, v := range tied {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		heads, flows := net.ArcsOf(v)
		for i, w := range heads {
			if !isTied[w] {
				continue
			}
			closed = append(closed, int8(flows[i]/net.Capacity))
			if w > v {
				edges.Later = append(edges.Later, number[w])
			}
		}
		edges.First = append(edges.First, int32(len(edges.Later)))
	}
	graph, err := NewGraph(ctx, 1, edges)
	if err != nil {
		return nil, err
	}

	// An arc that was saturated starts saturated here too, which makes its edge one-way.
	second := newNetwork[int32](Problem{Graph: graph, Start: starts, MoveCost: 1, EdgeCost: int64(len(tied)) + 1})
	return second, graph.EachRange(ctx, 1, func(lo, hi int32) {
		for arc := graph.first[lo]; arc < graph.first[hi]; arc++ {
			second.Flow[arc] = int32(closed[arc]) * second.Capacity
		}
	})
}
