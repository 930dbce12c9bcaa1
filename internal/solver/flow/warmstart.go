package flow

import (
	"context"
	"math"

	"energygen/internal/memory/hugepage"
)

// warmStart replaces the flow with a guess at a maximum one.
//
// The guess is the current that would run if every edge were a resistor. That is
// the flow with the least sum of squares: it spreads over all the ways there are,
// and so it fits through most edges. It takes three steps:
//
//  1. Coarsen: merge the nodes into clusters, again and again.
//  2. Solve: find each node's potential, roughly, with the help of the coarse graphs.
//  3. Spread: give each edge the difference of its ends' potentials, as far as its capacity allows.
//
// The second step is multigrid by aggregation, with a W-cycle and over-correction
// (Braess, "Towards Algebraic Multigrid for Elliptic Problems of Second Order", 1995).
// It departs from the paper in smoothing only after each correction.
//
// The flow is feasible whatever the potentials are, so a bad guess costs only time.
func (net *Network[F]) warmStart(ctx context.Context) error {
	finest, err := net.levels(ctx)
	if err != nil {
		return err
	}
	c := newCircuit(finest)
	err = net.EachRange(ctx, 1, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			_, flows := net.ArcsOf(v)
			for _, flow := range flows { // each node takes its supply back
				net.Excess[v] += int64(flow)
			}
			clear(flows)
			c.supply[v], c.potential[v] = float32(net.Excess[v]), 1
		}
	})
	if err != nil {
		return err
	}
	// A current exists only if the supplies of each component add up to 0.
	for v, surplus := range c.surpluses() {
		c.supply[v] -= surplus
	}
	if err := c.solve(ctx, fineCycles, fineGain); err != nil {
		return err
	}
	return net.spread(ctx, c)
}

// A circuit is a level whose edges conduct in proportion to their width.
type circuit struct {
	*level
	supply    []float32 // the current that enters at each node
	potential []float32
	coarser   *circuit
}

const (
	// Each cycle leaves about a third of the error. More of them cost more than they save.
	fineCycles, coarseCycles = 3, 2
	// A coarse graph conducts too well, since it has no resistance inside the clusters.
	// Its potentials are multiplied by a gain to make up for that. Above 2 a gain can
	// make an error grow, which would compound from level to level.
	fineGain, coarseGain = 2.4, 2
	// smoothings is how many sweeps follow each correction.
	smoothings = 2
)

func newCircuit(l *level) *circuit {
	if l == nil {
		return nil
	}
	n := int(l.Nodes())
	return &circuit{l, hugepage.Make[float32](n), hugepage.Make[float32](n), newCircuit(l.coarse)}
}

// surpluses returns, for each node, the mean supply in its component. It borrows the
// potentials: they must hold how many of the graph's nodes each node stands for,
// and they are what it returns.
func (c *circuit) surpluses() []float32 {
	nodes, coarse := c.potential, []float32(nil)
	if c.coarser != nil {
		for v, cluster := range c.cluster {
			c.coarser.supply[cluster] += c.supply[v]
			c.coarser.potential[cluster] += nodes[v]
		}
		coarse = c.coarser.surpluses()
	}
	for v := range c.Nodes() {
		if c.first[v] == c.first[v+1] { // it is a whole component
			c.potential[v] = c.supply[v] / max(1, nodes[v])
		} else {
			c.potential[v] = coarse[c.cluster[v]]
		}
	}
	return c.potential
}

// solve looks for potentials at which each node's supply runs off along its edges.
// In a cycle, the coarser circuit corrects them on the large scale, and smoothing
// then does on the small.
func (c *circuit) solve(ctx context.Context, cycles int, gain float32) error {
	clear(c.potential)
	for cycle := 0; cycle < cycles && c.coarser != nil; cycle++ {
		clear(c.coarser.supply)
		if cycle == 0 { // no current runs yet
			for v, cluster := range c.cluster {
				c.coarser.supply[cluster] += c.supply[v]
			}
		} else if err := c.EachRange(ctx, 1, c.restrict); err != nil {
			return err
		}
		if err := c.coarser.solve(ctx, coarseCycles, coarseGain); err != nil {
			return err
		}
		for v, cluster := range c.cluster {
			c.potential[v] += gain * c.coarser.potential[cluster]
		}
		for range smoothings {
			if err := c.EachRange(ctx, 1, c.smooth); err != nil {
				return err
			}
		}
	}
	return nil
}

// restrict hands the imbalances of nodes lo to hi-1 to their clusters, as supplies.
func (c *circuit) restrict(lo, hi int32) {
	for v := lo; v < hi; v++ {
		imbalance, _ := c.imbalance(v)
		c.coarser.supply[c.cluster[v]] += imbalance
	}
}

// smooth is a Gauss-Seidel sweep: each of nodes lo to hi-1 in turn takes the
// potential that balances it.
func (c *circuit) smooth(lo, hi int32) {
	for v := lo; v < hi; v++ {
		if imbalance, conductance := c.imbalance(v); conductance > 0 {
			c.potential[v] += imbalance * (1 / conductance)
		}
	}
}

// imbalance returns the current that reaches v and does not leave it, and the
// total width of its edges.
func (c *circuit) imbalance(v int32) (current, conductance float32) {
	heads, potential := c.Neighbours(v), c.potential
	current, own := c.supply[v], potential[v]
	if c.width == nil {
		for _, w := range heads {
			current += potential[w] - own
		}
		return current, float32(len(heads))
	}
	for i, width := range c.width[c.first[v]:][:len(heads)] {
		current += width * (potential[heads[i]] - own)
		conductance += width
	}
	return current, conductance
}

// spread turns the circuit's currents into a feasible flow. It visits the nodes in
// order, and each shares out among its later neighbours whatever the currents
// would leave it with, so that errors of rounding cancel as they go.
//
// Only its part of the surplus stays. With the surplus scattered over the whole
// component, any deficit that remains has an excess nearby.
func (net *Network[F]) spread(ctx context.Context, c *circuit) error {
	for v, excess := range net.Excess {
		c.supply[v] = float32(excess) - c.supply[v] // the surplus again
	}
	var surplus float32 // that is still to be left at some node
	return net.EachRange(ctx, 1, func(lo, hi int32) {
		head, potential, excess, capacity := net.head, c.potential, net.Excess, int64(net.Capacity)
		for v := lo; v < hi; v++ {
			ahead, end, rest := net.first[v+1], net.first[v+1], float32(excess[v])
			for ; ahead > net.first[v] && head[ahead-1] > v; ahead-- {
				rest -= potential[v] - potential[head[ahead-1]]
			}
			if ahead < end {
				kept := float32(int64(surplus + c.supply[v]))
				surplus, rest = surplus+c.supply[v]-kept, rest-kept
			}
			for arc := ahead; arc < end; arc++ {
				current := potential[v] - potential[head[arc]]
				flow := int64(math.RoundToEven(float64(current + rest/float32(end-arc))))
				flow = max(-capacity, min(capacity, flow))
				rest -= float32(flow) - current
				net.SetFlow(arc, F(flow))
				excess[v] -= flow
				excess[head[arc]] += flow
			}
		}
	})
}
