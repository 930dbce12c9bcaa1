package parametric

import (
	"iter"
	"math"

	"energygen/internal/hugepage"
	"energygen/internal/solver/flow"
)

// A graph is a flow.Graph with what the search knows about each node.
type graph struct {
	first, head, reverse []int32 // see flow.Graph.Arcs
	start                []flow.Side
	fixed                []flow.Side // the side that a node keeps over the whole interval, or 0

	// Flow moves among the live nodes alone. Every other node has the distance idle.
	live         []int32
	distance     []int32
	order        []int32 // the live nodes, nearest first
	queue, spare []int32 // the nodes that have something to push, and a buffer to swap with
}

// Distances that are not distances.
const (
	unreached = math.MaxInt32 - 2
	idle      = unreached + 1
)

func newGraph(g *flow.Graph, start []flow.Side) *graph {
	n := len(start)
	first, head, reverse := g.Arcs()
	distance := hugepage.Make[int32](n)
	for v := range distance {
		distance[v] = idle
	}
	return &graph{
		first: first, head: head, reverse: reverse,
		start: start, fixed: make([]flow.Side, n),
		live: make([]int32, 0, n), distance: distance, order: make([]int32, 0, n),
	}
}

func (g *graph) neighbours(v int32) []int32 { return g.head[g.first[v]:g.first[v+1]] }

// edges yields one arc of each edge within a part.
func (g *graph) edges(part []int32) iter.Seq[int32] {
	return func(yield func(arc int32) bool) {
		head, fixed := g.head, g.fixed
		for _, v := range part {
			for arc, first := g.first[v+1]-1, g.first[v]; arc >= first && head[arc] > v; arc-- {
				if fixed[head[arc]] == 0 && !yield(arc) {
					return
				}
			}
		}
	}
}

// enliven makes the nodes of a part that pass a test the live ones.
func (g *graph) enliven(part []int32, test func(v int32) bool) {
	g.rest()
	for _, v := range part {
		if test(v) {
			g.live = append(g.live, v)
			g.distance[v] = unreached
		}
	}
}

// rest leaves no node live.
func (g *graph) rest() {
	for _, v := range g.live {
		g.distance[v] = idle
	}
	g.live = g.live[:0]
}

// release undoes the fixing of a part's nodes.
func (g *graph) release(part []int32) {
	for _, v := range part {
		g.fixed[v] = 0
	}
}

// parts reorders ascending nodes into connected sets, and yields each.
func (g *graph) parts(nodes []int32) iter.Seq[[]int32] {
	g.enliven(nodes, func(int32) bool { return true })
	number := g.distance // of each node's part
	var ends []int32     // first where each part starts, and then where it ends
	found := g.order[:0]
	for _, root := range nodes {
		if number[root] != unreached {
			continue
		}
		number[root] = int32(len(ends))
		ends = append(ends, int32(len(found)))
		found = append(found, root)
		for done := len(found) - 1; done < len(found) && len(found) < len(nodes); done++ {
			for _, w := range g.neighbours(found[done]) {
				if number[w] == unreached {
					number[w] = number[root]
					found = append(found, w)
				}
			}
		}
	}
	for _, v := range g.live {
		nodes[ends[number[v]]] = v
		ends[number[v]]++
	}
	g.rest()
	return func(yield func([]int32) bool) {
		from := int32(0)
		for _, end := range ends {
			if !yield(nodes[from:end]) {
				return
			}
			from = end
		}
	}
}
