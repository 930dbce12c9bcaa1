package diagram

import (
	"iter"
	"math"
	"slices"
)

// A Point is a place in a drawing.
type Point struct{ X, Y float64 }

func (p Point) distance(q Point) float64 {
	dx, dy := q.X-p.X, q.Y-p.Y
	return math.Sqrt(dx*dx + dy*dy)
}

// toward returns the point that lies a share of the way from p to q.
func (p Point) toward(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

func (p Point) isLeftOf(from, to Point) bool {
	return (to.X-from.X)*(p.Y-from.Y) < (to.Y-from.Y)*(p.X-from.X)
}

// A Line is made of straight segments between two or more points.
type Line []Point

// curve returns a quadratic Bézier curve, in segments short enough to look smooth.
func curve(from, control, to Point) (line Line) {
	const segments = 16
	for i := range segments + 1 {
		t := float64(i) / segments
		line = append(line, from.toward(control, t).toward(control.toward(to, t), t))
	}
	return line
}

func (l Line) segments() iter.Seq2[Point, Point] {
	return func(yield func(Point, Point) bool) {
		for i := 1; i < len(l); i++ {
			if !yield(l[i-1], l[i]) {
				return
			}
		}
	}
}

func (l Line) length() (length float64) {
	for a, b := range l.segments() {
		length += a.distance(b)
	}
	return length
}

// Reversed returns the line from its end to its start.
func (l Line) Reversed() Line {
	reversed := slices.Clone(l)
	slices.Reverse(reversed)
	return reversed
}

// skip returns what is left of the line after so many pixels along it.
func (l Line) skip(pixels float64) Line {
	for len(l) > 2 && l[0].distance(l[1]) <= pixels {
		pixels, l = pixels-l[0].distance(l[1]), l[1:]
	}
	return append(Line{l[0].toward(l[1], pixels/l[0].distance(l[1]))}, l[1:]...)
}

// at returns the point that lies so many pixels along the line.
func (l Line) at(pixels float64) Point { return l.skip(pixels)[0] }

// trim shortens the line by so many pixels at its start and at its end.
func (l Line) trim(start, end float64) Line { return l.skip(start).Reversed().skip(end).Reversed() }

// Arrow returns the line without its last pixels, and the triangle that takes their place.
func (l Line) Arrow(size float64) (shaft Line, head [3]Point) {
	tip, base := l[len(l)-1], l.Reversed().at(size)
	across := Point{(tip.Y - base.Y) * 0.45, (base.X - tip.X) * 0.45}
	return l.trim(0, size-1), [3]Point{tip, {base.X + across.X, base.Y + across.Y}, {base.X - across.X, base.Y - across.Y}}
}

// crossings returns how often two lines cross.
func (l Line) crossings(other Line) (count int) {
	for a, b := range l.segments() {
		for c, d := range other.segments() {
			if a.isLeftOf(c, d) != b.isLeftOf(c, d) && c.isLeftOf(a, b) != d.isLeftOf(a, b) {
				count++
			}
		}
	}
	return count
}

// A box is an upright rectangle.
type box struct{ least, most Point }

func boxAround(centre, size Point, padding float64) box {
	dx, dy := size.X/2+padding, size.Y/2+padding
	return box{Point{centre.X - dx, centre.Y - dy}, Point{centre.X + dx, centre.Y + dy}}
}

// nearest returns the point of the box that is nearest to p.
func (b box) nearest(p Point) Point {
	return Point{min(max(p.X, b.least.X), b.most.X), min(max(p.Y, b.least.Y), b.most.Y)}
}

func (b box) holds(p Point) bool { return b.nearest(p) == p }

// touches reports whether a line passes through the box. A segment misses the box
// if it lies wholly beyond one of its sides, or has all four corners on one side of it.
func (b box) touches(l Line) bool {
	for from, to := range l.segments() {
		beside := from.X < b.least.X && to.X < b.least.X || from.X > b.most.X && to.X > b.most.X
		aboveOrBelow := from.Y < b.least.Y && to.Y < b.least.Y || from.Y > b.most.Y && to.Y > b.most.Y
		if beside || aboveOrBelow {
			continue
		}
		side := b.least.isLeftOf(from, to)
		for _, corner := range [...]Point{b.most, {b.least.X, b.most.Y}, {b.most.X, b.least.Y}} {
			if corner.isLeftOf(from, to) != side {
				return true
			}
		}
	}
	return false
}
