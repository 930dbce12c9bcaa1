package flow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// checkInvariants fails unless net holds a feasible flow for these supplies.
func checkInvariants[F Amount](t *testing.T, net *Network[F], supply []int64) {
	t.Helper()
	for v := range net.Nodes() {
		left := supply[v]
		for arc := net.first[v]; arc < net.first[v+1]; arc++ {
			flow := net.Flow[arc]
			if flow != -net.Flow[net.reverse[arc]] || flow > net.Capacity {
				t.Fatalf("arc %d carries %d of %d, and its reverse %d", arc, flow, net.Capacity, net.Flow[net.reverse[arc]])
			}
			left -= int64(flow)
		}
		if left != net.Excess[v] {
			t.Fatalf("node %d has an excess of %d, want %d", v, net.Excess[v], left)
		}
	}
}

func TestWarmStartLeavesAFeasibleFlow(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 4))
		g, start := randomGraph(t, rng, 1+rng.IntN(400), 1+rng.IntN(6), 1+rng.IntN(40))
		net := newNetwork[int64](Problem{Graph: g, Start: start, MoveCost: rng.Int64N(1 << rng.IntN(50)), EdgeCost: 1 + rng.Int64N(1<<rng.IntN(50))})
		supply := slices.Clone(net.Excess)
		if err := errors.Join(net.greedyPass(t.Context()), net.warmStart(t.Context())); err != nil {
			t.Fatal(err)
		}
		checkInvariants(t, net, supply)
	}
}

func TestSpreadIsFeasibleWhateverThePotentials(t *testing.T) {
	t.Parallel()
	p := scrambled(30, 7)
	net := network[int8](p.graph(t), p)
	c, rng := newCircuit(&level{Graph: net.Graph}), rand.New(rand.NewPCG(1, 5))
	for v := range c.potential {
		c.potential[v] = float32([]float64{0, 3, -1e30, math.Inf(1), math.NaN()}[rng.IntN(5)])
	}
	if err := net.spread(t.Context(), c); err != nil {
		t.Fatal(err)
	}
	checkInvariants(t, net, p.supply)
}

// Where edges are wide, only the surplus is left, and it is scattered. Each of two
// separate grids has a surplus of its own, one of excess and one of deficit.
func TestWarmStartLeavesLittleButTheSurplus(t *testing.T) {
	t.Parallel()
	const side, n = 100, 100 * 100
	both := grid(side, 2*side)
	for v := n - side; v < n+side; v++ {
		both[v] = slices.DeleteFunc(both[v], func(w int32) bool { return int(w)/n != v/n })
	}
	rng := rand.New(rand.NewPCG(1, 6))
	p := supplied(both, 20, func(v int) int64 { return int64(1-2*(v/n)) * int64(6*oneIf(rng.IntN(100) < 52)-3) })
	net := network[int8](p.graph(t), p)
	if err := net.warmStart(t.Context()); err != nil {
		t.Fatal(err)
	}
	for i, excesses := range [][]int64{net.Excess[:n], net.Excess[n:]} {
		var surplus, astray, holders int64
		for _, excess := range excesses {
			own := int64(1-2*i) * excess
			surplus, astray, holders = surplus+own, astray+max(0, -own), holders+int64(oneIf(own > 0))
		}
		if astray > surplus/20 || holders < surplus/2 {
			t.Errorf("grid %d: %d nodes hold a surplus of %d, and %d is left on the other side", i, holders, surplus, astray)
		}
	}
}

func TestWarmStartCanBeCancelledAtAnyPoint(t *testing.T) {
	t.Parallel()
	p := scrambled(20, 7)
	for checks := 0; ; checks++ {
		ctx := &endingContext{t.Context(), checks}
		err := network[int8](p.graph(t), p).warmStart(ctx)
		if ctx.left >= 0 && err == nil && checks > 20 {
			return
		}
		if !errors.Is(err, context.Canceled) || ctx.left < -2 {
			t.Fatalf("cancelled at check %d: got %v, %d checks later", checks, err, -1-ctx.left)
		}
	}
}

func TestCutsShareLevelsOnlyWhileOneNeedsThem(t *testing.T) {
	t.Parallel()
	g := grid(30, 30).graph(t)
	if _, err := g.levels(&endingContext{t.Context(), 1}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v from a cancelled call", err)
	}
	first, err1 := g.levels(t.Context())
	second, err2 := g.levels(t.Context())
	if err := errors.Join(err1, err2); err != nil || first != second || first.coarse == nil {
		t.Errorf("got levels %p and %p, error %v", first, second, err)
	}
	runtime.GC()
	if g.shared.finest.Value() != nil {
		t.Error("the graph keeps its levels")
	}
}

func TestBroad(t *testing.T) {
	t.Parallel()
	for size, want := range map[[2]int]bool{{200, 200}: true, {100, 400}: true, {10, 4000}: false, {4000, 10}: false, {1, 40_000}: false} {
		if got := grid(size[0], size[1]).graph(t).broad(); got != want {
			t.Errorf("a grid of %v: got %v", size, got)
		}
	}
}
