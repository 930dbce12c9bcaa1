package flow

import (
	"context"
	"slices"
)

// MarkSides gives Source to each live node that an excess can reach, and Sink to
// each that can reach a deficit. The flow must be maximum, so that no node is both.
// A live node that has a side already keeps it, and counts as having an excess for
// it. MarkSides returns how many live nodes are still Free.
//
// Most nodes can copy the side of the neighbour just after them, which is far
// cheaper than a search. So a first pass has each node look at its neighbours. It
// runs backward, since the greedy pass leaves most excess at the last nodes. A second
// does the same forward, and only what that finds is spread further.
func (p Subnetwork[F]) MarkSides(ctx context.Context, sides []Side) (free int, err error) {
	for _, v := range p.Live {
		sides[v] = sides[v].Or(p.sign(v))
	}
	for i, v := range slices.Backward(p.Live) {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if sides[v] == Free {
			sides[v] = p.sideOfNeighbour(v, sides)
		}
	}
	stack := p.order[:0]
	for i, v := range p.Live {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if sides[v] != Free {
			continue
		}
		if sides[v] = p.sideOfNeighbour(v, sides); sides[v] == Free {
			free++
		} else {
			stack = append(stack, v)
		}
	}
	for len(stack) > 0 && free > 0 && ctx.Err() == nil {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		heads, flows := p.ArcsOf(v)
		for i, w := range heads {
			if sides[w] == Free && flows[i] != p.saturated(sides[v]) && p.Has(w) {
				sides[w] = sides[v]
				stack = append(stack, w)
				free--
			}
		}
	}
	return free, ctx.Err()
}

// checkEvery is how many nodes a loop visits between two looks at the context.
const checkEvery = 64

// sideOfNeighbour returns the side of a live neighbour whose excess can reach v, or Free.
func (p Subnetwork[F]) sideOfNeighbour(v int32, sides []Side) Side {
	heads, flows := p.ArcsOf(v)
	for i, w := range slices.Backward(heads) {
		if sides[w] != Free && flows[i] != p.saturated(-sides[w]) && p.Has(w) {
			return sides[w]
		}
	}
	return Free
}
