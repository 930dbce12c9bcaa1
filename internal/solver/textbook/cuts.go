// Package textbook solves a small instance as a textbook would, and keeps the
// working: the two networks, each augmenting path, and the two minimum cuts.
//
// Write 0, 90, 180 and 270 degrees as the bits 00, 01, 11 and 10. Two orientations
// then differ in as many bits as there are quarter turns between them. With N
// towers and M pairs, the energy is N·P + 2G·M, less P for each bit that a tower
// changes and 2G for each bit in which a pair differs. The first bits and the
// second bits never meet in one term, so each is a minimum cut of its own.
//
// It takes up to 50 towers, so that a set of towers is one machine word and a
// solve takes microseconds. Package solver is built for millions of towers, and
// takes longer to set up than this one takes to solve.
package textbook

import (
	"fmt"

	"energygen/internal/solver"
)

// MaxTowers is the most towers that an instance may have here. The other
// numbers may be as large as the solver allows.
const MaxTowers = solver.ContestTowers

// grayCodes are the first and second bits of 0, 90, 180 and 270 degrees.
var grayCodes = [4][2]uint8{{0, 0}, {0, 1}, {1, 1}, {1, 0}}

// Bits returns an orientation's two bits. The first is 1 at 180 and 270 degrees,
// and the second at 90 and 180.
func Bits(o solver.Orientation) [2]uint8 { return grayCodes[o] }

// A Stance is an orientation for every tower: for each of the two bits, the
// towers in which it is 1.
type Stance [2]Set

// With returns s with some towers turned to o.
func (s Stance) With(towers Set, o solver.Orientation) Stance {
	bits := Bits(o)
	return Stance{s[0]&^towers | towers*Set(bits[0]), s[1]&^towers | towers*Set(bits[1])}
}

// A Working is how an instance is solved.
type Working struct {
	*solver.Instance
	Pairs int64
	Cuts  [2]Cut // for the first bit and the second
}

// A Cut is one bit's network, solved.
type Cut struct {
	Network
	Paths      []Path // that make a maximum flow, in the order in which they were found
	Cost       int64  // of the cut, and also the value of that flow
	SourceSide Set    // the towers whose bit ends as 1
}

// Solve returns the working for a valid instance, or nil if it has more than MaxTowers.
func Solve(in *solver.Instance) *Working {
	if len(in.Towers) > MaxTowers {
		return nil
	}
	var (
		start Stance
		pairs Graph
	)
	for a, tower := range in.Towers {
		start = start.With(Only(a), tower.Initial)
		for b, other := range in.Towers[:a] {
			if in.Paired(tower, other) {
				pairs.Join(a, b)
			}
		}
	}
	w := &Working{Instance: in, Pairs: pairs.Edges()}
	for bit := range w.Cuts {
		cut := &w.Cuts[bit]
		cut.Network = Network{Towers: len(in.Towers), Ones: start[bit], Arcs: pairs, TowerCapacity: in.P, PairCapacity: 2 * in.G}
		cut.Cost, cut.SourceSide = cut.maxFlow(&cut.Paths)
	}
	return w
}

// Ceiling returns N·P + 2G·M: the energy if no tower turned, and yet every pair agreed.
func (w *Working) Ceiling() int64 { return int64(len(w.Towers))*w.P + 2*w.G*w.Pairs }

// Energy returns the answer: the ceiling, less the two cuts.
func (w *Working) Energy() int64 { return w.Ceiling() - w.Cuts[0].Cost - w.Cuts[1].Cost }

// Formula is the sum that gives the answer, for N towers and M pairs.
const Formula = "N·P + 2G·M − first cut − second cut"

// Sum returns Formula with the instance's own numbers, such as
// "3·15 + 20·1 − 15 − 15 = 35".
func (w *Working) Sum() string {
	return fmt.Sprintf("%d·%d + %d·%d − %d − %d = %d", len(w.Towers), w.P, 2*w.G, w.Pairs, w.Cuts[0].Cost, w.Cuts[1].Cost, w.Energy())
}
