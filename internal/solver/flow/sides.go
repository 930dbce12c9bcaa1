package flow

import "context"

// sides returns Source for each node that an excess can reach, Sink for each
// that can reach a deficit, and Free for the rest. The flow must be maximum, so
// that no node is both.
//
// Most nodes can copy the side of the neighbour just before them, which is far
// cheaper than a search. So a first pass has each node look at its neighbours,
// a second does the same backward, and only what that finds is spread further.
func (net *Network[F]) sides(ctx context.Context) ([]Side, error) {
	sides := make([]Side, net.Nodes())
	for v := range sides {
		sides[v] = net.sign(int32(v))
	}
	for v := range net.Nodes() {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		net.joinNeighbour(v, sides)
	}
	var stack []int32
	for v := net.Nodes() - 1; v >= 0; v-- {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if net.joinNeighbour(v, sides) {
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

// joinNeighbour gives a free node the side of a neighbour whose excess can
// reach it, and reports whether there was one.
func (net *Network[F]) joinNeighbour(v int32, sides []Side) bool {
	if sides[v] != Free {
		return false
	}
	heads, flows := net.ArcsOf(v)
	for i, w := range heads {
		if sides[w] != Free && flows[i] != net.saturated(-sides[w]) {
			sides[v] = sides[w]
			return true
		}
	}
	return false
}
