package parametric

import (
	"context"
	"slices"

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
		t.Select(part, func(v int32) bool { return t.low.cut[v] == side && t.high.cut[v] == side })
		if err := t.secure(ctx, side); err != nil {
			return nil, err
		}
		for _, v := range t.Live {
			t.fixed[v] = side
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
// is a flow that leaves them no deficit for that side.
//
// A node that is dropped gives its neighbours a deficit in both networks, so the
// networks take turns until neither has any. A node without a deficit may still
// be tied, so a last search drops those that no excess reaches.
func (t *tracer[F]) secure(ctx context.Context, side flow.Side) error {
	ends := [2]*network[F]{t.low, t.high}
	for _, net := range ends {
		net.tally(-side)
	}
	for turn, settled := 0, 0; settled < len(ends); turn++ {
		net := ends[turn%2]
		if _, deficit := net.Totals(side); deficit > 0 {
			settled = 0
		} else if settled++; settled < len(ends) {
			continue
		}
		if turn >= quickTurns {
			if err := net.finishFlow(ctx); err != nil {
				return err
			}
		}
		if dropped := net.GlobalRelabel(ctx, -side); len(dropped) > 0 {
			t.low.oppose(dropped, side)
			t.high.oppose(dropped, side)
			settled = 0
		}
		net.Push(ctx, -side)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, net := range ends { // trusting none of the sums that the pushes have kept
		feasible := net.tally(-side)
		if _, deficit := net.Totals(side); deficit > 0 || !feasible {
			return ErrProof
		}
	}
	return nil
}

// quickTurns is how many turns of secure are one round of push-relabel each. That
// is nearly always enough. But those rounds move only deficits, and on a thin
// graph one large deficit takes a round for every few small excesses that it
// meets. So each later turn makes the flow maximum, by moving both.
const quickTurns = 16

// finishFlow makes the flow among the live nodes maximum, and keeps them live.
func (net *network[F]) finishFlow(ctx context.Context) error {
	defer net.Select(slices.Clone(net.Live), nil)
	return net.Run(ctx)
}

// oppose has nodes that were just dropped pull their live neighbours away from
// side with a whole edge, in place of the flow between them.
func (net *network[F]) oppose(dropped []int32, side flow.Side) {
	for _, v := range dropped {
		heads, flows := net.ArcsOf(v)
		for i, w := range heads {
			if net.Has(w) {
				net.Excess[w] -= int64(side)*net.Edge + int64(flows[i])
			}
		}
	}
}
