package flow

import (
	"math"
	"slices"

	"energygen/internal/memory/hugepage"
)

// A Subnetwork is a network of which only some nodes take part. Its methods start
// from any feasible flow, and move flow among those nodes alone.
type Subnetwork[F Amount] struct {
	*Network[F]
	*Subgraph
}

// A Subgraph is the set of nodes that take part, with their labels. Those nodes
// are called live. Its methods take time in proportion to the nodes that they are
// given, however large the graph is.
type Subgraph struct {
	Live []int32 // in ascending order

	label        []int32    // never more than the arcs on a residual path to a deficit
	order        []int32    // the live nodes by rising label, as of the last global relabel
	queue, spare []int32    // the nodes that have an excess, and a buffer to swap with
	trees        []treeNode // the pseudoflow's, made when it first runs
	fetched      int32      // keeps the compiler from dropping the reads in prefetch
}

// Labels that are not distances.
const (
	unreached = math.MaxInt32 - 2
	retired   = unreached + 1 // the label of every node that is not live
)

// NewSubgraph returns the subgraph in which all of n nodes are live.
func NewSubgraph(n int32) *Subgraph {
	s := &Subgraph{Live: make([]int32, n), label: hugepage.Make[int32](int(n))}
	for v := range n {
		s.Live[v] = v
	}
	return s
}

func (s *Subgraph) setLabels(nodes []int32, label int32) {
	for _, v := range nodes {
		s.label[v] = label
	}
}

// Has reports whether v is live.
func (s *Subgraph) Has(v int32) bool { return s.label[v] != retired }

// Select makes live those of some ascending nodes that pass a test, and no others.
// A nil test passes all.
func (s *Subgraph) Select(nodes []int32, test func(v int32) bool) {
	s.setLabels(s.Live, retired)
	s.Live = s.Live[:0]
	for _, v := range nodes {
		if test == nil || test(v) {
			s.Live = append(s.Live, v)
			s.label[v] = unreached
		}
	}
}

// Components reorders some ascending nodes of g into connected sets, each still
// ascending, and returns those. It leaves the subgraph empty.
func (s *Subgraph) Components(g *Graph, nodes []int32) (components [][]int32) {
	s.Select(nodes, nil)
	s.order = slices.Grow(s.order[:0], len(nodes))
	found := s.order
	for _, root := range nodes {
		if s.label[root] != unreached {
			continue
		}
		// Each node is labelled with the number of its component.
		start := len(found)
		s.label[root], found = int32(len(components)), append(found, root)
		for done := start; done < len(found) && len(found) < len(nodes); done++ {
			for _, w := range g.Neighbours(found[done]) {
				if s.label[w] == unreached {
					s.label[w], found = s.label[root], append(found, w)
				}
			}
		}
		components = append(components, nodes[start:start])
	}
	for _, v := range s.Live {
		components[s.label[v]] = append(components[s.label[v]], v)
	}
	s.Select(nil, nil)
	return components
}
