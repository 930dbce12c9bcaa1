package parametric

import (
	"math"

	"energygen/internal/solver/flow"
)

// An amount is the flow on one arc.
type amount interface{ int16 | int32 }

// A network is the graph at one ratio, with a cut and a flow. As in package
// flow, a node starts with a surplus or a deficit of Move, and an edge carries
// up to Edge either way. The flow is feasible, but need not be maximum.
type network[F amount] struct {
	*graph
	Ratio
	cut     []flow.Side
	surplus []int64 // of each live node; negative for a deficit
	flow    []F     // by arc; opposite arcs have opposite flows
}

// arcsOf returns the heads of the arcs that leave v, and their flows.
func (net *network[F]) arcsOf(v int32) (heads []int32, flows []F) {
	heads = net.neighbours(v)
	return heads, net.flow[net.first[v]:][:len(heads)]
}

func (net *network[F]) setFlow(arc int32, f F) { net.flow[arc], net.flow[net.reverse[arc]] = f, -f }

// held returns what v holds for side: its surplus for Source, its deficit for
// Sink. If that is negative, v is in debt.
func (net *network[F]) held(v int32, side flow.Side) int64 { return int64(side) * net.surplus[v] }

// totals sums what the live nodes hold for side, and what they owe.
func (net *network[F]) totals(side flow.Side) (held, owed int64) {
	for _, v := range net.live {
		h := net.held(v, side)
		held += max(h, 0)
		owed += max(-h, 0)
	}
	return held, owed
}

// tally works out each live node's surplus from the flow between live nodes, and
// reports whether that flow is feasible. It reads each edge's flow from one arc
// alone. Any other neighbour pulls with a full edge: toward its own side if it
// is fixed, and otherwise away from side.
func (net *network[F]) tally(side flow.Side) (feasible bool) {
	distance, fixed, surplus := net.distance, net.fixed, net.surplus
	for _, v := range net.live {
		surplus[v] = int64(net.start[v]) * net.Move
	}
	var largest int64
	for _, v := range net.live {
		var out, pull int64
		heads, flows := net.arcsOf(v)
		for i, w := range heads {
			switch {
			case distance[w] == idle && fixed[w] != 0:
				pull += int64(fixed[w])
			case distance[w] == idle:
				pull -= int64(side)
			case w > v:
				f := int64(flows[i])
				largest = max(largest, f, -f)
				out += f
				surplus[w] += f
			}
		}
		surplus[v] += pull*net.Edge - out
	}
	return largest <= net.Edge
}

// certify proves that the live nodes lose nothing by all taking side, whatever
// the other unfixed nodes do. That is so if a feasible flow leaves none of them
// in debt while all those others pull against them. It trusts none of the sums
// that the pushes have kept.
func (net *network[F]) certify(side flow.Side) error {
	feasible := net.tally(side)
	if _, owed := net.totals(side); owed > 0 || !feasible {
		return ErrProof
	}
	return nil
}

// blend takes a part's flow to a ratio between other's and the network's own.
// The two arcs of an edge are rounded alike, so their flows stay opposite.
func (net *network[F]) blend(part []int32, other *network[F], to Ratio) {
	weight := (to.float() - other.float()) / (net.float() - other.float())
	if !(weight >= 0 && weight <= 1) { // a float64 cannot tell the ratios apart
		weight = 0.5
	}
	own, others := weight*float64(to.Edge)/float64(net.Edge), (1-weight)*float64(to.Edge)/float64(other.Edge)
	for _, v := range part {
		_, flows := net.arcsOf(v)
		for i, f := range other.flow[net.first[v]:][:len(flows)] {
			flows[i] = F(math.RoundToEven(own*float64(flows[i]) + others*float64(f)))
		}
	}
	net.Ratio = to
}
