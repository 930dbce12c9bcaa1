package scene

import (
	"math"
	"slices"

	"energygen/internal/solver"
)

const (
	// linesAcross is the most line that stays readable, in lengths of the drawing's side.
	linesAcross = 16
	// maxChosenLines bounds the chosen tower's pairs, and so the size of an SVG.
	maxChosenLines = 2000
	// maxTests bounds the search for pairs that lead out of the view.
	maxTests = 5_000_000
)

// A Line is a pair.
type Line struct {
	From, To Point
	Yield    int  // what each of its towers gets from it, in units of G: -1, 0 or 1
	Chosen   bool // one of the two is the chosen tower
}

// A Selection says which pairs have lines. The chosen tower's always do.
//
// All the pairs of a dense field would be a hairball. Those that yield 2G tell
// the least, since the colours already show which towers stand the same way, so
// they go first. Those that yield 0 go next.
type Selection int

// The selections. Each includes the pairs whose Yield is at most its own value.
const (
	AllPairs     Selection = 1
	UnlikePairs  Selection = 0  // those whose towers stand differently
	OpposedPairs Selection = -1 // those whose towers are a half turn apart
	NoPairs      Selection = -2
)

// addLines draws as many kinds of pair as stay readable. beyond are the towers
// out of view that may have a partner in it.
func (s *Scene) addLines(f Solved, beyond []int, chosen int, before bool) {
	orientation := func(tower int) solver.Orientation {
		if before {
			return f.Towers[tower].Initial
		}
		return f.Outcomes[tower].Optimal
	}
	var towers []int // those of the discs, and then those beyond
	for _, d := range s.Discs {
		towers = append(towers, d.Tower)
	}
	towers = append(towers, beyond...)
	// line joins a disc to the tower at a place in towers, if the two are a pair.
	line := func(disc, at int) (Line, bool) {
		a, b := towers[disc], towers[at]
		if !f.Paired(f.Towers[a], f.Towers[b]) {
			return Line{}, false
		}
		yield := solver.Yield(orientation(a), orientation(b), f.Towers[a].Facing(f.Towers[b]))
		l := Line{From: s.Discs[disc].Point, Yield: yield, Chosen: a == chosen || b == chosen}
		if at < len(s.Discs) {
			l.To = s.Discs[at].Point
		} else {
			l.To = s.toward(l.From, f.Towers[a], f.Towers[b])
		}
		return l, true
	}

	ink := newInk(s.Size)
	if len(s.Discs)*len(towers) > maxTests {
		ink.selection = NoPairs
	}
	for disc := 0; disc < len(s.Discs) && ink.selection != NoPairs; disc++ {
		for at := disc + 1; at < len(towers); at++ {
			if l, ok := line(disc, at); ok && ink.spend(l) && !l.Chosen {
				s.Lines = append(s.Lines, l)
			}
		}
	}
	s.Selection = ink.selection
	s.Lines = slices.DeleteFunc(s.Lines, func(l Line) bool { return l.Yield > int(s.Selection) })

	if disc := slices.Index(towers[:len(s.Discs)], chosen); disc >= 0 {
		for at, most := 0, len(s.Lines)+maxChosenLines; at < len(towers) && len(s.Lines) < most; at++ {
			if l, ok := line(disc, at); ok {
				s.Lines = append(s.Lines, l)
			}
		}
	}
}

// An ink adds up the lengths of lines, and narrows the selection when they pass
// what stays readable.
type ink struct {
	side      float64         // of a square as large as the drawing
	lengths   map[int]float64 // by Yield
	selection Selection
}

func newInk(size Size) *ink {
	return &ink{math.Sqrt(float64(size.Width * size.Height)), make(map[int]float64), AllPairs}
}

// spend counts a line, and reports whether the selection still includes it.
func (k *ink) spend(l Line) bool {
	if l.Yield > int(k.selection) {
		return false
	}
	k.lengths[l.Yield] += min(l.From.distance(l.To), k.side)
	for k.lengths[-1]+k.lengths[0]+k.lengths[1] > linesAcross*k.side {
		delete(k.lengths, int(k.selection))
		k.selection--
	}
	return l.Yield <= int(k.selection)
}

// toward returns the end of a line from a tower's disc to a partner out of view. It has
// the true direction even if the disc was moved, and is cut short well outside.
func (v View) toward(disc Point, own, partner solver.Tower) Point {
	from, to := v.place(own), v.place(partner)
	keep := min(1, float64(2*(v.Width+v.Height))/from.distance(to))
	return Point{disc.X + keep*(to.X-from.X), disc.Y + keep*(to.Y-from.Y)}
}
