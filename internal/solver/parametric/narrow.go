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
	if t.low.Move == 0 { // no node has any supply with which to hold a side
		return part, nil
	}
	left := len(part)
	for _, side := range sides {
		t.Select(part, func(v int32) bool { return t.low.cut[v] == side && t.high.cut[v] == side })
		if err := t.secure(ctx, side); err != nil {
			return nil, err
		}
		left -= len(t.Live)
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
// networks, while all other nodes that are not fixed pull against them. The proof
// is a flow that leaves them no deficit for that side. It then fixes them.
//
// A node that is dropped gives its neighbours a deficit in both networks, so the
// networks take turns until neither has any.
func (t *tracer[F]) secure(ctx context.Context, side flow.Side) error {
	ends := [2]*network[F]{t.low, t.high}
	for _, net := range ends {
		net.tally(-side)
	}
	for turn, settled := 0, 0; settled < len(ends); turn++ {
		net := ends[turn%2]
		if _, deficit := net.Totals(side); deficit == 0 {
			settled++
			continue
		}
		settled = 0
		if err := t.fillOrDrop(ctx, net, side); err != nil {
			return err
		}
	}
	// A node without a deficit may still be tied. It is not if, in either network,
	// an excess can reach it, or a node that is not tied can.
	for turn, tied := 0, -1; tied != 0; turn++ {
		left, err := ends[turn%2].MarkSides(ctx, t.fixed)
		if err != nil {
			return err
		} else if left == tied {
			t.Select(t.Live, func(v int32) bool { return t.fixed[v] == side })
			break
		}
		tied = left
	}
	for _, net := range ends { // trusting none of the sums that the pushes have kept
		feasible := net.tally(-side)
		if _, deficit := net.Totals(side); deficit > 0 || !feasible {
			return ErrProof
		}
	}
	return nil
}

// fillOrDrop fills the deficits for side in one network, and drops the nodes where
// that cannot be done. Mostly an excess is near. If not, it takes a maximum flow.
func (t *tracer[F]) fillOrDrop(ctx context.Context, net *network[F], side flow.Side) error {
	drop := func(nodes []int32) { t.oppose(nodes, side) }
	if net.Fetch(ctx, side, drop) {
		return nil
	}
	if err := net.maxFlow(ctx); err != nil {
		return err
	}
	drop(net.GlobalRelabel(ctx, -side))
	return ctx.Err()
}

// oppose has nodes that were just dropped pull their live neighbours away from
// side with a whole edge, in place of the flow between them.
func (t *tracer[F]) oppose(dropped []int32, side flow.Side) {
	for _, v := range dropped {
		heads, lows := t.low.ArcsOf(v)
		_, highs := t.high.ArcsOf(v)
		for i, w := range heads {
			if t.Has(w) {
				t.low.Excess[w] -= int64(side)*t.low.Edge + int64(lows[i])
				t.high.Excess[w] -= int64(side)*t.high.Edge + int64(highs[i])
			}
		}
	}
}
