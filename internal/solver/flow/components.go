package flow

import (
	"context"

	"energygen/internal/memory/hugepage"
)

// NewUntangledGraph is NewGraph, but where large components are woven into one
// another, as the black and white squares of a chessboard are, it renumbers the
// nodes so that each component lies together. Otherwise a search in one would
// fill half the cache with the other.
//
// Node v of the edges becomes node number[v]; number is nil if none has moved.
func NewUntangledGraph(ctx context.Context, cores int, edges Edges) (g *Graph, number []int32, err error) {
	if edges.tangled() {
		number = edges.components(0, edges.nodes())
		next := make([]int32, 1) // where each component starts
		for _, size := range nameComponents(number) {
			next = append(next, next[len(next)-1]+size)
		}
		for v, c := range number {
			number[v] = next[c]
			next[c]++
		}
	}
	g, err = edges.graph(ctx, cores, number)
	return g, number, err
}

// tangled judges from a sample in the middle of the graph whether one step in
// four from a node to the next leads from one large component to another.
func (e Edges) tangled() bool {
	const large = 1024 // nodes, within the sample
	size := len(e.First) + len(e.Later)
	if size < 2*stride {
		return false // it fits in the cache as it is
	}
	component := e.components(nodeAt(e.First, size/2), nodeAt(e.First, (size+stride)/2))
	sizes, changes := nameComponents(component), 0
	for i := 1; i < len(component); i++ {
		if a, b := component[i-1], component[i]; a != b && min(sizes[a], sizes[b]) >= large {
			changes++
		}
	}
	return 4*changes > len(component)
}

// components returns a union-find forest of nodes lo to hi-1, which it counts
// from 0. A leader is its own parent, and any other node has a parent before it.
func (e Edges) components(lo, hi int32) (parent []int32) {
	parent = hugepage.Make[int32](int(hi - lo))
	for v := range parent {
		parent[v] = int32(v)
	}
	leader := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	for v := lo; v < hi; v++ {
		own := leader(v - lo)
		for _, w := range e.after(v) {
			if w < hi {
				other := leader(w - lo)
				parent[max(own, other)] = min(own, other)
				own = min(own, other)
			}
		}
	}
	return parent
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
