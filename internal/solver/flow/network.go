package flow

import (
	"context"

	"energygen/internal/memory/hugepage"
)

// An Amount is the flow on one arc.
type Amount interface{ int8 | int16 | int32 | int64 }

// A Network is a graph with a flow on it. These hold between any two steps:
//
//	Flow[arc] == -Flow[reverse[arc]]
//	-Capacity <= Flow[arc] <= Capacity
//	Excess[v] == v's supply - the flow that leaves v
//
// An arc that can carry more is residual, and one that cannot is saturated.
//
// Excess and deficit are mirror images: a deficit travels along an arc when flow
// travels against it. So the methods take a Side, and speak only of excess. The
// excess for Sink is what the papers call a deficit.
type Network[F Amount] struct {
	Graph
	Capacity F
	Flow     []F
	Excess   []int64 // negative for a deficit; one node may gather the supply of all

	progress func(share float64)
	work     int64 // about how many nodes and arcs were visited after the greedy pass
}

// newNetwork returns p's network, with no flow yet.
func newNetwork[F Amount](p Problem) *Network[F] {
	net := &Network[F]{
		Graph:    *p.Graph,
		Capacity: F(p.EdgeCost),
		Flow:     hugepage.Make[F](len(p.Graph.head)),
		Excess:   hugepage.Make[int64](len(p.Start)),
		progress: p.Progress,
	}
	net.supply(p)
	return net
}

// report passes on what share of the work is done.
func (net *Network[F]) report(share float64) {
	if net.progress != nil {
		net.progress(share)
	}
}

// supply gives each node an excess for the side that it starts on.
func (net *Network[F]) supply(p Problem) {
	for v, side := range p.Start {
		net.Excess[v] = int64(side) * p.MoveCost
	}
}

// ArcsOf returns the heads of the arcs that leave v, and their flows.
func (net *Network[F]) ArcsOf(v int32) (heads []int32, flows []F) {
	heads = net.Neighbours(v)
	return heads, net.Flow[net.first[v]:][:len(heads)]
}

// SetFlow sets the flow on an arc and on its reverse. It changes no excess.
func (net *Network[F]) SetFlow(arc int32, flow F) {
	net.Flow[arc], net.Flow[net.reverse[arc]] = flow, -flow
}

// ExcessFor returns v's excess for Source, or its deficit for Sink.
func (net *Network[F]) ExcessFor(v int32, side Side) int64 { return int64(side) * net.Excess[v] }

// sign returns the side that v has an excess for, or Free.
func (net *Network[F]) sign(v int32) Side { return Side(min(max(net.Excess[v], -1), 1)) }

// residual returns how much more of side's excess can travel along arc.
func (net *Network[F]) residual(arc int32, side Side) int64 {
	return int64(net.Capacity) - int64(side)*int64(net.Flow[arc])
}

// saturated returns the flow at which an arc can take no more of side's excess.
func (net *Network[F]) saturated(side Side) F { return F(side) * net.Capacity }

// send adds to the flow on arc. It changes no excess.
func (net *Network[F]) send(arc int32, change int64) {
	net.SetFlow(arc, F(int64(net.Flow[arc])+change))
}

// uncancelled sums the sizes of all excesses and deficits.
func (net *Network[F]) uncancelled() (total int64) {
	for _, excess := range net.Excess {
		total += max(excess, -excess)
	}
	return total
}

// certify checks that the flow is feasible and returns its value. It trusts
// none of the invariants: it reads each edge's flow from one arc alone, and
// works out the excesses again from the supply.
func (net *Network[F]) certify(ctx context.Context, p Problem) (int64, error) {
	net.supply(p)
	feasible := true
	err := net.EachRange(ctx, 1, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			var out, largest int64
			for arc := net.first[v+1] - 1; arc >= net.first[v] && net.head[arc] > v; arc-- {
				f := int64(net.Flow[arc])
				largest = max(largest, f, -f)
				out += f
				net.Excess[net.head[arc]] += f
			}
			net.Excess[v] -= out
			if largest > int64(net.Capacity) {
				feasible = false
			}
		}
	})
	if err == nil && !feasible {
		err = ErrInfeasible
	}
	// Each unit of flow cancels one unit of excess and one of deficit.
	return (int64(len(p.Start))*p.MoveCost - net.uncancelled()) / 2, err
}

// oneIf compiles to no branch. The inner loops join their tests with & and |, so
// that the processor has one outcome to guess where && would give it several.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
