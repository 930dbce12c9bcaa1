package scene

import (
	"cmp"
	"math"
	"slices"

	"energygen/internal/solver"
)

// spreadDiscs moves apart the discs that overlap, or whose marks would run into one
// another. Each disc stays in the same quadrant of every partner, since the quadrant
// decides which particles meet.
//
// The discs start as small as the closest two require, and grow from round to round.
// So a clump swells and keeps its shape, where full-size pushes would tangle it.
func (s *Scene) spreadDiscs(in *solver.Instance) {
	const (
		mostRounds = 1000 // far more than MaxDiscs in one pixel need
		growth     = 1.15
		slack      = 1.15 // aiming a little too far apart ends the jostling sooner
	)
	full, apart := 2*s.Reach(), s.leastDistance()
	if s.Spread = apart < full; !s.Spread {
		return
	}
	across := s.newAxis(in, func(t solver.Tower) int32 { return t.X }, func(d *Disc) *float64 { return &d.X })
	down := s.newAxis(in, func(t solver.Tower) int32 { return -t.Y }, func(d *Disc) *float64 { return &d.Y })
	for round := 0; round < mostRounds && s.leastDistance() < full; round++ {
		apart = min(max(growth*apart, 1e-6), slack*full)
		s.pushApart(apart)
		// The lead makes a quadrant plain to see. It is less among many discs, whose leads add up.
		lead := apart / 2 / math.Sqrt(float64(len(s.Discs)))
		across.restoreOrder(lead)
		down.restoreOrder(lead)
	}
}

// leastDistance returns that between the centres of the closest two discs.
func (s *Scene) leastDistance() float64 {
	least := math.Inf(1)
	for i, a := range s.Discs {
		for _, b := range s.Discs[:i] {
			least = min(least, (a.X-b.X)*(a.X-b.X)+(a.Y-b.Y)*(a.Y-b.Y))
		}
	}
	return math.Sqrt(least)
}

// pushApart pushes each two discs that are too close, along the line between their centres.
func (s *Scene) pushApart(apart float64) {
	const share = 0.8 // of the overlap, for each of the two; more than half, since their neighbours push back
	for i := range s.Discs {
		for j := range i {
			a, b := &s.Discs[i], &s.Discs[j]
			dx, dy := a.X-b.X, a.Y-b.Y
			if dx*dx+dy*dy >= apart*apart {
				continue
			}
			sin, cos := math.Sincos(math.Atan2(dy, dx))
			push := share * (apart - math.Hypot(dx, dy))
			a.Point, b.Point = Point{a.X + push*cos, a.Y + push*sin}, Point{b.X - push*cos, b.Y - push*sin}
		}
	}
}

// An axis holds the order in which partners must stand along x, or along y.
type axis struct {
	places []*float64 // the discs' coordinates, in the order of their towers
	pairs  [][2]int   // of indices in places, the lesser first, sorted by the lesser
}

func (s *Scene) newAxis(in *solver.Instance, inField func(solver.Tower) int32, drawn func(*Disc) *float64) (a axis) {
	discs := make([]*Disc, len(s.Discs))
	for i := range discs {
		discs[i] = &s.Discs[i]
	}
	slices.SortFunc(discs, func(d, e *Disc) int { return cmp.Compare(inField(in.Towers[d.Tower]), inField(in.Towers[e.Tower])) })
	for i, d := range discs {
		a.places = append(a.places, drawn(d))
		for j := i + 1; j < len(discs); j++ {
			if in.Paired(in.Towers[d.Tower], in.Towers[discs[j].Tower]) {
				a.pairs = append(a.pairs, [2]int{i, j})
			}
		}
	}
	return a
}

// restoreOrder puts the later disc of every pair at least lead ahead of the earlier.
// That can be done by moving discs only forward, or only back. The mean of the two
// does it too, and shifts the clump to neither side.
func (a axis) restoreOrder(lead float64) {
	forward, back := make([]float64, len(a.places)), make([]float64, len(a.places))
	for i, place := range a.places {
		forward[i], back[i] = *place, *place
	}
	for _, pair := range a.pairs {
		forward[pair[1]] = max(forward[pair[1]], forward[pair[0]]+lead)
	}
	for _, pair := range slices.Backward(a.pairs) {
		back[pair[0]] = min(back[pair[0]], back[pair[1]]-lead)
	}
	for i, place := range a.places {
		*place = (forward[i] + back[i]) / 2
	}
}
