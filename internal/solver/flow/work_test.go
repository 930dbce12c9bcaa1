package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// lists are adjacency lists that are being built.
type lists [][]int32

func (l lists) join(v, w int) { l[v], l[w] = append(l[v], int32(w)), append(l[w], int32(v)) }

func (l lists) edges() Edges {
	e := Edges{First: []int32{0}}
	for v, list := range l {
		slices.Sort(list)
		l[v] = slices.Compact(list)
		earlier, _ := slices.BinarySearch(l[v], int32(v))
		e.Later = append(e.Later, l[v][earlier:]...)
		e.First = append(e.First, int32(len(e.Later)))
	}
	return e
}

func (l lists) graph(t *testing.T) *Graph {
	t.Helper()
	g, err := NewGraph(t.Context(), 2, l.edges())
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// grid joins each node to the four beside it.
func grid(width, height int) lists {
	l := make(lists, width*height)
	for v := range l {
		if v%width > 0 {
			l.join(v, v-1)
		}
		if v >= width {
			l.join(v, v-width)
		}
	}
	return l
}

// supplied returns the problem in which node v has supply(v).
func supplied(t *testing.T, l lists, edgeCost int64, supply func(v int) int64) Problem {
	p := Problem{Graph: l.graph(t), Start: slices.Repeat([]Side{Sink}, len(l)), EdgeCost: edgeCost}
	for v := range l {
		p.Pull = append(p.Pull, supply(v))
	}
	return p
}

// scrambled gives each node of a square a supply of one size and a random sign.
func scrambled(t *testing.T, side int, size int64) Problem {
	rng := rand.New(rand.NewPCG(1, 3))
	l := make(lists, side*side) // a lattice that stands at 45 degrees, as those of towers do
	for v := side; v < len(l); v++ {
		l.join(v, v-side)
		if x := v%side + v/side%2*2 - 1; 0 <= x && x < side {
			l.join(v, v-side-v%side+x)
		}
	}
	return supplied(t, l, 20, func(int) int64 { return size * (2*rng.Int64N(2) - 1) })
}

// comb is a path with teeth a gap apart. The last tooth holds a large surplus,
// and the others small deficits. The teeth come after the path, so drift leaves
// all that where it is. It cancels only two twins, which hold some multiple of
// as much, and so decide which method comes next.
func comb(t *testing.T, teeth, gap int, multiple int64) Problem {
	length := teeth * gap
	l := append(grid(length, 1), make(lists, teeth+2)...)
	for i := range teeth {
		l.join((teeth-1-i)*gap, length+i)
	}
	l.join(len(l)-2, len(l)-1)
	large := int64(teeth) - 1
	supply := slices.Concat(make([]int64, length), slices.Repeat([]int64{-1}, teeth-1), []int64{large, multiple * large, -multiple * large})
	return supplied(t, l, 1<<30, func(v int) int64 { return supply[v] })
}

// mirrored swaps the surpluses and deficits of p.
func mirrored(p Problem) Problem {
	for v := range p.Pull {
		p.Pull[v] *= -1
	}
	return p
}

// Each case is a cliff that one rule avoids. The limit is on the work for each
// node and arc, and lies between what is done with the rule and without it.
func TestRulesThatSaveWork(t *testing.T) {
	for _, c := range []struct {
		rule    string
		problem Problem
		most    int64
	}{
		{"search trees take small domains", scrambled(t, 100, 40), 2},
		{"pseudoflow takes large domains", scrambled(t, 400, 14), 23},
		{"waves take wide edges", scrambled(t, 300, 2), 8},
		{"search trees give up past their allowance", comb(t, 1000, 1, 0), 45},
		{"search trees give up on a long branch", comb(t, 60_000, 1, 0), 12},
		{"pseudoflow gives up on long paths", mirrored(comb(t, 5000, 1, 10)), 40},
		{"waves swap surplus and deficit", comb(t, 200, 100, 1000), 20},
	} {
		cut, err := MinCut(t.Context(), c.problem)
		if cost, _ := price(c.problem, cut.Sides); err != nil || cost != cut.Bound {
			t.Fatalf("%s: the cut costs %d, the flow is %d, error %v", c.rule, cost, cut.Bound, err)
		}
		g := c.problem.Graph
		work := cut.work / int64(g.size(0, g.Nodes()))
		t.Logf("%s: %d", c.rule, work)
		if work > c.most {
			t.Errorf("%s: the work is %d, want at most %d", c.rule, work, c.most)
		}
	}
}

// A root with very many arcs must not read them all for each that it fills.
func TestPseudoflowResumesAtTheLastArc(t *testing.T) {
	const leaves = 2000
	star := make(lists, leaves+1)
	for v := range leaves {
		star.join(v, leaves)
	}
	net := newNetwork[int8](supplied(t, star, 1, func(v int) int64 { return int64(oneIf(v == leaves)*(leaves+2) - 2) }))
	if err := newPseudoflow(net).run(t.Context()); err != nil || net.surplus[leaves] != 0 || net.work > 10*leaves {
		t.Errorf("%d left after %d work, error %v", net.surplus[leaves], net.work, err)
	}
}

// Where most surplus is trapped, it is the deficits that should move.
func TestPseudoflowMovesTheSmallerSide(t *testing.T) {
	for _, sign := range []int64{1, -1} {
		net := newNetwork[int8](supplied(t, grid(100, 100), 20, func(v int) int64 { return sign * int64(1-2*oneIf(v == 5050)) }))
		if err := newPseudoflow(net).run(t.Context()); err != nil || net.work > 100 {
			t.Errorf("sign %d: %d work to cancel one unit, error %v", sign, net.work, err)
		}
	}
}

func TestWovenComponentsAreUntangled(t *testing.T) {
	const n = 200_000
	for step, wantMoved := range map[int]bool{1: false, 2: true, 3: true, n / 2: false} {
		l := make(lists, n) // step paths, which take turns
		for v := step; v < n; v++ {
			l.join(v, v-step)
		}
		g, number, err := NewUntangledGraph(t.Context(), 2, l.edges())
		if err != nil || (number != nil) != wantMoved {
			t.Fatalf("step %d: renumbered is %v, error %v", step, number != nil, err)
		}
		for v, u := range number {
			var want []int32
			for _, w := range l[v] {
				want = append(want, number[w])
			}
			if !slices.Equal(g.Neighbours(u), want) || want[0] < u-1 || want[len(want)-1] > u+1 {
				t.Fatalf("step %d: node %d has neighbours %v, want %v, next to it", step, u, g.Neighbours(u), want)
			}
			for arc := g.first[u]; arc < g.first[u+1]; arc++ {
				if g.head[g.reverse[arc]] != u || g.reverse[g.reverse[arc]] != arc {
					t.Fatalf("step %d: arc %d has the wrong reverse", step, arc)
				}
			}
		}
	}
}
