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
			first, last := net.first[v], net.first[v+1]-1
			for arc := last; arc >= first && left > 0; arc-- {
				if wanted := net.held(net.head[arc], -side); wanted > 0 {
					left -= net.push(arc, side, min(left, wanted))
				}
			}
			for arc := last; arc >= first && left > 0 && net.head[arc] > v; arc-- {
				left -= net.push(arc, side, left)
			}
			net.surplus[v] = left * int64(side)
		}
	})
}
