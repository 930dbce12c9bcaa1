package flow

import (
	"context"

	"energygen/internal/hugepage"
)

// NewUntangledGraph is NewGraph, but where large components are woven into one
// another, as the black and white squares of a chessboard are, it renumbers the
// nodes so that each component lies together. Otherwise a search in one would
// fill half the cache with the other.
//
// Node v of the lists becomes node number[v]; number is nil if none has moved.
func NewUntangledGraph(ctx context.Context, cores int, first, head []int32) (g *Graph, number []int32, err error) {
	old := &Graph{first: first, head: head}
	if !old.tangled() {
		g, err = NewGraph(ctx, cores, first, head)
		return g, nil, err
	}
	number = hugepage.Make[int32](int(old.Nodes()))
	if err := old.EachRange(ctx, 1, func(lo, hi int32) { old.unite(number, 0, lo, hi) }); err != nil {
		return nil, nil, err
	}
	// Within a component the order is kept, so the lists stay ascending.
	sizes := nameComponents(number)
	next := make([]int32, len(sizes))
	for c := 1; c < len(sizes); c++ {
		next[c] = next[c-1] + sizes[c-1]
	}
	g = &Graph{first: hugepage.Make[int32](len(first)), head: hugepage.Make[int32](len(head))}
	for v, c := range number {
		number[v] = next[c]
		next[c]++
		g.first[number[v]+1] = first[v+1] - first[v]
	}
	for v := range number {
		g.first[v+1] += g.first[v]
	}
	err = old.EachRange(ctx, cores, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			list := g.Neighbours(number[v])
			for i, w := range old.Neighbours(v) {
				list[i] = number[w]
			}
		}
	})
	if err != nil {
		return nil, nil, err
	}
	g.reverse = head // the old lists have done their part
	return g, number, g.link(ctx, cores)
}

// tangled judges from a sample in the middle of the graph whether one step in
// four from a node to the next leads from one large component to another.
func (g *Graph) tangled() bool {
	const large = 1024 // nodes, within the sample
	if g.size(0, g.Nodes()) < 4*stride {
		return false // it fits in the cache as it is
	}
	lo, hi := g.Nodes()/2, g.Nodes()/2
	for hi < g.Nodes() && g.size(lo, hi) < stride {
		hi++
	}
	component := make([]int32, hi-lo)
	g.unite(component, lo, lo, hi)
	sizes, changes := nameComponents(component), 0
	for i := 1; i < len(component); i++ {
		if a, b := component[i-1], component[i]; a != b && min(sizes[a], sizes[b]) >= large {
			changes++
		}
	}
	return 4*changes > len(component)
}

// unite adds nodes lo to hi-1 to a union-find forest of the nodes from base on,
// which it counts from 0. A leader is its own parent, and any other node has a
// parent before it.
func (g *Graph) unite(parent []int32, base, lo, hi int32) {
	for v := lo; v < hi; v++ {
		own := v - base
		parent[own] = own
		for _, w := range g.Neighbours(v) {
			if w < base || w > v {
				continue
			}
			other := w - base
			for parent[other] != other {
				parent[other] = parent[parent[other]]
				other = parent[other]
			}
			parent[max(own, other)] = min(own, other)
			own = min(own, other)
		}
	}
}

// nameComponents replaces each parent in such a forest with the number of the
// node's component, and returns the components' sizes.
func nameComponents(parent []int32) (sizes []int32) {
	for v, p := range parent {
		if p == int32(v) {
			parent[v], sizes = int32(len(sizes)), append(sizes, 0)
		} else {
			parent[v] = parent[p]
		}
		sizes[parent[v]]++
	}
	return sizes
}
