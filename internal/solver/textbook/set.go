package textbook

import (
	"math/bits"

	"energygen/internal/solver"
)

// A Set has bit i set for each tower i in it.
type Set uint64

// Only returns the set of one tower. The mask spares every shift a check of its range.
func Only(tower int) Set { return 1 << (tower & 63) }

// All returns the set of the first n towers.
func All(n int) Set { return Only(n) - 1 }

// Has reports whether a tower is in the set.
func (s Set) Has(tower int) bool { return s&Only(tower) != 0 }

// Size returns the number of towers in the set.
func (s Set) Size() int64 { return int64(bits.OnesCount64(uint64(s))) }

// First returns the lowest tower of a set that is not empty.
func (s Set) First() int { return bits.TrailingZeros64(uint64(s)) }

// Last returns the highest tower of a set that is not empty.
func (s Set) Last() int { return bits.Len64(uint64(s)) - 1 }

// Each yields the set's towers in order.
func (s Set) Each(yield func(int) bool) {
	for s != 0 && yield(s.First()) {
		s &= s - 1
	}
}

// A Graph holds, for each tower, the towers to which it has an arc.
type Graph [solver.ContestTowers]Set

// Join adds an edge between two towers: an arc each way.
func (g *Graph) Join(a, b int) {
	g[a] |= Only(b)
	g[b] |= Only(a)
}

// Edges returns the number of edges in a graph whose arcs all go both ways.
func (g *Graph) Edges() int64 {
	var arcs int64
	for _, heads := range g {
		arcs += heads.Size()
	}
	return arcs / 2
}
