package flow

import "context"

// drift visits the nodes in order. Each cancels what it can against its
// neighbours, then hands the rest on to nodes that are still to come, as error
// diffusion does in a dithered picture. It takes linear time, reads memory in
// order, and on a simple path it finds nearly the whole flow.
func (net *network[F]) drift(ctx context.Context) error {
	return net.EachRange(ctx, 1, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			side := Source
			if net.surplus[v] < 0 {
				side = Sink
			}
			left := net.held(v, side)
			first, heads := net.first[v], net.Neighbours(v)
			for i := 0; i < len(heads) && left > 0; i++ {
				if wanted := net.held(heads[i], -side); wanted > 0 {
					left -= net.push(first+int32(i), side, min(left, wanted))
				}
			}
			// Every other node starts from its last neighbour, so that the flow
			// does not all run one way and fill the same arcs.
			for i := len(heads) - 1; v%2 == 0 && i >= 0 && heads[i] > v && left > 0; i-- {
				left -= net.push(first+int32(i), side, left)
			}
			for i := 0; i < len(heads) && left > 0; i++ {
				if heads[i] > v {
					left -= net.push(first+int32(i), side, left)
				}
			}
			net.surplus[v] = left * int64(side)
		}
	})
}
