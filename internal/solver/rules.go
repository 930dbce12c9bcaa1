// Package solver holds the rules of Energy Generation and solves it exactly.
// It does no input or output.
package solver

import "cmp"

// An Orientation counts clockwise quarter turns from 0 degrees: 0 to 3.
type Orientation uint8

// Orientations lists all four.
var Orientations = [4]Orientation{0, 1, 2, 3}

// Degrees returns 0, 90, 180 or 270.
func (o Orientation) Degrees() int { return 90 * int(o) }

// Rotation returns the shortest clockwise turn from o to another orientation,
// in degrees: 0, 90, 180 or -90.
func (o Orientation) Rotation(to Orientation) int {
	return [4]int{0, 90, 180, -90}[(to-o)&3]
}

// QuarterTurns returns the fewest quarter turns from o to another orientation.
func (o Orientation) QuarterTurns(to Orientation) int {
	return [4]int{0, 1, 2, 1}[(to-o)&3]
}

// A Quadrant is one of the four open quarters of the plane around a tower,
// with y pointing up.
type Quadrant uint8

// The quadrants, clockwise.
const (
	UpperRight Quadrant = iota
	LowerRight
	LowerLeft
	UpperLeft
)

// Opposite returns the quadrant across the tower from q.
func (q Quadrant) Opposite() Quadrant { return (q + 2) & 3 }

// quadrantOf returns the quadrant of an offset that lies on neither axis.
func quadrantOf(dx, dy int32) Quadrant {
	left, below := Quadrant(oneIf(dx < 0)), Quadrant(oneIf(dy < 0))
	return left<<1 | (left ^ below)
}

// A Particle is 'A', 'B', 'C' or 'D'.
type Particle byte

func (p Particle) String() string { return string(rune(p)) }

// particles is the problem's table, by orientation and then quadrant.
var particles = [4][4]Particle{
	{'A', 'B', 'C', 'D'},
	{'D', 'A', 'B', 'C'},
	{'C', 'D', 'A', 'B'},
	{'B', 'C', 'D', 'A'},
}

// Sends returns the particle that a tower in orientation o sends into q.
func (o Orientation) Sends(q Quadrant) Particle { return particles[o][q] }

// Meets returns what each tower of a pair yields when p meets other, in units
// of G: 1 for A with C or B with D, -1 for the same particle twice, else 0.
func (p Particle) Meets(other Particle) int {
	switch max(p, other) - min(p, other) {
	case 0:
		return -1
	case 'C' - 'A':
		return 1
	default:
		return 0
	}
}

// A Tower stands at a point and starts in an orientation.
type Tower struct {
	X, Y    int32
	Initial Orientation
}

// Constants are the three numbers that apply to every tower of an instance.
type Constants struct {
	R int64 // the greatest distance between the towers of a pair
	G int64 // what each tower of a pair yields if the two stand the same way
	P int64 // what a tower yields if it is left alone
}

// With returns c, with each of given that is not zero in place of its own.
func (c Constants) With(given Constants) Constants {
	return Constants{cmp.Or(given.R, c.R), cmp.Or(given.G, c.G), cmp.Or(given.P, c.P)}
}

// An Instance is one problem to solve.
type Instance struct {
	Constants
	Towers []Tower
}

// Passive returns what a tower yields by itself: P if it is left alone, 0 after
// a quarter turn, -P after a half turn.
func (c Constants) Passive(initial, final Orientation) int64 {
	return c.P * int64(1-initial.QuarterTurns(final))
}

// pairCount returns 1 if towers that are dx and dy apart are a pair, else 0.
// Within the limits the sum of squares is at most 8e18, which fits.
func pairCount(dx, dy, rSquared int64) int {
	return oneIf(dx*dy != 0) & oneIf(dx*dx+dy*dy <= rSquared)
}

// oneIf compiles to no branch, which && does not.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
