package flow

import "context"

// greedyPass visits the nodes in order. Each cancels what it can against the
// neighbours that are still to come, then hands them the rest, as error diffusion
// does in a dithered picture. It takes linear time, reads memory in order, and on
// a simple path it finds nearly the whole flow.
//
// An earlier neighbour is no use: if it kept anything, its arcs are saturated.
func (net *Network[F]) greedyPass(ctx context.Context) error {
	return net.EachRange(ctx, 1, func(lo, hi int32) {
		head, flow, excess, capacity := net.head, net.Flow, net.Excess, int64(net.Capacity)
		for v := lo; v < hi; v++ {
			sign := excess[v]>>63 | 1
			left := sign * excess[v]
			hand := func(arc int32, most int64) {
				moved := min(left, most, capacity-sign*int64(flow[arc]))
				left -= moved
				flow[arc] += F(sign * moved)
				flow[net.reverse[arc]] = -flow[arc]
				excess[head[arc]] += sign * moved
			}
			first, end := net.first[v], net.first[v+1]
			ahead := end
			for ; left > 0 && ahead > first && head[ahead-1] > v; ahead-- {
				hand(ahead-1, max(0, -sign*excess[head[ahead-1]]))
			}
			// Every other node starts from its last neighbour, so that the flow
			// does not all run one way and fill the same arcs.
			arc, step := ahead, int32(1)
			if v%2 == 0 {
				arc, step = end-1, -1
			}
			for ; left > 0 && ahead <= arc && arc < end; arc += step {
				hand(arc, left)
			}
			excess[v] = sign * left
		}
	})
}
