package parametric

import (
	"context"

	"energygen/internal/solver/flow"
)

// narrow fixes the nodes of a part that keep their side between the networks'
// ratios, and returns the rest.
//
// That both cuts agree on a node is not enough, since it may cross and come
// back. But take a set of nodes that can hold a side by itself, against all
// others, at both ends. A flow proves that at each end, and a blend of the two
// flows proves it at every ratio in between. narrow finds the largest such set
// for each side.
func (t *tracer[F]) narrow(ctx context.Context, part []int32) (open []int32, err error) {
	left := len(part)
	for _, side := range sides {
		t.enliven(part, func(v int32) bool { return t.low.cut[v] == side && t.high.cut[v] == side })
		if err := t.secure(ctx, side); err != nil {
			return nil, err
		}
		for _, v := range t.live {
			t.fixed[v] = side
		}
		left -= len(t.live)
	}
	if left == len(part) {
		return part, nil
	}
	open = make([]int32, 0, left)
	for _, v := range part {
		if t.fixed[v] == 0 {
			open = append(open, v)
		}
	}
	return open, nil
}

// secure drops live nodes until the rest are proved to hold side in both
// networks. Dropping one makes debts for its neighbours in both, so the networks
// take turns until neither has any.
//
// A node that is free of debt may still be tied, so a last search drops those
// that nothing reaches.
func (t *tracer[F]) secure(ctx context.Context, side flow.Side) error {
	ends := [2]*network[F]{t.low, t.high}
	for _, net := range ends {
		net.tally(side)
	}
	for turn, settled := 0, 0; settled < len(ends); turn++ {
		net := ends[turn%2]
		if _, owed := net.totals(side); owed > 0 {
			settled = 0
		} else if settled++; settled < len(ends) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if dropped := net.measure(side); len(dropped) > 0 {
			t.low.oppose(dropped, side)
			t.high.oppose(dropped, side)
			settled = 0
		}
		net.pay(side)
	}
	if err := t.low.certify(side); err != nil {
		return err
	}
	return t.high.certify(side)
}

// oppose has nodes that were just dropped pull their live neighbours away from
// side with a full edge, in place of the flow between them.
func (net *network[F]) oppose(dropped []int32, side flow.Side) {
	for _, v := range dropped {
		heads, flows := net.arcsOf(v)
		for i, w := range heads {
			if net.distance[w] != idle {
				net.surplus[w] -= int64(side)*net.Edge + int64(flows[i])
			}
		}
	}
}
