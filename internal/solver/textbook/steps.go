package textbook

import (
	"slices"

	"energygen/internal/solver"
)

// The source and the sink, where a node may be one of them or a tower.
const (
	Source = MaxTowers + iota
	Sink
	nodes
)

// An Arc leads from one node to another.
type Arc struct{ From, To int }

// Reverse returns the arc that leads the other way.
func (a Arc) Reverse() Arc { return Arc{a.To, a.From} }

// AllArcs lists the network's arcs: those from the source, those between towers,
// and those to the sink.
func (net *Network) AllArcs() (arcs []Arc) {
	for tower := range net.Ones.Each {
		arcs = append(arcs, Arc{Source, tower})
	}
	for tower := range net.Towers {
		for partner := range net.Arcs[tower].Each {
			arcs = append(arcs, Arc{tower, partner})
		}
	}
	for tower := range (All(net.Towers) &^ net.Ones).Each {
		arcs = append(arcs, Arc{tower, Sink})
	}
	return arcs
}

// IsTerminal reports whether an arc leads from the source or to the sink.
func (a Arc) IsTerminal() bool { return a.From == Source || a.To == Sink }

// Capacity returns that of one of the network's arcs.
func (net *Network) Capacity(a Arc) int64 {
	if a.IsTerminal() {
		return net.TowerCapacity
	}
	return net.PairCapacity
}

// OnSourceSide reports whether a node is on the source's side of the cut.
func (c *Cut) OnSourceSide(node int) bool { return node == Source || c.SourceSide.Has(node) }

// Severs reports whether an arc is in the cut: it leads from the source's side to the sink's.
func (c *Cut) Severs(a Arc) bool { return c.OnSourceSide(a.From) && !c.OnSourceSide(a.To) }

// Changed returns the towers whose bit the cut changes.
func (c *Cut) Changed() Set { return c.Ones ^ c.SourceSide }

// Differing returns the number of pairs whose towers end with different bits.
func (c *Cut) Differing() (pairs int64) {
	for tower := range c.SourceSide.Each {
		pairs += (c.Arcs[tower] &^ c.SourceSide).Size()
	}
	return pairs
}

// Follow sets the cuts to those of an optimum that the solver found. Where several
// cuts cost the same, the solver may have chosen another than Solve does. The paths
// can stay, since a maximum flow fills every minimum cut.
func (w *Working) Follow(optimum []solver.Outcome) {
	var best Stance
	for tower, outcome := range optimum {
		best = best.With(Only(tower), outcome.Optimal)
	}
	w.Cuts[0].SourceSide, w.Cuts[1].SourceSide = best[0], best[1]
}

// Final returns a tower's orientation in the optimum that the two cuts give.
func (w *Working) Final(tower int) solver.Orientation {
	bits := [2]uint8{uint8(w.Cuts[0].SourceSide >> tower & 1), uint8(w.Cuts[1].SourceSide >> tower & 1)}
	return solver.Orientation(slices.Index(grayCodes[:], bits))
}

// Arcs lists a path's arcs, from the source to the sink.
func (p Path) Arcs() (arcs []Arc) {
	from := Source
	for _, tower := range p.Towers {
		arcs, from = append(arcs, Arc{from, tower}), tower
	}
	return append(arcs, Arc{from, Sink})
}

// A Flow says how much each arc carries.
type Flow struct {
	Value   int64               // how much goes from the source to the sink
	carried [nodes][nodes]int32 // by each arc; its reverse has the negative
}

// On returns how much an arc carries. Of a pair's two arcs, at most one carries anything.
func (f *Flow) On(a Arc) int64 { return int64(max(0, f.carried[a.From][a.To])) }

// FlowAfter returns the flow that the first so many paths make.
func (c *Cut) FlowAfter(paths int) *Flow {
	f := new(Flow)
	for _, path := range c.Paths[:paths] {
		f.Value += path.Amount
		for _, a := range path.Arcs() {
			f.carried[a.From][a.To] += int32(path.Amount)
			f.carried[a.To][a.From] -= int32(path.Amount)
		}
	}
	return f
}

// An Undoing is the use of a reverse arc: a path goes along Arc, and so takes
// back an Amount that earlier paths sent the other way.
type Undoing struct {
	Arc
	Amount int64
}

// Undoings returns where the path with this index uses a reverse arc.
func (c *Cut) Undoings(path int) (undoings []Undoing) {
	before := c.FlowAfter(path)
	for _, a := range c.Paths[path].Arcs() {
		if sent := before.On(a.Reverse()); sent > 0 {
			undoings = append(undoings, Undoing{a, min(sent, c.Paths[path].Amount)})
		}
	}
	return undoings
}
