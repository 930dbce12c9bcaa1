package solver

import (
	"cmp"
	"slices"
)

// Paired reports whether two towers are a pair: they differ in both x and y,
// and are at most R apart.
func (c Constants) Paired(a, b Tower) bool {
	return pairCount(int64(b.X)-int64(a.X), int64(b.Y)-int64(a.Y), c.R*c.R) == 1
}

// Facing returns the quadrant of t in which its partner stands.
func (t Tower) Facing(partner Tower) Quadrant { return quadrantOf(partner.X-t.X, partner.Y-t.Y) }

// Yield returns what each tower of a pair yields, in units of G, when the second
// stands in quadrant q of the first.
func Yield(first, second Orientation, q Quadrant) int { return int(yields[first][second][q]) }

// An Explanation shows why one tower stands as it does in a solution.
type Explanation struct {
	Tower    int       // its index
	Partners []Partner // nearest first
	// Change is what the total energy would gain, by orientation, if this
	// tower alone took that orientation. In an optimum it is never positive.
	Change [4]int64
	// Alone is what the total energy would gain by this tower's turn, if no
	// other tower turned. It may well be negative.
	Alone int64
	Group Group
}

// A Partner is the other tower of a pair.
type Partner struct {
	Tower          int // its index
	Sent, Received Particle
	Energy         int64 // what each of the two gets

	squaredDistance int64
}

// Explain explains one tower of a solution, in time linear in the towers.
func Explain(in *Instance, outcomes []Outcome, tower int) Explanation {
	e := Explanation{Tower: tower, Group: groupOf(in, outcomes, tower)}
	own, chosen := in.Towers[tower], outcomes[tower].Optimal
	e.Alone = in.Passive(own.Initial, chosen) - in.P
	for _, o := range Orientations {
		e.Change[o] = in.Passive(own.Initial, o) - in.Passive(own.Initial, chosen)
	}
	for i, other := range in.Towers {
		if !in.Paired(own, other) {
			continue
		}
		q, theirs := own.Facing(other), outcomes[i].Optimal
		dx, dy := int64(other.X-own.X), int64(other.Y-own.Y)
		now := Yield(chosen, theirs, q)
		e.Partners = append(e.Partners, Partner{i, chosen.Sends(q), theirs.Sends(q.Opposite()), in.G * int64(now), dx*dx + dy*dy})
		for _, o := range Orientations {
			e.Change[o] += 2 * in.G * int64(Yield(o, theirs, q)-now) // both towers feel it
		}
		e.Alone += 2 * in.G * int64(Yield(chosen, other.Initial, q)-Yield(own.Initial, other.Initial, q))
	}
	slices.SortFunc(e.Partners, func(a, b Partner) int {
		return cmp.Or(cmp.Compare(a.squaredDistance, b.squaredDistance), cmp.Compare(a.Tower, b.Tower))
	})
	return e
}
