package scene

import (
	"math"

	"energygen/internal/solver"
)

// These keep a drawing readable, and its SVG near 200 kB at the most.
const (
	// MaxDiscs is the most towers in view that are drawn one by one.
	MaxDiscs = 250
	maxSigns = 8
)

// None is the index of the chosen tower when there is none.
const None = -1

// A Scene is what there is to draw in a view. With more than MaxDiscs towers in
// view it has no discs or lines, and Picture draws them instead.
type Scene struct {
	View
	InView, Outside int // towers
	Discs           []Disc
	Radius          float64 // of every disc
	Spread          bool    // some discs stand beside their true places, so as not to overlap
	Lines           []Line
	Selection       Selection // of the pairs that have lines
	Signs           []Sign    // for the towers outside, if they are few
	Chosen          *Chosen
	Ruler           Ruler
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
	Tower  int
	InView bool
	Range  float64 // R in pixels, or 0 if that is too far out to draw
}

// A Ruler shows the scale.
type Ruler struct {
	Distance int64
	Pixels   float64
}

// IsPicture reports whether the towers in view are too many for discs.
func (s *Scene) IsPicture() bool { return s.InView > MaxDiscs }

// Scene lays out a view, in time linear in the towers. chosen may be None. The
// pairs' yields are those of the initial orientations if before is set.
func (f Solved) Scene(v View, chosen int, before bool) *Scene {
	s := &Scene{View: v, InView: f.count(v), Selection: AllPairs, Ruler: v.ruler()}
	s.Outside = len(f.Towers) - s.InView
	if chosen != None {
		s.Chosen = &Chosen{Point: v.place(f.Towers[chosen]), Tower: chosen, InView: v.reach(0)(f.Towers[chosen])}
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
	s.sizeDiscs()
	s.spreadDiscs(f.Instance)
	s.numberDiscs()
	s.addLines(f, beyond, chosen, before)
	return s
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
