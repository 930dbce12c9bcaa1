// Package scene lays out a solved field for drawing. It works in the pixels of
// one view, so that a drawing's size and precision do not depend on the field's.
package scene

import (
	"math"
	"slices"

	"energygen/internal/solver"
)

// A Solved is an instance with its solution.
type Solved struct {
	*solver.Instance
	Outcomes []solver.Outcome
}

// A Size is that of a drawing, in pixels.
type Size struct{ Width, Height int }

// DefaultSize is the size of a drawing when the screen's is not known.
var DefaultSize = Size{760, 600}

// The bounds of a drawing's sides, and of a view's Span.
const (
	MinSide = 200
	MaxSide = 1600
	MinSpan = 1
	MaxSpan = 16 * solver.MaxCoordinate
)

// A View is the part of the plane that a drawing shows.
type View struct {
	Size
	X, Y float64 // its centre
	Span float64 // the distance across its shorter side
}

// A Point is a place in a drawing, in pixels from the upper left corner.
type Point struct{ X, Y float64 }

func (p Point) distance(to Point) float64 { return math.Hypot(to.X-p.X, to.Y-p.Y) }

// scale returns pixels per unit of distance.
func (v View) scale() float64 { return float64(min(v.Width, v.Height)) / v.Span }

// place returns where a tower is drawn. The field's y points up.
func (v View) place(t solver.Tower) Point {
	scale := v.scale()
	return Point{
		float64(v.Width)/2 + (float64(t.X)-v.X)*scale,
		float64(v.Height)/2 - (float64(t.Y)-v.Y)*scale,
	}
}

// reach returns a test for the towers within margin pixels of the view.
func (v View) reach(margin float64) func(solver.Tower) bool {
	dx, dy := (float64(v.Width)/2+margin)/v.scale(), (float64(v.Height)/2+margin)/v.scale()
	return func(t solver.Tower) bool {
		return math.Abs(float64(t.X)-v.X) <= dx && math.Abs(float64(t.Y)-v.Y) <= dy
	}
}

// Zoomed returns the view magnified about its centre.
func (v View) Zoomed(factor float64) View {
	v.Span = min(max(v.Span/factor, MinSpan), MaxSpan)
	return v
}

// Moved returns the view moved right and up by shares of its Span.
func (v View) Moved(right, up float64) View {
	v.X, v.Y = v.X+right*v.Span, v.Y+up*v.Span
	return v
}

// Closer returns the view magnified twice. It keeps the chosen tower in view, if
// it is, and otherwise some tower: the middle of a field may well be empty.
func (f Solved) Closer(v View, chosen int) View {
	closer := v.Zoomed(2)
	target := chosen
	if chosen == None || !v.reach(0)(f.Towers[chosen]) {
		target = f.nearest(v)
	}
	if t := f.Towers[target]; !closer.reach(-float64(min(v.Width, v.Height)) / 10)(t) {
		closer.X, closer.Y = float64(t.X), float64(t.Y)
	}
	return closer
}

// nearest returns the tower that is nearest to the centre of a view.
func (f Solved) nearest(v View) (tower int) {
	least := math.Inf(1)
	for i, t := range f.Towers {
		dx, dy := float64(t.X)-v.X, float64(t.Y)-v.Y
		if squared := dx*dx + dy*dy; squared < least {
			tower, least = i, squared
		}
	}
	return tower
}

// Whole returns the view of every tower.
func (f Solved) Whole(size Size) View { return f.fit(f.Bounds(), size) }

// Home returns the view to start from. It leaves out a few towers if they are
// so far off that they would shrink all the others to a dot.
func (f Solved) Home(size Size) View {
	const samples, gap = 2000, 8
	var sample []solver.Tower
	var xs, ys []int32
	for i := 0; i < len(f.Towers); i += 1 + len(f.Towers)/samples {
		t := f.Towers[i]
		sample, xs, ys = append(sample, t), append(xs, t.X), append(ys, t.Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	x, y := int64(xs[len(xs)/2]), int64(ys[len(ys)/2])
	distance := func(t solver.Tower) int64 {
		return max(int64(t.X)-x, x-int64(t.X), int64(t.Y)-y, y-int64(t.Y))
	}
	distances := make([]int64, len(sample))
	for i, t := range sample {
		distances[i] = distance(t)
	}
	slices.Sort(distances)

	// The main body is the nearest two thirds, and all that follow without a gap.
	last := (2*len(distances) - 1) / 3
	for last+1 < len(distances) && (distances[last] == 0 || distances[last+1] <= gap*distances[last]) {
		last++
	}
	box := solver.BoxAt(int32(x), int32(y))
	for _, t := range f.Towers {
		if distance(t) <= gap*distances[last] {
			box = box.Including(t.X, t.Y)
		}
	}
	return f.fit(box, size)
}

func (f Solved) fit(box solver.Box, size Size) View {
	short := float64(min(size.Width, size.Height))
	margin := short / 6 // on both sides together; a few large discs need more than many dots
	switch {
	case len(f.Towers) > MaxDiscs:
		margin = 16
	case len(f.Towers) < 10:
		margin = short / 2.2
	}
	span := short * max(
		float64(box.Width())/(float64(size.Width)-margin),
		float64(box.Height())/(float64(size.Height)-margin))
	if span == 0 {
		span = 2.4 * float64(f.R)
	}
	return View{
		Size: size,
		X:    float64(box.MinX) + float64(box.Width())/2,
		Y:    float64(box.MinY) + float64(box.Height())/2,
		Span: max(span, MinSpan),
	}
}

// Showing returns v if that draws the tower as a disc. If not, it returns a view
// centred on the tower, with as much of its range as can be drawn so.
func (f Solved) Showing(v View, tower int) View {
	t := f.Towers[tower]
	if v.reach(0)(t) && f.count(v) <= MaxDiscs {
		return v
	}
	v.X, v.Y, v.Span = float64(t.X), float64(t.Y), 2.8*float64(f.R)
	for f.count(v) > MaxDiscs && v.Span > MinSpan {
		v = v.Zoomed(2)
	}
	return v
}

// count returns the number of towers in view.
func (f Solved) count(v View) (n int) {
	inView := v.reach(0)
	for _, t := range f.Towers {
		if inView(t) {
			n++
		}
	}
	return n
}
