package solver

import (
	"iter"
	"math/bits"
	"slices"
)

// A Group is towers that turn together: one that turns, those of its partners that
// turn too, those of theirs, and so on.
//
// What a tower wins by turning depends on how its partners stand, so a gain cannot
// be split among single towers. It can be split among groups, because no pair joins
// two of them. A group gains the same whether the others have turned or not, and
// the groups' gains add up to the solution's.
type Group struct {
	Towers []int // their indices, in ascending order
	// Cost is the passive energy that their turns give up, and Reward what the
	// turns win from their pairs.
	Cost, Reward int64
	// Partial means that the group was too large to search to its end. Towers is
	// then a part of it, and Cost and Reward are 0.
	Partial bool
}

// Gain returns what the group adds to the total energy by turning.
func (g Group) Gain() int64 { return g.Reward - g.Cost }

// maxGroupTests bounds the search for a group, which may span the whole field. It
// is enough for any group among 1,400 towers, and for some 80,000 with 8 partners each.
const maxGroupTests = 2_000_000

// groupOf finds a tower's group by breadth-first search, in time linear in the
// towers. The group of a tower that does not turn is empty.
func groupOf(in *Instance, outcomes []Outcome, tower int) Group {
	turns := func(i int) bool { return outcomes[i].Optimal != in.Towers[i].Initial }
	if !turns(tower) {
		return Group{}
	}
	g, cells := Group{Towers: []int{tower}}, newCellTable(in)
	found := make([]bool, len(in.Towers))
	found[tower] = true
	for next, tests := 0, 0; next < len(g.Towers); next++ {
		if tests > maxGroupTests {
			g = Group{Towers: g.Towers, Partial: true}
			break
		}
		a, optimal := in.Towers[g.Towers[next]], outcomes[g.Towers[next]].Optimal
		g.Cost += in.P - in.Passive(a.Initial, optimal)
		for i := range cells.around(a) {
			tests++
			b := in.Towers[i]
			if !in.Paired(a, b) {
				continue
			}
			each := in.G * int64(Yield(optimal, outcomes[i].Optimal, a.Facing(b))-Yield(a.Initial, b.Initial, a.Facing(b)))
			g.Reward += each
			if !turns(i) {
				g.Reward += each // a partner that turns adds its own share when the search reaches it
			} else if !found[i] {
				found[i], g.Towers = true, append(g.Towers, i)
			}
		}
	}
	slices.Sort(g.Towers)
	return g
}

// A cellTable is a hash table of the towers, by the square cell of side R that each
// stands in. Unlike a Field it needs no sort and lists no pairs, so it is cheap
// enough to build for one question.
type cellTable struct {
	r      uint32
	stride uint32  // the slots from a cell to the one above it
	first  []int32 // of each slot's list, as a tower's index plus 1; 0 ends a list
	next   []int32 // by tower, in the same form
}

func newCellTable(in *Instance) cellTable {
	// With at least 32 slots, the nine cells around a tower never share one.
	size := max(bits.Len(uint(len(in.Towers))), 5)
	c := cellTable{uint32(in.R), 1<<(size/2) + 2, make([]int32, 1<<size), make([]int32, len(in.Towers))}
	for i, t := range in.Towers {
		first := c.slot(c.cell(t))
		c.next[i], *first = *first, int32(i+1)
	}
	return c
}

// cell numbers the cells row by row. Cells that are far apart may share a number.
func (c cellTable) cell(t Tower) uint32 {
	return uint32(t.X+MaxCoordinate)/c.r + uint32(t.Y+MaxCoordinate)/c.r*c.stride
}

func (c cellTable) slot(cell uint32) *int32 { return &c.first[cell&uint32(len(c.first)-1)] }

// around yields every tower within R of t, and some others, each once.
func (c cellTable) around(t Tower) iter.Seq[int] {
	return func(yield func(int) bool) {
		lowerLeft := c.cell(t) - c.stride - 1
		for k := range uint32(9) {
			for i := *c.slot(lowerLeft + k/3*c.stride + k%3); i != 0; i = c.next[i-1] {
				if !yield(int(i - 1)) {
					return
				}
			}
		}
	}
}
