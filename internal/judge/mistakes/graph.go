package mistakes

import "energygen/internal/solver/textbook"

// This file has the mistakes of building the two graphs.

// withPairCapacity returns the answer if the total is right, but a pair's edge
// has another capacity than 2G.
func (f *field) withPairCapacity(capacity int64) int64 {
	if _, known := f.byCapacity[capacity]; !known {
		m := f.model
		m.pairYield = capacity
		costs, _ := m.minCuts()
		f.byCapacity[capacity] = f.ceiling() - costs[0] - costs[1]
	}
	return f.byCapacity[capacity]
}

// withEitherSource returns the four answers that a program can give, since for
// each bit it may join the source to the towers with a 1, or to those with a 0.
// cost returns what the program takes for the minimum cut of a network.
func (f *field) withEitherSource(cost func(net *textbook.Network, right int64) int64) []int64 {
	var costs [2][2]int64
	for bit := range costs {
		net := f.network(bit)
		costs[bit][0] = cost(&net, f.costs[bit])
		net.Ones ^= f.everyone()
		costs[bit][1] = cost(&net, f.costs[bit])
	}
	answers := make([]int64, 0, 4)
	for _, first := range costs[0] {
		for _, second := range costs[1] {
			answers = append(answers, f.ceiling()-first-second)
		}
	}
	return answers
}

// withOneWayEdges returns the answers if a pair has only the arc from its later
// tower to its earlier one. The other direction needs no variants of its own:
// turning every arc round gives the same cut as swapping the source and the sink.
func (f *field) withOneWayEdges() []int64 {
	return f.withEitherSource(func(net *textbook.Network, _ int64) int64 {
		for tower := range net.Towers {
			net.Arcs[tower] &= textbook.All(tower)
		}
		cost, _ := net.MinCut()
		return cost
	})
}

// withOneCut returns the answers if only the first bit is cut, or only the second.
func (f *field) withOneCut() []int64 {
	first, second := f.costs[0], f.costs[1]
	// A loop over the bits may add G for each pair in each round, and so lose it with a round.
	halved := f.ceiling() - f.partners.Edges()*f.pairYield/2
	return []int64{
		f.ceiling() - first, f.ceiling() - first - first, // the other bit is left out, or this one is cut twice
		f.ceiling() - second, f.ceiling() - second - second,
		halved - first, halved - second,
	}
}

// These numbers are too small to stand for infinity. A test that catches one also
// catches any smaller output.
const (
	smallFlowLimit = 20_000 // a cut can cost 25,000: 25 towers at P = 1,000
	smallCapacity  = 1_024  // an arc may have to carry 2G, which can be 2,000
)

// withSmallInfinity returns the answers for two uses of infinity.
//
// In the first, a pair has no edge. It has two extra nodes, which each earn 2G if
// both towers are on their side, and are tied to the towers by "infinite" arcs.
// If cutting two such arcs is cheaper than 4G, the pair acts as a narrower edge.
//
// In the second, infinity is the most that the flow may send.
func (f *field) withSmallInfinity() []int64 {
	withExtraNodes := f.right
	if f.pairYield > smallCapacity {
		withExtraNodes = f.withPairCapacity(2*smallCapacity - f.pairYield)
	}
	return []int64{withExtraNodes, f.ceiling() - min(f.costs[0], smallFlowLimit) - min(f.costs[1], smallFlowLimit)}
}

// fullestEdge is a test in which an edge must carry as much as the contest allows.
var fullestEdge = test(2, most, most, rows{{0, 0, 0}, {1, 1, 0}, {2, 2, 180}, {3, 3, 180}})
