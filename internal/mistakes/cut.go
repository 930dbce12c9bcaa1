package mistakes

import "energygen/internal/solver"

// A network is the flow problem of one bit, with room for a contest's towers.
// The solver's own is built for millions, and takes longer to set up than this
// one takes to solve.
type network struct {
	open    graph                                             // the arcs that can carry more
	carried [solver.ContestTowers][solver.ContestTowers]int16 // by each arc; its reverse has the negative
	spare   [solver.ContestTowers]int16                       // what a tower can still take from the source, or give to the sink
	sinks   set                                               // the towers that can still give to the sink
	parent  [solver.ContestTowers]uint8                       // on the latest path
}

// minCut returns the least cost of one bit, which is set in the towers of start,
// and the towers in which it is then set. It sends flow along shortest paths,
// from one tower after another.
func (m *model) minCut(start set) (cost int64, sourceSide set) {
	net := network{open: m.partners, sinks: m.everyone() &^ start}
	for tower := range m.towers {
		net.spare[tower] = int16(m.p)
	}
	for from := range start.each {
		for net.spare[from] > 0 && !sourceSide.has(from) {
			to, seen := net.search(from, sourceSide)
			if to < 0 {
				sourceSide = seen // no later path can get out of these towers either
				break
			}
			cost += int64(net.send(from, to, int16(m.pairYield)))
		}
	}
	return cost, sourceSide
}

// search returns the sink nearest to a tower, by a path that avoids the towers
// already seen. If there is none, it returns -1 and adds all that it reached.
func (net *network) search(from int, seen set) (int, set) {
	seen |= only(from)
	for level := only(from); level != 0; {
		var next set
		for tower := range level.each {
			fresh := net.open[tower] &^ seen
			if sinks := fresh & net.sinks; sinks != 0 {
				net.parent[sinks.first()] = uint8(tower)
				return sinks.first(), seen
			}
			for partner := range fresh.each {
				net.parent[partner] = uint8(tower)
			}
			seen, next = seen|fresh, next|fresh
		}
		level = next
	}
	return -1, seen
}

// send fills the path that search found, and returns how much that took.
func (net *network) send(from, to int, capacity int16) int16 {
	amount := min(net.spare[from], net.spare[to])
	for head := to; head != from; head = int(net.parent[head]) {
		amount = min(amount, capacity-net.carried[net.parent[head]][head])
	}
	for head := to; head != from; head = int(net.parent[head]) {
		tail := int(net.parent[head])
		net.carried[tail][head] += amount
		net.carried[head][tail] -= amount
		net.open[head] |= only(tail)
		if net.carried[tail][head] == capacity {
			net.open[tail] &^= only(head)
		}
	}
	net.spare[from] -= amount
	if net.spare[to] -= amount; net.spare[to] == 0 {
		net.sinks &^= only(to)
	}
	return amount
}
