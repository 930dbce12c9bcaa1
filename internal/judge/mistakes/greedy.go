package mistakes

import (
	"slices"

	"energygen/internal/solver/textbook"
)

// This file has the flow without reverse arcs. What such a flow finds depends on
// which paths it happens to take first, so it is tried with each usual search.

// A pathSearch is one way to look for an augmenting path.
//
// Dinic's algorithm needs no entry. Without reverse arcs it takes the same paths
// as a breadth-first search that meets the neighbours in the same order.
type pathSearch struct {
	byDepth    bool // and not by breadth
	sinkLast   bool // a search by depth goes to the sink only when no tower leads on
	descending bool // neighbours are tried from the highest number down
	scaling    bool // wide paths are taken before narrow ones
}

var pathSearches = func() (all []pathSearch) {
	for _, s := range []pathSearch{{}, {byDepth: true}, {byDepth: true, sinkLast: true}} {
		for _, s.descending = range []bool{false, true} {
			for _, s.scaling = range []bool{false, true} {
				all = append(all, s)
			}
		}
	}
	return all
}()

// breadthVariants is how many of the answers of withoutReverseArcs come from a
// search by breadth. They come first.
const breadthVariants = 16

// withoutReverseArcs returns the answers of every pathSearch, with either source.
func (f *field) withoutReverseArcs() (answers []int64) {
	for _, search := range pathSearches {
		if !f.skim || !search.byDepth {
			answers = append(answers, f.withEitherSource(search.flow)...)
		}
	}
	return answers
}

// A greedyFlow never takes back what it has sent.
type greedyFlow struct {
	pathSearch
	*textbook.Network
	used  [textbook.MaxTowers][textbook.MaxTowers]int16 // of each arc's capacity
	spare [textbook.MaxTowers]int16                     // what a tower can still take from the source, or give to the sink

	// With scaling, a search ignores the arcs that have less than least left.
	least     int16
	open      textbook.Graph // the arcs between towers that have that much
	terminals textbook.Set   // the towers whose spare is that much

	seen   textbook.Set
	parent [textbook.MaxTowers]int8 // on the latest path; -1 is the source
}

// flow returns how much the search sends before it is stuck. It cannot send more than most.
func (s pathSearch) flow(net *textbook.Network, most int64) (sent int64) {
	g := greedyFlow{pathSearch: s, Network: net, least: 1, open: net.Arcs, terminals: textbook.All(net.Towers)}
	for tower := range net.Towers {
		g.spare[tower] = int16(net.TowerCapacity)
	}
	for s.scaling && int64(2*g.least) <= min(net.TowerCapacity, net.PairCapacity) {
		g.least *= 2
	}
	for sent < most {
		if last := g.findPath(); last >= 0 {
			sent += int64(g.send(last))
		} else if g.least > 1 {
			g.halveLeast()
		} else {
			break
		}
	}
	return sent
}

func (g *greedyFlow) left(tail, head int) int16 { return int16(g.PairCapacity) - g.used[tail][head] }

// halveLeast starts the next round of scaling, which opens narrower arcs.
func (g *greedyFlow) halveLeast() {
	g.least /= 2
	for tower := range g.Towers {
		if g.spare[tower] >= g.least {
			g.terminals |= textbook.Only(tower)
		}
		for head := range (g.Arcs[tower] &^ g.open[tower]).Each {
			if g.left(tower, head) >= g.least {
				g.open[tower] |= textbook.Only(head)
			}
		}
	}
}

// next returns the tower of a set that the search tries first.
func (s pathSearch) next(towers textbook.Set) int {
	if s.descending {
		return towers.Last()
	}
	return towers.First()
}

// findPath returns the last tower of a path from the source to the sink, or -1.
func (g *greedyFlow) findPath() int {
	g.seen = 0
	if g.byDepth {
		return g.goDeeper(-1, g.terminals&g.Ones)
	}
	return g.goWider()
}

// goDeeper searches by depth from a node, whose arcs lead to heads.
func (g *greedyFlow) goDeeper(node int, heads textbook.Set) int {
	for heads&^g.seen != 0 {
		tower := g.next(heads &^ g.seen)
		g.seen |= textbook.Only(tower)
		g.parent[tower] = int8(node)
		reachesSink := (g.terminals &^ g.Ones).Has(tower)
		if reachesSink && !g.sinkLast {
			return tower
		}
		if last := g.goDeeper(tower, g.open[tower]); last >= 0 {
			return last
		}
		if reachesSink {
			return tower
		}
	}
	return -1
}

// goWider searches by breadth from the source. It looks for the sink as a tower
// joins the queue, which finds the same path as looking when the tower leaves it.
func (g *greedyFlow) goWider() int {
	queue := make([]int8, 0, textbook.MaxTowers)
	for node, heads := int8(-1), g.terminals&g.Ones; ; heads = g.open[node] {
		for heads&^g.seen != 0 {
			tower := g.next(heads &^ g.seen)
			g.seen |= textbook.Only(tower)
			g.parent[tower] = node
			if ends := g.open[tower] & g.terminals &^ g.Ones; ends != 0 {
				g.parent[g.next(ends)] = int8(tower)
				return g.next(ends)
			}
			queue = append(queue, int8(tower))
		}
		if len(queue) == 0 {
			return -1
		}
		node, queue = queue[0], queue[1:]
	}
}

// send fills the path that ends at a tower, and returns how much that took.
func (g *greedyFlow) send(last int) int16 {
	first, amount := last, g.spare[last]
	for ; g.parent[first] >= 0; first = int(g.parent[first]) {
		amount = min(amount, g.left(int(g.parent[first]), first))
	}
	amount = min(amount, g.spare[first])
	for head := last; head != first; head = int(g.parent[head]) {
		tail := int(g.parent[head])
		// A right flow would also give this amount to the arc from head to tail.
		if g.used[tail][head] += amount; g.left(tail, head) < g.least {
			g.open[tail] &^= textbook.Only(head)
		}
	}
	for _, end := range []int{first, last} {
		if g.spare[end] -= amount; g.spare[end] < g.least {
			g.terminals &^= textbook.Only(end)
		}
	}
	return amount
}

// blockingTests are tests in which a flow's first path blocks a later one.
//
// Each has two halves. One half has flow to spare, and the other lacks it. They
// meet in a single edge, which a maximum flow fills toward the half that lacks.
// But that edge's tower in the lacking half is fed by the source, and its other
// tower drains to the sink. A search that begins with these two sends flow along
// the edge the wrong way, and must later take it back.
var blockingTests = func() (tests []Test) {
	// A search begins with the lowest or the highest numbers, so the two towers
	// of the middle edge are put in each of those places.
	a, b := rows{{1, 1, 0}}, rows{{2, 2, 180}}
	others := rows{{0, 0, 180}, {0, 2, 180}, {3, 1, 0}, {3, 3, 0}}
	for _, order := range [][]rows{{a, b, others}, {others, a, b}, {a, others, b}, {b, others, a}} {
		tests = append(tests, test(2, 1, 2, slices.Concat(order...)))
	}
	// Here the middle edge is the only shortest path through either of its towers,
	// so a search for shortest paths takes it in any order of the towers.
	return append(tests, test(2, 1, 2, rows{
		{2, 2, 0}, {3, 3, 180},
		{1, 1, 0}, {1, 3, 0}, {0, 0, 180}, {2, 0, 180}, {0, 2, 180}, {0, 4, 180},
		{4, 4, 180}, {4, 2, 180}, {5, 5, 0}, {3, 5, 0}, {5, 3, 0}, {5, 1, 0},
	}))
}()
