package parametric

import (
	"context"
	"slices"

	"energygen/internal/solver/flow"
)

// Flow moves by the push-relabel method (Goldberg and Tarjan, 1988), in rounds of
// measure and pay. Unlike the methods of package flow, a round starts from any
// flow, works on any set of nodes in place, and lets that set shrink.

var sides = [2]flow.Side{flow.Source, flow.Sink}

// roundsPerTurn is how many rounds pass before surplus and deficit swap parts,
// unless one is over twice the other: then the smaller moves.
const roundsPerTurn = 3

// minCut makes the flow within a part maximum, and sets and proves its cut.
func (net *network[F]) minCut(ctx context.Context, part []int32) error {
	net.enliven(part, func(int32) bool { return true })
	net.tally(flow.Source) // either side will do, with no node to pull against
	for side, rounds := flow.Source, 0; ; rounds++ {
		held, owed := net.totals(side)
		if err := ctx.Err(); err != nil {
			return err
		}
		if held == 0 || owed == 0 {
			break
		}
		if owed > 2*held || rounds >= roundsPerTurn && held < 2*owed {
			side, rounds = -side, 0
		}
		net.measure(side)
		net.pay(side)
	}

	// A node is bound to a side if what is held for that side can still reach it.
	for _, v := range part {
		net.cut[v] = flow.Free
	}
	for _, side := range sides {
		net.enliven(part, func(v int32) bool { return net.cut[v] == flow.Free })
		net.measure(side)
		for _, v := range net.live {
			net.cut[v] = side
		}
	}
	// A cut is minimum if each side can hold against the other.
	for _, side := range sides {
		net.enliven(part, func(v int32) bool { return net.cut[v].Or(flow.Sink) == side })
		if err := net.certify(side); err != nil {
			return err
		}
	}
	return nil
}

// measure finds how far each live node is from one that holds something for
// side, along arcs with room for that. It drops the nodes that nothing can
// reach, and returns them in a list that lasts until the next search.
func (net *network[F]) measure(side flow.Side) (dropped []int32) {
	order, distance := net.order[:0], net.distance
	for _, v := range net.live {
		distance[v] = unreached
		if net.held(v, side) > 0 {
			distance[v] = 0
			order = append(order, v)
		}
	}
	full := F(side) * F(net.Edge)
	for done := 0; done < len(order) && len(order) < len(net.live); done++ {
		v := order[done]
		heads, flows := net.arcsOf(v)
		for i, w := range heads {
			if distance[w] == unreached && flows[i] != full {
				distance[w] = distance[v] + 1
				order = append(order, w)
			}
		}
	}
	net.order = order
	if len(order) == len(net.live) {
		return nil
	}
	live, dropped := net.live[:0], order[len(order):]
	for _, v := range net.live {
		if distance[v] == unreached {
			distance[v] = idle
			dropped = append(dropped, v)
		} else {
			live = append(live, v)
		}
	}
	net.live = live
	return dropped
}

// pay moves debts toward the nodes that hold something for side, by the distances
// just measured. It sweeps from far to near, so that debts merge on the way. What
// gets stuck then feels its way around for a while, as the distances go stale.
func (net *network[F]) pay(side flow.Side) {
	net.queue = net.queue[:0]
	distance := net.distance
	for _, v := range slices.Backward(net.order) {
		if net.held(v, side) >= 0 {
			continue
		}
		for arc := net.first[v]; arc < net.first[v+1] && net.surplus[v] != 0; arc++ {
			if distance[net.head[arc]] < distance[v] {
				net.push(v, arc)
			}
		}
		if net.surplus[v] != 0 {
			net.queue = append(net.queue, v)
		}
	}
	for budget := len(net.live) / 2; budget > 0 && len(net.queue) > 0; {
		batch := net.queue
		net.queue = net.spare[:0]
		for _, v := range batch {
			net.discharge(v, side)
		}
		budget -= len(batch)
		net.spare = batch
	}
}

// push passes as much of v's debt along an arc as there is room for.
func (net *network[F]) push(v, arc int32) {
	f := int64(net.flow[arc])
	total := min(max(f+net.surplus[v], -net.Edge), net.Edge)
	net.setFlow(arc, F(total))
	net.surplus[v] -= total - f
	net.surplus[net.head[arc]] += total - f
}

// discharge passes v's debt to the nearest neighbours that have room for it, and
// sets v's distance one past theirs. It queues each node that it leaves in debt.
func (net *network[F]) discharge(v int32, side flow.Side) {
	heads, flows := net.arcsOf(v)
	distance, full := net.distance, -F(side)*F(net.Edge)
	nearest := int32(unreached)
	for i, w := range heads {
		d := distance[w]
		if flows[i] == full {
			d = unreached
		}
		nearest = min(nearest, d)
	}
	distance[v] = min(nearest+1, unreached)
	if nearest == unreached {
		return
	}
	for i, w := range heads {
		if distance[w] != nearest || flows[i] == full {
			continue
		}
		before := net.held(w, side)
		net.push(v, net.first[v]+int32(i))
		if before >= 0 && net.held(w, side) < 0 {
			net.queue = append(net.queue, w)
		}
		if net.surplus[v] == 0 {
			return
		}
	}
	net.queue = append(net.queue, v)
}
