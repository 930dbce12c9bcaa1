package parametric

import (
	"math"

	"energygen/internal/hugepage"
	"energygen/internal/solver/flow"
)

// A network is the graph at one ratio, with its cut and a flow. As in package
// flow, a node starts with a surplus or a deficit of Move, and an edge carries
// up to Edge either way. The flow is always feasible, but need not be maximum.
type network struct {
	*graph
	Ratio
	cut     []flow.Side
	flow    []int32 // by arc
	surplus []int64 // of each live node; negative for a deficit
}

func newNetwork(g *graph) *network {
	n := len(g.start)
	return &network{graph: g, cut: make([]flow.Side, n), flow: hugepage.Make[int32](len(g.head)), surplus: hugepage.Make[int64](n)}
}

// arcsOf returns the heads of the arcs that leave v, and their flows.
func (net *network) arcsOf(v int32) (heads, flows []int32) {
	heads = net.neighbours(v)
	return heads, net.flow[net.first[v]:][:len(heads)]
}

// held returns what v holds for side: its surplus for Source, its deficit for Sink.
func (net *network) held(v int32, side flow.Side) int64 { return int64(side) * net.surplus[v] }

// tally works out each live node's surplus from the flow between live nodes.
// Any other neighbour pulls with a full edge: toward its own side if it is
// fixed, and otherwise away from the given side.
func (net *network) tally(side flow.Side) {
	distance, fixed := net.distance, net.fixed
	for _, v := range net.live {
		var out, pull int64
		heads, flows := net.arcsOf(v)
		for i, w := range heads {
			switch {
			case distance[w] != idle:
				out += int64(flows[i])
			case fixed[w] != 0:
				pull += int64(fixed[w])
			default:
				pull -= int64(side)
			}
		}
		net.surplus[v] = int64(net.start[v])*net.Move + pull*net.Edge - out
	}
}

// certify proves that some minimum cut has every live node on side, whatever
// sides the other unfixed nodes take. That is so if a feasible flow leaves none
// of them in debt to the other side, with all those nodes pulling against them.
// It trusts nothing that the pushes have kept count of.
func (net *network) certify(side flow.Side) error {
	net.tally(side)
	for _, v := range net.live {
		if net.held(v, side) < 0 {
			return ErrProof
		}
		for arc := net.first[v+1] - 1; arc >= net.first[v] && net.head[arc] > v; arc-- {
			f := net.flow[arc]
			if (f != -net.flow[net.reverse[arc]] || int64(max(f, -f)) > net.Edge) && net.distance[net.head[arc]] != idle {
				return ErrProof
			}
		}
	}
	return nil
}

// blend moves a part's flow to a ratio between other's and the network's own.
// The two arcs of an edge are rounded alike, so their flows stay opposite.
func (net *network) blend(part []int32, other *network, to Ratio) {
	own := (to.float() - other.float()) / (net.float() - other.float())
	if !(own >= 0 && own <= 1) { // the ratios are too close for a float64 to tell apart
		own = 0.5
	}
	a, b := own*float64(to.Edge)/float64(net.Edge), (1-own)*float64(to.Edge)/float64(other.Edge)
	for _, v := range part {
		for arc := net.first[v]; arc < net.first[v+1]; arc++ {
			net.flow[arc] = round(a*float64(net.flow[arc]) + b*float64(other.flow[arc]))
		}
	}
	net.Ratio = to
}

func round(x float64) int32 { return int32(math.RoundToEven(x)) }

// A snapshot keeps a network's state within a part, in little space. The flow
// is only a place to start from, so it may come back rounded.
type snapshot struct {
	Ratio
	cut  []flow.Side
	flow []int16 // on each arc to a higher node, where fullEdge is all that it can carry
}

const fullEdge = math.MaxInt16

func (net *network) save(part []int32) snapshot {
	arcs := 0
	for _, v := range part {
		arcs += len(net.neighbours(v))
	}
	s := snapshot{net.Ratio, make([]flow.Side, len(part)), make([]int16, 0, arcs/2)}
	scale := fullEdge / float64(net.Edge)
	for i, v := range part {
		s.cut[i] = net.cut[v]
		for arc := net.first[v+1] - 1; arc >= net.first[v] && net.head[arc] > v; arc-- {
			if net.fixed[net.head[arc]] == 0 {
				s.flow = append(s.flow, int16(round(scale*float64(net.flow[arc]))))
			}
		}
	}
	return s
}

func (net *network) restore(part []int32, s snapshot) {
	net.Ratio = s.Ratio
	net.restoreCut(part, s)
	scale, next := float64(net.Edge)/fullEdge, 0
	for _, v := range part {
		for arc := net.first[v+1] - 1; arc >= net.first[v] && net.head[arc] > v; arc-- {
			if net.fixed[net.head[arc]] == 0 {
				f := round(scale * float64(s.flow[next]))
				net.flow[arc], net.flow[net.reverse[arc]] = f, -f
				next++
			}
		}
	}
}

func (net *network) restoreCut(part []int32, s snapshot) {
	for i, v := range part {
		net.cut[v] = s.cut[i]
	}
}
