package textbook

import (
	"slices"

	"energygen/internal/solver"
)

// A Network is the flow problem of one bit. The source has an arc to each tower
// whose bit starts as 1, and every other tower has an arc to the sink.
type Network struct {
	Towers        int
	Ones          Set   // the towers whose bit starts as 1
	Arcs          Graph // between towers; a pair has one each way
	TowerCapacity int64 // of an arc from the source or to the sink: P
	PairCapacity  int64 // of an arc between towers: 2G
}

// A Path is one augmenting path: from the source, through its towers, to the sink.
type Path struct {
	Towers []int
	Amount int64
}

// MinCut returns the cost of a minimum cut, and the towers on its source side.
// Of several minimum cuts, it returns the one with the fewest towers there.
func (net *Network) MinCut() (cost int64, sourceSide Set) { return net.maxFlow(nil) }

// maxFlow sends flow along shortest paths, from one tower after another, until
// no path is left. If paths is not nil, each path is appended to it.
func (net *Network) maxFlow(paths *[]Path) (value int64, sourceSide Set) {
	r := residual{Network: net, open: net.Arcs, sinks: All(net.Towers) &^ net.Ones}
	for tower := range net.Towers {
		r.spare[tower] = int32(net.TowerCapacity)
	}
	for from := range net.Ones.Each {
		for r.spare[from] > 0 && !sourceSide.Has(from) {
			to, seen := r.search(from, sourceSide)
			if to < 0 {
				sourceSide = seen // no later path can get out of these towers either
				break
			}
			amount := int64(r.send(from, to))
			value += amount
			if paths != nil {
				*paths = append(*paths, Path{r.path(from, to), amount})
			}
		}
	}
	return value, sourceSide
}

// A residual is a network with what its arcs can still carry.
type residual struct {
	*Network
	open    Graph                                             // the arcs that can carry more
	carried [solver.ContestTowers][solver.ContestTowers]int32 // by each arc; its reverse has the negative
	spare   [solver.ContestTowers]int32                       // what a tower can still take from the source, or give to the sink
	sinks   Set                                               // the towers that can still give to the sink
	parent  [solver.ContestTowers]uint8                       // on the latest path
}

// left returns how much more can go from one tower to another. That includes
// undoing what now goes the other way.
func (r *residual) left(tail, head int) int32 {
	if r.Arcs[tail].Has(head) {
		return int32(r.PairCapacity) - r.carried[tail][head]
	}
	return -r.carried[tail][head]
}

// search returns the nearest tower that can still give to the sink, by a path
// that avoids the towers already seen. If there is none, it returns -1 and adds
// all that it reached to those seen.
func (r *residual) search(from int, seen Set) (int, Set) {
	seen |= Only(from)
	for level := Only(from); level != 0; {
		var next Set
		for tower := range level.Each {
			fresh := r.open[tower] &^ seen
			if sinks := fresh & r.sinks; sinks != 0 {
				r.parent[sinks.First()] = uint8(tower)
				return sinks.First(), seen
			}
			for partner := range fresh.Each {
				r.parent[partner] = uint8(tower)
			}
			seen, next = seen|fresh, next|fresh
		}
		level = next
	}
	return -1, seen
}

// send fills the path that search found, and returns how much that took.
func (r *residual) send(from, to int) int32 {
	amount := min(r.spare[from], r.spare[to])
	for head := to; head != from; head = int(r.parent[head]) {
		amount = min(amount, r.left(int(r.parent[head]), head))
	}
	for head := to; head != from; head = int(r.parent[head]) {
		tail := int(r.parent[head])
		r.carried[tail][head] += amount
		r.carried[head][tail] -= amount
		r.open[head] |= Only(tail)
		if r.left(tail, head) == 0 {
			r.open[tail] &^= Only(head)
		}
	}
	r.spare[from] -= amount
	if r.spare[to] -= amount; r.spare[to] == 0 {
		r.sinks &^= Only(to)
	}
	return amount
}

// path lists the towers of the path that search found.
func (r *residual) path(from, to int) []int {
	towers := []int{to}
	for tower := to; tower != from; {
		tower = int(r.parent[tower])
		towers = append(towers, tower)
	}
	slices.Reverse(towers)
	return towers
}
