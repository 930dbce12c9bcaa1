package parametric

import (
	"context"
	"math"

	"energygen/internal/solver/flow"
)

var sides = [2]flow.Side{flow.Source, flow.Sink}

// A network is the graph at one ratio, with a flow and the minimum cuts. A node's
// supply is Move, and an edge's capacity is Edge. The flow is feasible, but need
// not be maximum. Only the live nodes' excesses are kept up to date.
type network[F flow.Amount] struct {
	flow.Subnetwork[F]
	Ratio
	start, fixed []flow.Side // the tracer's
	cut          []flow.Side // Free for a node that minimum cuts put on either side
}

// minCut makes the flow within a part maximum, and sets and proves its cut.
func (net *network[F]) minCut(ctx context.Context, part []int32) error {
	net.Select(part, nil)
	net.tally(flow.Free) // every neighbour is live or fixed
	if err := net.maxFlow(ctx); err != nil {
		return err
	}
	for _, v := range part {
		net.cut[v] = flow.Free
	}
	if _, err := net.MarkSides(ctx, net.cut); err != nil {
		return err
	}
	return net.certifyCut(part)
}

// maxFlow makes the flow among the live nodes maximum. Where an edge can carry the
// supply of many nodes, that travels far and in bulk, which suits push-relabel.
func (net *network[F]) maxFlow(ctx context.Context) error {
	const many = 16
	if net.Edge > many*net.Move {
		return net.PushRelabel(ctx)
	}
	return net.Pseudoflow(ctx, 0)
}

// certifyCut proves that a part's smallest and largest cuts are both minimum. That
// is so if a feasible flow saturates every arc that they cut, and leaves no node
// with an excess for a side other than its own.
func (net *network[F]) certifyCut(part []int32) error {
	net.Select(part, nil)
	proved := net.tally(flow.Free)
	for _, v := range part {
		side := net.cut[v]
		proved = proved && (net.Excess[v] == 0 || net.ExcessFor(v, side) > 0)
		heads, flows := net.ArcsOf(v)
		for i := len(heads) - 1; i >= 0 && heads[i] > v; i-- {
			if other := net.cut[heads[i]]; other != side && net.Has(heads[i]) {
				proved = proved && flows[i] == F(side.Or(-other))*net.Capacity
			}
		}
	}
	if !proved {
		return ErrProof
	}
	return nil
}

// tally works out each live node's excess from the flow between live nodes, and
// reports whether that flow is feasible. It reads each edge's flow from one arc
// alone. Any other neighbour pulls with a whole edge: toward its own side if it
// is fixed, and otherwise toward others.
func (net *network[F]) tally(others flow.Side) (feasible bool) {
	net.Capacity = F(net.Edge)
	live, fixed, excess := net.Subgraph, net.fixed, net.Excess
	for _, v := range net.Live {
		excess[v] = int64(net.start[v]) * net.Move
	}
	var largest int64
	for _, v := range net.Live {
		var out, pull int64
		heads, flows := net.ArcsOf(v)
		for i, w := range heads {
			if !live.Has(w) {
				pull += int64(fixed[w].Or(others))
			} else if w > v {
				f := int64(flows[i])
				largest = max(largest, f, -f)
				out += f
				excess[w] += f
			}
		}
		excess[v] += pull*net.Edge - out
	}
	return largest <= net.Edge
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
		_, flows := net.ArcsOf(v)
		_, otherFlows := other.ArcsOf(v)
		for i, f := range otherFlows {
			flows[i] = F(math.RoundToEven(own*float64(flows[i]) + others*float64(f)))
		}
	}
	net.Ratio = to
}
