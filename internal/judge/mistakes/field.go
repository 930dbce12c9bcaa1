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
	paired  []offset // between the towers of a pair
	beyond  []offset // between other towers, up to 2R in x and in y: no mistake reaches farther
	right   int64
	costs   [2]int64 // of the two minimum cuts
	best    textbook.Stance
	skim    bool // see Skim

	byCapacity map[int64]int64 // the answers of withPairCapacity, which several mistakes share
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
	f := &field{model: model{towers: len(in.Towers), pairYield: 2 * in.G, p: in.P}, r: in.R, byCapacity: map[int64]int64{}}
	for a, t := range in.Towers {
		f.start = f.start.With(textbook.Only(a), t.Initial)
		for b, u := range in.Towers[:a] {
			dx, dy := int64(max(t.X-u.X, u.X-t.X)), int64(max(t.Y-u.Y, u.Y-t.Y))
			switch o := (offset{uint8(a), uint8(b), int16(dx), int16(dy)}); {
			case dx == 0 || dy == 0:
				f.aligned = append(f.aligned, o)
			case inCircle(dx, dy, f.r):
				f.paired = append(f.paired, o)
				f.partners.Join(a, b)
			case max(dx, dy) <= 2*f.r:
				f.beyond = append(f.beyond, o)
			}
		}
	}
	f.costs, f.best = f.minCuts()
	f.right = f.ceiling() - f.costs[0] - f.costs[1]
	return f
}

// solve returns the optimum of a model, at no cost if it is the right one.
func (f *field) solve(m model) int64 {
	if m == f.model {
		return f.right
	}
	costs, _ := m.minCuts()
	return m.ceiling() - costs[0] - costs[1]
}

// withPairs returns the optimum if the pairs were those kept, and those offsets that are in range.
func (f *field) withPairs(kept textbook.Graph, offsets []offset, inRange rangeTest) int64 {
	m := f.model
	m.partners = kept
	for _, o := range offsets {
		if inRange(int64(o.dx), int64(o.dy), f.r) {
			m.partners.Join(int(o.a), int(o.b))
		}
	}
	return f.solve(m)
}

// withPairYield returns the optimum if both a pair's edge and the total had another yield than 2G.
func (f *field) withPairYield(pairYield int64) int64 {
	return f.withPairCapacity(pairYield) + f.partners.Edges()*(pairYield-f.pairYield)
}
