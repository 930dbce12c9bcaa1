package scene

import (
	"math"
	"slices"

	"energygen/internal/solver"
)

// These keep a drawing readable, and its SVG near 200 kB at the most.
const (
	// MaxDiscs is the most towers in view that are drawn one by one.
	MaxDiscs = 250
	maxLines = 2000
	maxSigns = 8
	// maxTests bounds the search for pairs that lead out of the view.
	maxTests = 5_000_000
)

// None is the index of the chosen tower when there is none.
const None = -1

// A Scene is what there is to draw in a view. With more than MaxDiscs towers in
// view it has no discs or lines, and Picture draws them instead.
type Scene struct {
	View
	InView, Outside int // towers
	Discs           []Disc
	Spread          bool // some discs stand beside their true places, so as not to overlap
	Lines           []Line
	LinesLeftOut    bool   // there are too many pairs to draw
	Signs           []Sign // for the towers outside, if they are few
	Chosen          *Chosen
	Ruler           Ruler
}

// A Line is a pair, with what each of its towers gets from it, in units of G.
type Line struct {
	From, To      Point
	Before, After int
	Chosen        bool // one of the two is the chosen tower
}

// A Sign stands at the edge of the view and points to a tower beyond it.
type Sign struct {
	Point
	Tower   int
	Degrees float64 // clockwise from pointing right
}

// Chosen is the tower whose range is shown.
type Chosen struct {
	Point
	Tower int
	Range float64 // R in pixels, or 0 if that is too far out to draw
}

// A Ruler shows the scale.
type Ruler struct {
	Distance int64
	Pixels   float64
}

// IsPicture reports whether the towers in view are too many for discs.
func (s *Scene) IsPicture() bool { return s.InView > MaxDiscs }

// Scene lays out a view, in time linear in the towers. chosen may be None.
func (f Solved) Scene(v View, chosen int) *Scene {
	s := &Scene{View: v, InView: f.count(v), Ruler: v.ruler()}
	s.Outside = len(f.Towers) - s.InView
	if chosen != None {
		s.Chosen = &Chosen{Point: v.place(f.Towers[chosen]), Tower: chosen}
		if r := float64(f.R) * v.scale(); r < 4*MaxSide {
			s.Chosen.Range = r
		}
	}
	if s.IsPicture() && (s.Outside == 0 || s.Outside > maxSigns) {
		return s
	}

	inView, inRange := v.reach(0), v.reach(float64(f.R)*v.scale())
	var beyond []int // towers out of view that may have a partner in it
	for i, t := range f.Towers {
		switch {
		case !inView(t):
			if s.Outside <= maxSigns {
				s.Signs = append(s.Signs, v.sign(t, i))
			}
			if inRange(t) {
				beyond = append(beyond, i)
			}
		case !s.IsPicture():
			s.Discs = append(s.Discs, Disc{Point: v.place(t), Tower: i, Initial: t.Initial, Choice: f.Outcomes[i].Choice})
		}
	}
	size(s.Discs, v.Size)
	s.Spread = spread(s.Discs)
	annotate(s.Discs)
	s.addLines(f, beyond, chosen)
	return s
}

// addLines draws every pair with a tower in view or, if they are too many, the
// chosen tower's alone.
func (s *Scene) addLines(f Solved, beyond []int, chosen int) {
	var towers []int
	var places []Point
	for _, d := range s.Discs {
		towers, places = append(towers, d.Tower), append(places, d.Point)
	}
	towers = append(towers, beyond...)
	// link joins the disc at a position in towers to its partners from another position on.
	link := func(disc, from int) {
		tower := towers[disc]
		for at := from; at < len(towers) && len(s.Lines) <= maxLines; at++ {
			other := towers[at]
			if !f.Paired(f.Towers[tower], f.Towers[other]) {
				continue
			}
			l := f.line(tower, other)
			l.From, l.Chosen = places[disc], tower == chosen || other == chosen
			if at < len(places) {
				l.To = places[at]
			} else {
				l.To = s.toward(l.From, f.Towers[other])
			}
			s.Lines = append(s.Lines, l)
		}
	}
	if s.LinesLeftOut = len(s.Discs)*len(towers) > maxTests; !s.LinesLeftOut {
		for i := range s.Discs {
			link(i, i+1)
		}
	}
	if s.LinesLeftOut = s.LinesLeftOut || len(s.Lines) > maxLines; s.LinesLeftOut {
		s.Lines = nil
		if disc := slices.Index(towers[:len(s.Discs)], chosen); disc >= 0 {
			link(disc, 0)
		}
	}
}

// line returns the pair of towers a and b, not yet placed.
func (f Solved) line(a, b int) Line {
	first, second := f.Towers[a], f.Towers[b]
	q := first.Facing(second)
	return Line{
		Before: solver.Yield(first.Initial, second.Initial, q),
		After:  solver.Yield(f.Outcomes[a].Optimal, f.Outcomes[b].Optimal, q),
	}
}

// toward returns the end of a line to a tower out of view. It is cut short well outside.
func (v View) toward(from Point, t solver.Tower) Point {
	to := v.place(t)
	keep := min(1, float64(2*(v.Width+v.Height))/from.distance(to))
	return Point{from.X + keep*(to.X-from.X), from.Y + keep*(to.Y-from.Y)}
}

func (v View) sign(t solver.Tower, tower int) Sign {
	const inset = 26
	p := v.place(t)
	halfWidth, halfHeight := float64(v.Width)/2, float64(v.Height)/2
	dx, dy := p.X-halfWidth, p.Y-halfHeight
	keep := min((halfWidth-inset)/math.Abs(dx), (halfHeight-inset)/math.Abs(dy))
	return Sign{Point{halfWidth + keep*dx, halfHeight + keep*dy}, tower, math.Atan2(dy, dx) * 180 / math.Pi}
}

// ruler returns the longest round distance that fits in a sixth of the width.
func (v View) ruler() Ruler {
	distance := int64(1)
	for power := int64(1); power <= solver.MaxCoordinate; power *= 10 {
		for _, d := range []int64{power, 2 * power, 5 * power} {
			if float64(d)*v.scale() <= float64(v.Width)/6 {
				distance = d
			}
		}
	}
	return Ruler{distance, float64(distance) * v.scale()}
}
