package flow

import (
	"context"
	"sort"

	"energygen/internal/memory/hugepage"
	"energygen/internal/parallel"
)

// Edges lists each edge once, at its earlier node: node v is joined to
// Later[First[v]:First[v+1]], which must be ascending and all greater than v.
type Edges struct{ First, Later []int32 }

func (e Edges) nodes() int32 { return int32(len(e.First) - 1) }

// after returns the later neighbours of v.
func (e Edges) after(v int32) []int32 { return e.Later[e.First[v]:e.First[v+1]] }

// NewGraph returns the graph with these edges. It keeps no hold on them.
func NewGraph(ctx context.Context, cores int, edges Edges) (*Graph, error) {
	return edges.graph(ctx, cores, nil)
}

// A numbering gives each node a new number; nil leaves them as they are. It
// must keep the order of any two nodes of one component.
type numbering []int32

func (n numbering) of(v int32) int32 {
	if n == nil {
		return v
	}
	return n[v]
}

// A share is the edges that nodes lo to hi-1 list, which one goroutine lays out.
type share struct {
	lo, hi int32
	// next[w-lo] is first how many arcs the share gives node w, and then where
	// the next of them goes.
	next []int32
}

// mostShares bounds their memory, since each may reach every later node.
const mostShares = 4

// graph turns each edge into two arcs, by a counting sort. The edges are met
// in ascending order of both ends, and so each node's arcs come out ascending.
func (e Edges) graph(ctx context.Context, cores int, number numbering) (*Graph, error) {
	n, size := e.nodes(), len(e.First)+len(e.Later)
	shares := make([]share, min(cores, mostShares, 1+size/stride))
	for i := range shares {
		shares[i].lo, shares[i].hi = nodeAt(e.First, size*i/len(shares)), nodeAt(e.First, size*(i+1)/len(shares))
	}
	err := parallel.For(ctx, cores, len(shares), func(i int) error { return shares[i].count(ctx, e) })
	if err != nil {
		return nil, err
	}

	g := &Graph{hugepage.Make[int32](int(n) + 1), hugepage.Make[int32](2 * len(e.Later)), hugepage.Make[int32](2 * len(e.Later)), new(sharedLevels)}
	for _, s := range shares {
		for i, arcs := range s.next {
			before := &g.first[number.of(s.lo+int32(i))+1]
			s.next[i], *before = *before, *before+arcs
		}
	}
	for v := range n {
		g.first[v+1] += g.first[v]
	}
	return g, parallel.For(ctx, cores, len(shares), func(i int) error { return shares[i].lay(ctx, e, number, g) })
}

// count counts the arcs that the share gives each node.
func (s *share) count(ctx context.Context, e Edges) error {
	reach := s.hi
	for v := s.lo; v < s.hi; v++ {
		if later := e.after(v); len(later) > 0 {
			reach = max(reach, later[len(later)-1]+1)
		}
	}
	lo, next := s.lo, hugepage.Make[int32](int(reach-s.lo))
	for v := lo; v < s.hi; v++ {
		next[v-lo] = e.First[v+1] - e.First[v]
	}
	for from, end := e.First[lo], e.First[s.hi]; from < end && ctx.Err() == nil; from += stride {
		for _, w := range e.Later[from:min(end, from+stride)] {
			next[w-lo]++
		}
	}
	s.next = next
	return ctx.Err()
}

// lay writes the share's arcs into g. At the start, next counts from each node's first arc.
func (s *share) lay(ctx context.Context, e Edges, number numbering, g *Graph) error {
	lo, next, head, reverse := s.lo, s.next, g.head, g.reverse
	for i := range next {
		next[i] += g.first[number.of(lo+int32(i))]
	}
	for v := lo; v < s.hi; v++ {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		out, tail := next[v-lo], number.of(v)
		for _, w := range e.after(v) {
			back := next[w-lo]
			head[out], reverse[out] = number.of(w), back
			head[back], reverse[back] = tail, out
			out, next[w-lo] = out+1, back+1
		}
	}
	return nil
}

// nodeAt returns the first node of some lists that has at least this many nodes
// and entries before it.
func nodeAt(first []int32, position int) int32 {
	return int32(sort.Search(len(first)-1, func(v int) bool { return v+int(first[v]) >= position }))
}
