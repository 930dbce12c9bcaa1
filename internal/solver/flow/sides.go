package flow

import (
	"context"
	"slices"
)

// sides returns Source for each node that an excess can reach, Sink for each
// that can reach a deficit, and Free for the rest. The flow must be maximum, so
// that no node is both.
//
// Most nodes can copy the side of the neighbour just after them, which is far
// cheaper than a search. So a first pass has each node look at its neighbours. It
// runs backward, since the greedy pass leaves most excess at the last nodes. A second
// does the same forward, and only what that finds is spread further.
func (net *Network[F]) sides(ctx context.Context) ([]Side, error) {
	sides := make([]Side, net.Nodes())
	for v := range sides {
		sides[v] = net.sign(int32(v))
	}
	for v := net.Nodes() - 1; v >= 0; v-- {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if sides[v] == Free {
			sides[v] = net.sideOfNeighbour(v, sides)
		}
	}
	var stack []int32
	for v := range net.Nodes() {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if sides[v] != Free {
			continue
		}
		if sides[v] = net.sideOfNeighbour(v, sides); sides[v] != Free {
			stack = append(stack, v)
		}
	}
	for len(stack) > 0 && ctx.Err() == nil {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		heads, flows := net.ArcsOf(v)
		for i, w := range heads {
			if sides[w] == Free && flows[i] != net.saturated(sides[v]) {
				sides[w] = sides[v]
				stack = append(stack, w)
			}
		}
	}
	return sides, ctx.Err()
}

// checkEvery is how many nodes a loop visits between two looks at the context.
const checkEvery = 64

// sideOfNeighbour returns the side of a neighbour whose excess can reach v, or Free.
func (net *Network[F]) sideOfNeighbour(v int32, sides []Side) Side {
	heads, flows := net.ArcsOf(v)
	for i, w := range slices.Backward(heads) {
		if sides[w] != Free && flows[i] != net.saturated(-sides[w]) {
			return sides[w]
		}
	}
	return Free
}
