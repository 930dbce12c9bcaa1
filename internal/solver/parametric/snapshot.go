package parametric

import (
	"math"

	"energygen/internal/solver/flow"
)

// A snapshot keeps a network's state within a part, in little space. Its flow is
// only a place to start from, so it does no harm that it comes back rounded
// when an edge carries more than fullEdge.
type snapshot struct {
	Ratio
	cut  []flow.Side
	flow []int8 // by edge, in parts of fullEdge
}

const fullEdge = math.MaxInt8

func (net *network[F]) save(part []int32) snapshot {
	arcs := 0
	s := snapshot{Ratio: net.Ratio, cut: make([]flow.Side, len(part))}
	for i, v := range part {
		s.cut[i] = net.cut[v]
		arcs += len(net.neighbours(v))
	}
	flows, scale := make([]int8, 0, arcs/2), fullEdge/float64(net.Edge)
	for arc := range net.edges(part) {
		flows = append(flows, int8(math.RoundToEven(scale*float64(net.flow[arc]))))
	}
	s.flow = flows
	return s
}

func (net *network[F]) restore(part []int32, s snapshot) {
	net.Ratio = s.Ratio
	net.restoreCut(part, s)
	scale, next := float64(net.Edge)/fullEdge, 0
	for arc := range net.edges(part) {
		net.setFlow(arc, F(math.RoundToEven(scale*float64(s.flow[next]))))
		next++
	}
}

func (net *network[F]) restoreCut(part []int32, s snapshot) {
	for i, v := range part {
		net.cut[v] = s.cut[i]
	}
}
