package parametric

import (
	"iter"

	"energygen/internal/solver/flow"
)

// A snapshot keeps a network's state within a part. Its flow is exact: rounding
// it would leave large excesses all over a graph whose edges are wide.
type snapshot[F flow.Amount] struct {
	Ratio
	cut  []flow.Side
	flow []F // by edge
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
	flows := make([]F, 0, arcs/2)
	for arc := range net.edges(part) {
		flows = append(flows, net.Flow[arc])
	}
	return snapshot[F]{net.Ratio, cut, flows}
}

func (net *network[F]) restore(part []int32, s snapshot[F]) {
	net.Ratio = s.Ratio
	net.restoreCut(part, s)
	next := 0
	for arc := range net.edges(part) {
		net.SetFlow(arc, s.flow[next])
		next++
	}
}

func (net *network[F]) restoreCut(part []int32, s snapshot[F]) {
	for i, v := range part {
		net.cut[v] = s.cut[i]
	}
}
