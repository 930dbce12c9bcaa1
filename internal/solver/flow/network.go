package flow

import (
	"context"
	"errors"

	"energygen/internal/hugepage"
)

// An amount is the flow on one arc.
type amount interface{ int8 | int16 | int32 | int64 }

// A network is a graph with a flow on it. These hold between any two steps:
//
//	flow[arc] == -flow[reverse[arc]]
//	-capacity <= flow[arc] <= capacity
//	surplus[v] == v's starting surplus - the flow that leaves v
//
// An arc is open if it can carry more. Surplus and deficit are mirror images,
// so the methods take a Side and move either: a deficit travels along an arc
// as flow travels against it.
type network[F amount] struct {
	Graph
	capacity F
	flow     []F
	surplus  []int64 // negative for a deficit; may gather the supply of every node
	progress func(share float64)
	work     int64 // about how many nodes and arcs were visited after drift
}

func newNetwork[F amount](p Problem) *network[F] {
	net := &network[F]{
		Graph:    *p.Graph,
		capacity: F(p.EdgeCost),
		flow:     hugepage.Make[F](len(p.Graph.head)),
		surplus:  hugepage.Make[int64](len(p.Start)),
		progress: func(float64) {},
	}
	net.supply(p)
	return net
}

// supply gives each node its starting surplus.
func (net *network[F]) supply(p Problem) {
	for v, side := range p.Start {
		net.surplus[v] = int64(side) * p.MoveCost
	}
	for v, pull := range p.Pull {
		net.surplus[v] += pull
	}
}

// arcsOf returns the heads of the arcs that leave v, and their flows.
func (net *network[F]) arcsOf(v int32) (heads []int32, flows []F) {
	heads = net.Neighbours(v)
	return heads, net.flow[net.first[v]:][:len(heads)]
}

// sign returns the side that v holds something for, or free.
func (net *network[F]) sign(v int32) Side { return Side(min(max(net.surplus[v], -1), 1)) }

// held returns what v holds for side: its surplus for Source, its deficit for Sink.
func (net *network[F]) held(v int32, side Side) int64 { return int64(side) * net.surplus[v] }

// room returns how much more of side's holding can travel along arc.
func (net *network[F]) room(arc int32, side Side) int64 {
	return int64(net.capacity) - int64(side)*int64(net.flow[arc])
}

// full returns the flow at which an arc has no room for side's holding.
func (net *network[F]) full(side Side) F { return F(side) * net.capacity }

// send adds to the flow on arc. The caller accounts for the surplus.
func (net *network[F]) send(arc int32, change int64) {
	total := F(int64(net.flow[arc]) + change)
	net.flow[arc], net.flow[net.reverse[arc]] = total, -total
}

// push moves up to most of side's holding along arc to the arc's head, and
// returns how much it moved. The caller takes that from the arc's tail.
func (net *network[F]) push(arc int32, side Side, most int64) int64 {
	moved := min(most, net.room(arc, side))
	net.send(arc, moved*int64(side))
	net.surplus[net.head[arc]] += moved * int64(side)
	return moved
}

// maxFlow moves flow until no surplus can reach a deficit. It returns Source
// for each node that a surplus can reach, Sink for each that can reach a
// deficit, and free for the rest.
func (net *network[F]) maxFlow(ctx context.Context, cores int) ([]Side, error) {
	supplied := net.uncancelled()
	if err := net.drift(ctx); err != nil {
		return nil, err
	}
	switch left := float64(net.uncancelled()); {
	case left >= treeShare*float64(supplied):
		trees := newForest(net)
		if err := trees.search(ctx, cores); !errors.Is(err, errTooFar) {
			return trees.side, err
		}
	case left >= pseudoflowShare*float64(supplied):
		if err := newPseudoflow(net).run(ctx); err == nil {
			return net.sides(ctx)
		} else if !errors.Is(err, errTooFar) {
			return nil, err
		}
	}
	rounds := newWaves(net)
	if err := rounds.run(ctx); err != nil {
		return nil, err
	}
	return net.sides(ctx)
}

// The share of the supply that survives drift tells how narrow the edges are for
// it, and so how far the rest must go. These are the least shares at which a
// method is tried. Near each, it costs about the same as the next method does,
// on scattered fields and on lattices.
const (
	treeShare       = 0.125
	pseudoflowShare = 0.04
)

// uncancelled sums the sizes of all surpluses and deficits.
func (net *network[F]) uncancelled() (total int64) {
	for _, s := range net.surplus {
		total += max(s, -s)
	}
	return total
}

// certify checks that the flow is feasible and returns its value. It trusts
// none of the invariants: it reads each edge's flow from one arc alone, and
// works out the surpluses again from the start.
func (net *network[F]) certify(ctx context.Context, p Problem) (int64, error) {
	net.supply(p)
	before := net.uncancelled()
	feasible := true
	err := net.EachRange(ctx, 1, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			var out, largest int64
			for arc := net.first[v+1] - 1; arc >= net.first[v] && net.head[arc] > v; arc-- {
				f := int64(net.flow[arc])
				largest = max(largest, f, -f)
				out += f
				net.surplus[net.head[arc]] += f
			}
			net.surplus[v] -= out
			if largest > int64(net.capacity) {
				feasible = false
			}
		}
	})
	if err == nil && !feasible {
		err = ErrInfeasible
	}
	// Each unit of flow cancels one unit of surplus and one of deficit.
	return (before - net.uncancelled()) / 2, err
}

// oneIf compiles to no branch. The inner loops join their tests with & and |, so
// that the processor has one outcome to guess where && would give it several.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
