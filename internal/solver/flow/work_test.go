package flow

import (
	"errors"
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

// A puzzle is a network whose nodes may each have a supply of their own.
type puzzle struct {
	lists
	capacity int64
	supply   []int64
}

func supplied(l lists, capacity int64, supply func(v int) int64) puzzle {
	p := puzzle{lists: l, capacity: capacity}
	for v := range l {
		p.supply = append(p.supply, supply(v))
	}
	return p
}

func network[F Amount](g *Graph, p puzzle) *Network[F] {
	return &Network[F]{Graph: *g, Capacity: F(p.capacity), Flow: make([]F, len(g.head)), Excess: slices.Clone(p.supply)}
}

// scrambled gives each node of a square a supply of one size and a random sign.
func scrambled(side int, size int64) puzzle {
	rng := rand.New(rand.NewPCG(1, 3))
	l := make(lists, side*side) // a lattice that stands at 45 degrees, as those of towers do
	for v := side; v < len(l); v++ {
		l.join(v, v-side)
		if x := v%side + v/side%2*2 - 1; 0 <= x && x < side {
			l.join(v, v-side-v%side+x)
		}
	}
	return supplied(l, 20, func(int) int64 { return size * (2*rng.Int64N(2) - 1) })
}

// comb is a path with teeth a gap apart. The last tooth holds a large excess,
// and the others small deficits. The teeth come after the path, so the greedy pass
// leaves all that where it is. It cancels only two twins, which hold some multiple
// of as much, and so decide which method comes next.
func comb(teeth, gap int, multiple int64) puzzle {
	length := teeth * gap
	l := append(grid(length, 1), make(lists, teeth+2)...)
	for i := range teeth {
		l.join((teeth-1-i)*gap, length+i)
	}
	l.join(len(l)-2, len(l)-1)
	large := int64(teeth) - 1
	supply := slices.Concat(make([]int64, length), slices.Repeat([]int64{-1}, teeth-1), []int64{large, multiple * large, -multiple * large})
	return puzzle{l, 1 << 30, supply}
}

// mirrored swaps the excesses and deficits of p.
func mirrored(p puzzle) puzzle {
	return supplied(p.lists, p.capacity, func(v int) int64 { return -p.supply[v] })
}

// isMaximum reports whether sides shows that no excess can reach a deficit.
func isMaximum[F Amount](net *Network[F], sides []Side) bool {
	for v := range net.Nodes() {
		if net.sign(v).Or(sides[v]) != sides[v] {
			return false
		}
		heads, flows := net.ArcsOf(v)
		for i, w := range heads {
			if sides[v] > sides[w] && flows[i] != net.Capacity {
				return false
			}
		}
	}
	return true
}

// Each case is a cliff that one rule avoids. The limit is on the work for each
// node and arc, and lies between what is done with the rule and without it.
func TestRulesThatSaveWork(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for _, c := range []struct {
		rule   string
		puzzle puzzle
		most   int64
	}{
		{"Boykov-Kolmogorov takes small domains", scrambled(100, 40), 2},
		{"pseudoflow takes large domains", scrambled(400, 15), 23},
		{"push-relabel takes wide edges", scrambled(170, 2), 8},
		{"a broad graph gets a warm start", scrambled(400, 5), 4},
		{"Boykov-Kolmogorov gives up past its allowance", comb(1000, 1, 0), 45},
		{"Boykov-Kolmogorov gives up on a long branch", comb(60_000, 1, 0), 12},
		{"pseudoflow gives up on long paths", mirrored(comb(5000, 1, 10)), 40},
		{"excess and deficit take turns", comb(200, 100, 1000), 20},
	} {
		net := network[int32](c.puzzle.graph(t), c.puzzle)
		if sides, err := net.maxFlow(t.Context(), 1); err != nil || !isMaximum(net, sides) {
			t.Fatalf("%s: the flow is not maximum, error %v", c.rule, err)
		}
		work := net.work / int64(net.size(0, net.Nodes()))
		t.Logf("%s: %d", c.rule, work)
		if work > c.most {
			t.Errorf("%s: the work is %d, want at most %d", c.rule, work, c.most)
		}
	}
}

// The polynomial bound holds from when excess and deficit stop taking turns.
func TestPushRelabelStopsTakingTurns(t *testing.T) {
	t.Parallel()
	p := scrambled(100, 14)
	for alternating, want := range map[int]func(turns int) bool{
		0:                 func(turns int) bool { return turns == 0 },
		2 * roundsPerTurn: func(turns int) bool { return turns == 1 || turns == 2 },
		alternatingRounds: func(turns int) bool { return turns > 1 },
	} {
		net := network[int8](p.graph(t), p)
		turns, runErr := net.whole().pushRelabel(t.Context(), alternating)
		sides, err := net.sides(t.Context())
		if err := errors.Join(runErr, err); err != nil || !want(turns) || !isMaximum(net, sides) {
			t.Errorf("%d alternating rounds: %d turns, maximum is %v, error %v", alternating, turns, isMaximum(net, sides), err)
		}
	}
}

// A root with very many arcs must not read them all for each that it fills.
func TestPseudoflowResumesAtTheLastArc(t *testing.T) {
	t.Parallel()
	const leaves = 2000
	star := make(lists, leaves+1)
	for v := range leaves {
		star.join(v, leaves)
	}
	net := network[int8](star.graph(t), supplied(star, 1, func(v int) int64 { return int64(oneIf(v == leaves)*(leaves+2) - 2) }))
	if err := net.whole().Pseudoflow(t.Context(), nearLabel); err != nil || net.Excess[leaves] != 0 || net.work > 10*leaves {
		t.Errorf("%d left after %d work, error %v", net.Excess[leaves], net.work, err)
	}
}

// Where most excess is trapped, it is the deficits that should move. Each of two
// separate grids makes that choice for itself.
func TestPseudoflowMovesTheSmallerSide(t *testing.T) {
	t.Parallel()
	for _, sign := range []int64{1, -1} {
		const side, n = 200, 200 * 200
		both := append(grid(side, side), make(lists, n)...)
		for v, neighbours := range grid(side, side) {
			for _, w := range neighbours {
				both.join(n+v, n+int(w))
			}
		}
		p := supplied(both, 20, func(v int) int64 { return sign * int64(1-2*(v/n)) * int64(1-2*oneIf(v%n == 5050)) })
		net := network[int8](p.graph(t), p)
		if err := net.whole().Pseudoflow(t.Context(), nearLabel); err != nil || net.work > 100 {
			t.Errorf("sign %d: %d work to cancel one unit in each grid, error %v", sign, net.work, err)
		}
	}
}

func TestWovenComponentsAreUntangled(t *testing.T) {
	t.Parallel()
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

// A deficit with an excess beside it must not cost a search of the whole graph, and
// one that no excess can reach is dropped with the nodes around it.
func TestFetchSearchesOnlyNearby(t *testing.T) {
	t.Parallel()
	const side, near, cutOff = 100, 5050, 100 * 100
	l := append(grid(side, side), make(lists, 2)...)
	l.join(cutOff, cutOff+1)
	net := network[int8](l.graph(t), supplied(l, 20, func(v int) int64 { return map[int]int64{near: -1, near + 2: 9, cutOff: -1}[v] }))
	whole, ctx := net.whole(), &endingContext{t.Context(), 10}
	var dropped []int32
	finished := whole.Fetch(ctx, Source, func(nodes []int32) { dropped = append(dropped, nodes...) })
	if !finished || net.Excess[near] < 0 || !slices.Equal(dropped, []int32{cutOff, cutOff + 1}) || len(whole.Live) != cutOff {
		t.Errorf("finished is %v, the excess is %d, %v were dropped, and %d are live", finished, net.Excess[near], dropped, len(whole.Live))
	}
}

// A link holds its flow in 32 bits, so wider edges must go to another method.
func TestPseudoflowTakesWideEdges(t *testing.T) {
	t.Parallel()
	p := scrambled(20, 14<<40)
	p.capacity <<= 40
	net := network[int64](p.graph(t), p)
	runErr := net.whole().Pseudoflow(t.Context(), 0)
	checkInvariants(t, net, p.supply)
	if sides, err := net.sides(t.Context()); errors.Join(runErr, err) != nil || !isMaximum(net, sides) {
		t.Errorf("the flow is not maximum, errors %v and %v", runErr, err)
	}
}
