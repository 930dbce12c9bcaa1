package mistakes

import (
	"iter"
	"math/bits"

	"energygen/internal/solver"
)

// A set has bit i set for each tower i in it.
type set uint64

func only(tower int) set { return 1 << tower }

func (s set) has(tower int) bool { return s>>tower&1 == 1 }
func (s set) size() int64        { return int64(bits.OnesCount64(uint64(s))) }
func (s set) first() int         { return bits.TrailingZeros64(uint64(s)) }

// each yields the set's towers in order.
func (s set) each(yield func(int) bool) {
	for s != 0 && yield(s.first()) {
		s &= s - 1
	}
}

// A graph holds each tower's partners.
type graph [solver.ContestTowers]set

// A stance is an orientation for every tower: for each bit of the Gray code,
// the towers in which it is set.
type stance [2]set

// grayCodes are the codes of 0, 90, 180 and 270 degrees.
var grayCodes = [4]set{0b00, 0b01, 0b11, 0b10}

// with returns s with some towers turned to o.
func (s stance) with(towers set, o solver.Orientation) stance {
	code := grayCodes[o]
	return stance{s[0]&^towers | towers*(code&1), s[1]&^towers | towers*(code>>1)}
}

// A model is the problem as a program understands it. Most mistakes solve a
// wrong model exactly.
type model struct {
	towers    int
	partners  graph
	start     stance
	pairYield int64 // what a pair yields at best, and loses for each quarter turn between its towers
	p         int64
}

func (m *model) everyone() set { return only(m.towers) - 1 }

// ceiling returns the energy if no tower turned and yet every pair agreed. Any
// stance yields this, less its cost.
func (m *model) ceiling() int64 {
	var ends int64
	for _, partners := range m.partners {
		ends += partners.size()
	}
	return int64(m.towers)*m.p + ends/2*m.pairYield
}

// optimum returns the model's greatest energy, and a stance that has it.
func (m *model) optimum() (energy int64, best stance) {
	energy = m.ceiling()
	for bit := range best {
		var cost int64
		cost, best[bit] = m.minCut(m.start[bit])
		energy -= cost
	}
	return energy, best
}

// groups yields the sets of towers that pairs connect.
func (m *model) groups() iter.Seq[set] {
	return func(yield func(set) bool) {
		for rest := m.everyone(); rest != 0; {
			group := only(rest.first())
			for group&rest != 0 {
				tower := (group & rest).first()
				group |= m.partners[tower]
				rest &^= only(tower)
			}
			if !yield(group) {
				return
			}
		}
	}
}

// A field is an instance with what all the mistakes share: the offsets between
// its towers, and the right model with its optimum.
type field struct {
	model
	r       int64
	aligned []offset // between towers that share x or y
	slanted []offset // between all others
	right   int64
	best    stance
}

// An offset is how far apart towers a and b stand. dx and dy are not negative.
type offset struct {
	a, b   uint8
	dx, dy int16
}

// A rangeTest says whether an offset is in range.
type rangeTest func(dx, dy, r int64) bool

func inCircle(dx, dy, r int64) bool { return dx*dx+dy*dy <= r*r }

// newField takes an instance that is WithinContest.
func newField(in *solver.Instance) *field {
	n := len(in.Towers)
	f := &field{model: model{towers: n, pairYield: 2 * in.G, p: in.P}, r: in.R, slanted: make([]offset, 0, n*(n-1)/2)}
	for a, t := range in.Towers {
		f.start = f.start.with(only(a), t.Initial)
		for b, u := range in.Towers[:a] {
			o := offset{uint8(a), uint8(b), int16(max(t.X-u.X, u.X-t.X)), int16(max(t.Y-u.Y, u.Y-t.Y))}
			if o.dx == 0 || o.dy == 0 {
				f.aligned = append(f.aligned, o)
			} else {
				f.slanted = append(f.slanted, o)
			}
		}
	}
	f.partners = f.pairsWhere(inCircle, f.slanted)
	f.right, f.best = f.optimum()
	return f
}

// pairsWhere returns the graph of those offsets that are in range.
func (f *field) pairsWhere(inRange rangeTest, lists ...[]offset) (partners graph) {
	for _, offsets := range lists {
		for _, o := range offsets {
			if inRange(int64(o.dx), int64(o.dy), f.r) {
				partners[o.a] |= only(int(o.b))
				partners[o.b] |= only(int(o.a))
			}
		}
	}
	return partners
}

// solve returns the optimum of a model, at no cost if it is the right one.
func (f *field) solve(m model) int64 {
	if m == f.model {
		return f.right
	}
	energy, _ := m.optimum()
	return energy
}

func (f *field) withPairs(partners graph) int64 {
	m := f.model
	m.partners = partners
	return f.solve(m)
}

func (f *field) withPairYield(pairYield int64) int64 {
	m := f.model
	m.pairYield = pairYield
	return f.solve(m)
}
