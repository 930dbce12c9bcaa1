package scene

import (
	"math"
	"slices"

	"energygen/internal/solver"
)

// A Disc is one tower. No two overlap.
type Disc struct {
	Point
	Radius   float64
	Marked   bool // it shows its turn, and whether it is tied
	Numbered bool // its number has room below it
	Tower    int  // its index
	Initial  solver.Orientation
	solver.Choice
}

// The radii, in pixels, from which an arrow and the particles' letters can be read.
const (
	arrowRadius  = 6
	letterRadius = 11
)

// Lettered reports whether the disc is large enough to show its particles.
func (d Disc) Lettered() bool { return d.Radius >= letterRadius }

// NumberDrop is how far below the disc's centre the middle of its number stands.
func (d Disc) NumberDrop() float64 { return 1.42*d.Radius + 7 }

// size gives the discs one radius that suits most of them, and a smaller one to
// those that have a close neighbour.
func size(discs []Disc, in Size) {
	// Of the way to its nearest neighbour, a disc takes a share that leaves room
	// for the marks around both.
	const share = 0.37
	room := make([]float64, len(discs))
	for i, a := range discs {
		room[i] = math.Inf(1)
		for j, b := range discs {
			if i != j {
				room[i] = min(room[i], share*a.distance(b.Point))
			}
		}
	}
	// The more discs, the smaller they are, so that their lines can be seen.
	largest := float64(min(in.Width, in.Height)) / max(15, 8+3*math.Sqrt(float64(len(discs))))
	sorted := slices.Sorted(slices.Values(room))
	for i := range discs {
		usual := max(sorted[len(sorted)/2], letterRadius)
		discs[i].Radius = max(min(room[i], usual, largest), arrowRadius)
	}
}

// spread pushes apart the discs that overlap even at their least size, and
// reports whether there were any. Each push is along the line between two
// centres, so a clump keeps its rough shape.
func spread(discs []Disc) (moved bool) {
	const (
		mostRounds = 300 // far more than MaxDiscs in one pixel need
		gap        = 1   // pushing a little too far ends the jostling sooner
	)
	for range mostRounds {
		pushed := false
		for i := range discs {
			for j := range i {
				a, b := &discs[i], &discs[j]
				dx, dy, apart := a.X-b.X, a.Y-b.Y, a.Radius+b.Radius
				if dx*dx+dy*dy >= apart*apart {
					continue
				}
				sin, cos := math.Sincos(math.Atan2(dy, dx))
				push := (apart + gap - math.Hypot(dx, dy)) / 2
				a.Point, b.Point = Point{a.X + push*cos, a.Y + push*sin}, Point{b.X - push*cos, b.Y - push*sin}
				pushed = true
			}
		}
		if !pushed {
			break
		}
		moved = true
	}
	return moved
}

// annotate marks the large discs, or all if they are few, and numbers those of
// them whose numbers would stand clear of the other discs and numbers.
func annotate(discs []Disc) {
	const halfNumber = 8
	label := func(d Disc) Point { return Point{d.X, d.Y + d.NumberDrop()} }
	for i := range discs {
		d := &discs[i]
		d.Marked = d.Lettered() || len(discs) <= solver.ContestTowers
		d.Numbered = d.Marked && !slices.ContainsFunc(discs, func(other Disc) bool {
			return other.Tower != d.Tower && label(*d).distance(other.Point) < other.Radius+halfNumber ||
				other.Numbered && label(*d).distance(label(other)) < 2*halfNumber
		})
	}
}
