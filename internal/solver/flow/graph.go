package flow

import (
	"context"

	"energygen/internal/parallel"
)

// A Graph is undirected: each edge is stored as two opposite arcs. It never
// changes, so any number of cuts can share it.
//
// The code is fastest when neighbours have nearby numbers.
type Graph struct {
	first   []int32       // the arcs that leave node v are first[v] to first[v+1]-1
	head    []int32       // the node that an arc leads to, ascending within each node
	reverse []int32       // the opposite arc
	shared  *sharedLevels // the coarser copies, while a warm start uses them
}

// stride is the work, in nodes plus arcs, between two looks at the context:
// about a millisecond. It is also the least that is worth a goroutine.
const stride = 1 << 17

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int32 { return int32(len(g.first) - 1) }

// Edges returns the number of edges.
func (g *Graph) Edges() int64 { return int64(len(g.head) / 2) }

// Small reports whether the graph is too small to gain from a second core.
func (g *Graph) Small() bool { return g.size(0, g.Nodes()) < stride/8 }

// Neighbours returns the nodes that share an edge with v, in ascending order.
func (g *Graph) Neighbours(v int32) []int32 { return g.head[g.first[v]:g.first[v+1]] }

// FirstArc returns the arc from v to its first neighbour. Its other arcs follow.
func (g *Graph) FirstArc(v int32) int32 { return g.first[v] }

// size counts nodes lo to hi-1 and their arcs.
func (g *Graph) size(lo, hi int32) int { return int(hi-lo) + int(g.first[hi]-g.first[lo]) }

// broad reports whether the graph seems to be many steps across in every direction.
// Where nodes are numbered row by row, an edge reaches at most into the next row. So
// the reach of a node in the numbering is about the length of a row.
func (g *Graph) broad() bool {
	const samples, leastSteps = 256, 32
	var reach, neighbours int64 // summed over the samples
	for i := range int64(samples) {
		if heads := g.Neighbours(int32(i * int64(g.Nodes()) / samples)); len(heads) > 0 {
			reach, neighbours = reach+int64(heads[len(heads)-1]-heads[0])/2, neighbours+int64(len(heads))
		}
	}
	// A step along a row passes about a third as many nodes as one has neighbours.
	return 3*reach >= leastSteps*neighbours && int64(g.Nodes())*samples >= leastSteps*reach
}

// firstBlock returns the first few of some ascending nodes: at least so many, and
// as many more as it takes for no edge to lead from them to the rest.
func (g *Graph) firstBlock(nodes []int32, least int) []int32 {
	if len(nodes) <= least {
		return nodes
	}
	last := nodes[least-1]
	for i, v := range nodes {
		if v > last {
			return nodes[:i]
		}
		if heads := g.Neighbours(v); len(heads) > 0 {
			last = max(last, heads[len(heads)-1])
		}
	}
	return nodes
}

// EachRange cuts the nodes of adjacency lists into ranges [lo, hi) of about
// equal work and visits them, in order if there is one core. It stops early
// if ctx ends.
func EachRange(ctx context.Context, cores int, first []int32, visit func(lo, hi int32)) error {
	n := len(first) - 1
	return parallel.Ranges(ctx, cores, n+int(first[n]), stride, func(from, to int) error {
		visit(nodeAt(first, from), nodeAt(first, to))
		return nil
	})
}

// EachRange is the function of that name for the graph's own lists.
func (g *Graph) EachRange(ctx context.Context, cores int, visit func(lo, hi int32)) error {
	return EachRange(ctx, cores, g.first, visit)
}
