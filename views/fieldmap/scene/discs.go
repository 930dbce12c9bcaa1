package scene

import (
	"math"
	"slices"

	"energygen/internal/solver"
)

// A Disc is one tower. The discs of a scene have one size and one style, and no
// two overlap.
type Disc struct {
	Point
	Numbered bool // its number has room below it
	Grouped  bool // it is in the chosen tower's group
	Tower    int  // its index
	Initial  solver.Orientation
	solver.Choice
}

const (
	// The radii, in pixels, from which a disc's arrow, its marks and its letters can be read.
	arrowRadius  = 6
	markRadius   = 9
	letterRadius = 15
	// markReach is how far a disc's marks reach from its centre, in radii.
	markReach = 1.5
)

// hasFew reports whether the discs are so few that letters and numbers do not crowd them.
func (s *Scene) hasFew() bool { return len(s.Discs) <= solver.ContestTowers }

// Lettered reports whether the discs show their particles.
func (s *Scene) Lettered() bool { return s.hasFew() && s.Radius >= letterRadius }

// Marked reports whether the discs are large enough to show their turns and ties.
func (s *Scene) Marked() bool { return s.Radius >= markRadius }

// Reach returns how far a disc and its marks reach from its centre.
func (s *Scene) Reach() float64 {
	if s.Marked() {
		return markReach * s.Radius
	}
	return s.Radius
}

// NumberDrop is how far below a disc's centre the middle of its number stands.
func (s *Scene) NumberDrop() float64 { return s.Reach() + 6 }

// sizeDiscs chooses a radius at which most discs stay clear of their neighbours.
// The more discs, the smaller they are, so that their lines can be seen.
func (s *Scene) sizeDiscs() {
	if len(s.Discs) == 0 {
		return
	}
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(s.Discs))
	for i, a := range s.Discs {
		for j, b := range s.Discs[:i] {
			nearest[i], nearest[j] = min(nearest[i], a.distance(b.Point)), min(nearest[j], a.distance(b.Point))
		}
	}
	slices.Sort(nearest)
	clearOfMost := nearest[len(nearest)/4] / (2 * markReach)
	largest := float64(min(s.Width, s.Height)) / max(15, 8+3*math.Sqrt(float64(len(s.Discs))))
	smallest := largest / 2 // a few close towers must not shrink all the others to dots
	s.Radius = max(min(clearOfMost, largest), smallest, arrowRadius)
}

// numberDiscs numbers a few discs, where the numbers would stand clear of the
// other discs and numbers. The chosen tower has a tag instead, room or no room.
func (s *Scene) numberDiscs() {
	if !s.hasFew() {
		return
	}
	const halfNumber = 8
	label := func(d Disc) Point { return Point{d.X, d.Y + s.NumberDrop()} }
	isChosen := func(d Disc) bool { return s.Chosen != nil && d.Tower == s.Chosen.Tower }
	for i, d := range s.Discs {
		s.Discs[i].Numbered = !isChosen(d) && !slices.ContainsFunc(s.Discs, func(other Disc) bool {
			hitsDisc := other.Tower != d.Tower && label(d).distance(other.Point) < s.Radius+halfNumber
			hitsNumber := other.Numbered && label(d).distance(label(other)) < 2*halfNumber
			hitsTag := isChosen(other) && label(d).distance(label(other)) < 3*halfNumber
			return hitsDisc || hitsNumber || hitsTag
		})
	}
}

// MarkGroup marks the discs of a group's towers, unless the group is one tower alone.
func (s *Scene) MarkGroup(g solver.Group) {
	for i, d := range s.Discs {
		_, found := slices.BinarySearch(g.Towers, d.Tower)
		s.Discs[i].Grouped = found && len(g.Towers) > 1
	}
}
