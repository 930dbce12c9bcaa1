package parametric

import (
	"iter"
	"math"

	"energygen/internal/solver/flow"
)

// A snapshot keeps a network's state within a part. Its flow is exact: rounding
// it would leave large excesses all over a graph whose edges are wide.
type snapshot[F flow.Amount] struct {
	Ratio
	cut []flow.Side
	// The flow by edge is in narrow if it fits there, as it mostly does, or else in wide.
	narrow []int8
	wide   []F
}

// edges yields one arc of each edge within a part.
func (net *network[F]) edges(part []int32) iter.Seq[int32] {
	return func(yield func(arc int32) bool) {
		for _, v := range part {
			heads, first := net.Neighbours(v), net.FirstArc(v)
			for i := len(heads) - 1; i >= 0 && heads[i] > v; i-- {
				if net.fixed[heads[i]] == flow.Free && !yield(first+int32(i)) {
					return
				}
			}
		}
	}
}

func (net *network[F]) save(part []int32) snapshot[F] {
	arcs, cut := 0, make([]flow.Side, len(part))
	for i, v := range part {
		cut[i] = net.cut[v]
		arcs += len(net.Neighbours(v))
	}
	if net.Edge <= math.MaxInt8 {
		return snapshot[F]{Ratio: net.Ratio, cut: cut, narrow: appendFlows(make([]int8, 0, arcs/2), net, part)}
	}
	return snapshot[F]{Ratio: net.Ratio, cut: cut, wide: appendFlows(make([]F, 0, arcs/2), net, part)}
}

func appendFlows[Kept, F flow.Amount](flows []Kept, net *network[F], part []int32) []Kept {
	for arc := range net.edges(part) {
		flows = append(flows, Kept(net.Flow[arc]))
	}
	return flows
}

func (net *network[F]) restore(part []int32, s snapshot[F]) {
	net.Ratio = s.Ratio
	net.restoreCut(part, s)
	next := 0
	for arc := range net.edges(part) {
		if s.wide != nil {
			net.SetFlow(arc, s.wide[next])
		} else {
			net.SetFlow(arc, F(s.narrow[next]))
		}
		next++
	}
}

func (net *network[F]) restoreCut(part []int32, s snapshot[F]) {
	for i, v := range part {
		net.cut[v] = s.cut[i]
	}
}
