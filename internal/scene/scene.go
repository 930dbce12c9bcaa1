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
	InView, Outside int     // towers
	Radius          float64 // of every disc
	Discs           []Disc
	Lines           []Line
	LinesLeftOut    bool   // there are too many pairs to draw
	Signs           []Sign // for the towers outside, if they are few
	Chosen          *Chosen
	Ruler           Ruler
}

// A Disc is one tower.
type Disc struct {
	Point
	Tower   int // its index
	Initial solver.Orientation
	solver.Choice
}

// A Line is a pair, with what each of its towers gains in units of G.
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
	Range float64 // R in pixels
}

// A Ruler shows the scale.
type Ruler struct {
	Distance int64
	Pixels   float64
}

// IsPicture reports whether the towers in view are too many for discs.
func (s *Scene) IsPicture() bool { return s.InView > MaxDiscs }

// Scene lays out a view, in time linear in the towers. chosen may be None.
func (f Field) Scene(v View, chosen int) *Scene {
	s := &Scene{View: v, InView: f.count(v), Ruler: v.ruler()}
	s.Outside = len(f.Towers) - s.InView
	if chosen != None {
		s.Chosen = &Chosen{v.place(f.Towers[chosen]), chosen, float64(f.R) * v.scale()}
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
			s.Discs = append(s.Discs, Disc{v.place(t), i, t.Initial, f.Outcomes[i].Choice})
		}
	}
	if at := slices.IndexFunc(s.Discs, func(d Disc) bool { return d.Tower == chosen }); at >= 0 {
		last := len(s.Discs) - 1
		s.Discs[at], s.Discs[last] = s.Discs[last], s.Discs[at] // so that it is drawn on top
	}
	s.Radius = radius(s.Discs, v.Size)
	s.addLines(f, beyond, chosen)
	return s
}

// addLines draws every pair with a tower in view or, if they are too many, the
// chosen tower's alone.
func (s *Scene) addLines(f Field, beyond []int, chosen int) {
	var towers []int
	for _, d := range s.Discs {
		towers = append(towers, d.Tower)
	}
	towers = append(towers, beyond...)
	link := func(tower int, others []int) {
		for _, other := range others {
			if len(s.Lines) <= maxLines && f.Paired(f.Towers[tower], f.Towers[other]) {
				s.Lines = append(s.Lines, s.line(f, tower, other, tower == chosen || other == chosen))
			}
		}
	}
	if s.LinesLeftOut = len(s.Discs)*len(towers) > maxTests; !s.LinesLeftOut {
		for i := range s.Discs {
			link(towers[i], towers[i+1:])
		}
	}
	if s.LinesLeftOut = s.LinesLeftOut || len(s.Lines) > maxLines; s.LinesLeftOut {
		s.Lines = nil
		if slices.Contains(towers[:len(s.Discs)], chosen) {
			link(chosen, towers)
		}
	}
}

// line joins tower a, which is in view, to b. It is cut short well outside the view.
func (v View) line(f Field, a, b int, chosen bool) Line {
	first, second := f.Towers[a], f.Towers[b]
	from, to := v.place(first), v.place(second)
	if keep := float64(2*(v.Width+v.Height)) / math.Hypot(to.X-from.X, to.Y-from.Y); keep < 1 {
		to = Point{from.X + keep*(to.X-from.X), from.Y + keep*(to.Y-from.Y)}
	}
	q := first.Facing(second)
	return Line{
		From: from, To: to, Chosen: chosen,
		Before: solver.Gain(first.Initial, second.Initial, q),
		After:  solver.Gain(f.Outcomes[a].Optimal, f.Outcomes[b].Optimal, q),
	}
}

// radius returns a size at which most discs stand clear of their neighbours.
func radius(discs []Disc, size Size) float64 {
	short := float64(min(size.Width, size.Height))
	smallest, largest := 6.0, short/max(15, 4.8*math.Sqrt(float64(len(discs))))
	if len(discs) <= solver.ContestTowers {
		smallest = max(smallest, short/48) // a few may overlap, so that all can be read
	}
	if len(discs) < 2 {
		return largest
	}
	nearest := make([]float64, len(discs))
	for i, a := range discs {
		nearest[i] = math.Inf(1)
		for j, b := range discs {
			if i != j {
				nearest[i] = min(nearest[i], math.Hypot(a.X-b.X, a.Y-b.Y))
			}
		}
	}
	slices.Sort(nearest)
	return min(max(0.36*nearest[len(nearest)/2], smallest), largest)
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
