package mistakes

import (
	"iter"

	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
)

// A model is the problem as a program understands it. Most mistakes solve a
// wrong model exactly.
type model struct {
	towers    int
	partners  textbook.Graph
	start     textbook.Stance
	pairYield int64 // what a pair yields at best, and loses for each quarter turn between its towers
	p         int64
}

func (m *model) everyone() textbook.Set { return textbook.All(m.towers) }

// ceiling returns the energy if no tower turned and yet every pair agreed. Any
// stance yields this, less its cost.
func (m *model) ceiling() int64 { return int64(m.towers)*m.p + m.partners.Edges()*m.pairYield }

// network returns the flow problem of the first bit (0) or the second (1).
func (m *model) network(bit int) textbook.Network {
	return textbook.Network{Towers: m.towers, Ones: m.start[bit], Arcs: m.partners, TowerCapacity: m.p, PairCapacity: m.pairYield}
}

// minCuts returns the least cost of each bit, and a stance that has both.
func (m *model) minCuts() (costs [2]int64, best textbook.Stance) {
	for bit := range best {
		network := m.network(bit)
		costs[bit], best[bit] = network.MinCut()
	}
	return costs, best
}

// groups yields the sets of towers that pairs connect.
func (m *model) groups() iter.Seq[textbook.Set] {
	return func(yield func(textbook.Set) bool) {
		for rest := m.everyone(); rest != 0; {
			group := textbook.Only(rest.First())
			for group&rest != 0 {
				tower := (group & rest).First()
				group |= m.partners[tower]
				rest &^= textbook.Only(tower)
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
	costs   [2]int64 // of the two minimum cuts
	best    textbook.Stance
	skim    bool // see Skim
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
		f.start = f.start.With(textbook.Only(a), t.Initial)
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
	f.costs, f.best = f.minCuts()
	f.right = f.ceiling() - f.costs[0] - f.costs[1]
	return f
}

// pairsWhere returns the graph of those offsets that are in range.
func (f *field) pairsWhere(inRange rangeTest, lists ...[]offset) (partners textbook.Graph) {
	for _, offsets := range lists {
		for _, o := range offsets {
			if inRange(int64(o.dx), int64(o.dy), f.r) {
				partners.Join(int(o.a), int(o.b))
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
	costs, _ := m.minCuts()
	return m.ceiling() - costs[0] - costs[1]
}

func (f *field) withPairs(partners textbook.Graph) int64 {
	m := f.model
	m.partners = partners
	return f.solve(m)
}

func (f *field) withPairYield(pairYield int64) int64 {
	m := f.model
	m.pairYield = pairYield
	return f.solve(m)
}
