package solver_test

import (
	"math"

	"energygen/internal/solver"
)

// This file works out answers in the plainest ways, and uses none of the
// solver's code to do so.

// table is the statement's: upper right, lower right, lower left, upper left.
var table = [4]string{"ABCD", "DABC", "CDAB", "BCDA"}

func isPair(in *solver.Instance, i, j int) bool {
	dx, dy := int64(in.Towers[i].X)-int64(in.Towers[j].X), int64(in.Towers[i].Y)-int64(in.Towers[j].Y)
	return dx != 0 && dy != 0 && dx*dx+dy*dy <= in.R*in.R
}

func sent(from, to solver.Tower, o solver.Orientation) string {
	quadrant := 3
	switch {
	case to.X > from.X && to.Y > from.Y:
		quadrant = 0
	case to.X > from.X:
		quadrant = 1
	case to.Y < from.Y:
		quadrant = 2
	}
	return table[o][quadrant : quadrant+1]
}

func quarterTurns(from, to solver.Orientation) int64 {
	clockwise := (int64(to) - int64(from) + 4) % 4
	return min(clockwise, 4-clockwise)
}

// yield returns one tower's passive and interaction energy.
func yield(in *solver.Instance, chosen []solver.Orientation, i int) (passive, interaction int64) {
	for j, other := range in.Towers {
		if !isPair(in, i, j) {
			continue
		}
		switch sent(in.Towers[i], other, chosen[i]) + sent(other, in.Towers[i], chosen[j]) {
		case "AC", "CA", "BD", "DB":
			interaction += in.G
		case "AA", "BB", "CC", "DD":
			interaction -= in.G
		}
	}
	return []int64{in.P, 0, -in.P}[quarterTurns(in.Towers[i].Initial, chosen[i])], interaction
}

func energy(in *solver.Instance, chosen []solver.Orientation) (total int64) {
	for i := range in.Towers {
		passive, interaction := yield(in, chosen, i)
		total += passive + interaction
	}
	return total
}

// bruteForce tries all 4^N choices. It returns the greatest energy, the fewest
// quarter turns that reach it, and each tower's orientations in any optimum.
func bruteForce(in *solver.Instance) (best, fewest int64, optimal []solver.OrientationSet) {
	n := len(in.Towers)
	best, chosen := math.MinInt64, make([]solver.Orientation, n)
	for code := range 1 << (2 * n) {
		var turns int64
		for i := range chosen {
			chosen[i] = solver.Orientation(code >> (2 * i) & 3)
			turns += quarterTurns(in.Towers[i].Initial, chosen[i])
		}
		e := energy(in, chosen)
		if e > best {
			best, fewest, optimal = e, turns, make([]solver.OrientationSet, n)
		}
		if e == best {
			fewest = min(fewest, turns)
			for i, o := range chosen {
				optimal[i] |= 1 << o
			}
		}
	}
	return best, fewest, optimal
}

// plainSolve returns the greatest energy, the fewest quarter turns and the
// pairs, by two textbook maximum flows. Every cost is multiplied by more than
// there are towers, and a turn then costs 1 more: that breaks ties by turns.
func plainSolve(in *solver.Instance) (best, fewest, pairs int64) {
	n := len(in.Towers)
	scale := int64(n + 1)
	best = int64(n) * in.P
	for _, isSet := range [][4]bool{{false, true, true, false}, {false, false, true, true}} {
		net := dinic{arcs: make([][]int, n+2)}
		source, sink := n, n+1
		pairs = 0
		for i, t := range in.Towers {
			if isSet[t.Initial] {
				net.add(source, i, scale*in.P+1)
			} else {
				net.add(i, sink, scale*in.P+1)
			}
			for j := range i {
				if isPair(in, i, j) {
					net.add(i, j, scale*2*in.G)
					pairs++
				}
			}
		}
		cut := net.maxFlow(source, sink)
		best, fewest = best-cut/scale, fewest+cut%scale
	}
	return best + 2*in.G*pairs, fewest, pairs
}

// dinic is an undirected network. Arc a's opposite is a^1.
type dinic struct {
	arcs        [][]int
	head        []int
	room        []int64
	level, next []int
}

func (d *dinic) add(u, v int, capacity int64) {
	d.arcs[u], d.arcs[v] = append(d.arcs[u], len(d.head)), append(d.arcs[v], len(d.head)+1)
	d.head, d.room = append(d.head, v, u), append(d.room, capacity, capacity)
}

func (d *dinic) maxFlow(source, sink int) (total int64) {
	for {
		d.level, d.next = make([]int, len(d.arcs)), make([]int, len(d.arcs))
		d.level[source] = 1
		for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
			for _, a := range d.arcs[queue[0]] {
				if v := d.head[a]; d.room[a] > 0 && d.level[v] == 0 {
					d.level[v], queue = d.level[queue[0]]+1, append(queue, v)
				}
			}
		}
		if d.level[sink] == 0 {
			return total
		}
		for sent := int64(1); sent > 0; total += sent {
			sent = d.send(source, sink, math.MaxInt64)
		}
	}
}

func (d *dinic) send(u, sink int, most int64) int64 {
	if u == sink {
		return most
	}
	for ; d.next[u] < len(d.arcs[u]); d.next[u]++ {
		if a := d.arcs[u][d.next[u]]; d.room[a] > 0 && d.level[d.head[a]] == d.level[u]+1 {
			if sent := d.send(d.head[a], sink, min(most, d.room[a])); sent > 0 {
				d.room[a], d.room[a^1] = d.room[a]-sent, d.room[a^1]+sent
				return sent
			}
		}
	}
	return 0
}
