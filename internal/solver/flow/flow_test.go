package flow

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomGraph links each node to about degree others that are at most reach away.
func randomGraph(t *testing.T, rng *rand.Rand, n, degree, reach int) (*Graph, []Side) {
	t.Helper()
	l, start := make(lists, n), make([]Side, n)
	for v := range n {
		start[v] = Side(2*rng.IntN(2) - 1)
		for range rng.IntN(degree + 1) {
			if w := v + 1 + rng.IntN(reach); w < n {
				l.join(v, w)
			}
		}
	}
	return l.graph(t), start
}

// cost is what the cut costs that puts the free nodes on the sink side.
func cost(g *Graph, start, sides []Side, edgeCost, moveCost int64) (total int64) {
	for v := range g.Nodes() {
		if (sides[v] == Source) != (start[v] == Source) {
			total += moveCost
		}
		for _, w := range g.Neighbours(v) {
			if sides[v] == Source && sides[w] != Source {
				total += edgeCost
			}
		}
	}
	return total
}

// Each method must finish the job by itself, whatever maxFlow would have chosen.
func TestEveryMethodFindsTheSameMinimumCut(t *testing.T) {
	type method func(context.Context, *network[int16]) ([]Side, error)
	waves := func(ctx context.Context, net *network[int16]) ([]Side, error) {
		rounds := newWaves(net)
		if err := rounds.run(ctx); err != nil {
			return nil, err
		}
		return net.sides(ctx)
	}
	trees := func(cores int) method {
		return func(ctx context.Context, net *network[int16]) ([]Side, error) {
			f := newForest(net)
			f.allowance = 1 << 20
			return f.side, f.search(ctx, cores)
		}
	}
	methods := map[string]method{
		"waves": waves, "trees": trees(1), "trees in stripes": trees(3),
		"pseudoflow": func(ctx context.Context, net *network[int16]) ([]Side, error) {
			if err := newPseudoflow(net).run(ctx); err != nil {
				return nil, err
			}
			return net.sides(ctx)
		},
		"all": func(ctx context.Context, net *network[int16]) ([]Side, error) { return net.maxFlow(ctx, 1) },
		"waves after trees give up": func(ctx context.Context, net *network[int16]) ([]Side, error) {
			f := newForest(net)
			f.allowance = 1
			if err := f.search(ctx, 1); err != nil && !errors.Is(err, errTooFar) {
				return nil, err
			}
			return waves(ctx, net)
		},
	}
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, edgeCost, moveCost := 1+rng.IntN(400), 1+rng.Int32N(12), 1+rng.Int32N(30)
		if seed == 0 {
			n, edgeCost, moveCost = 6*tileNodes+7, 6, 10 // three stripes of two tiles
		}
		g, start := randomGraph(t, rng, n, 2+rng.IntN(5), 1+rng.IntN(40))
		var want []Side
		for name, solve := range methods {
			p := Problem{Graph: g, Start: start, MoveCost: int64(moveCost), EdgeCost: int64(edgeCost)}
			net := newNetwork[int16](p)
			sides, err := solve(t.Context(), net)
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, name, err)
			}
			bound, err := net.certify(t.Context(), p)
			if got := cost(g, start, sides, int64(edgeCost), int64(moveCost)); err != nil || got != bound {
				t.Fatalf("seed %d, %s: the cut costs %d, the flow is %d, error %v", seed, name, got, bound, err)
			}
			if want != nil && !slices.Equal(sides, want) {
				t.Fatalf("seed %d: %s finds other sides than the last method", seed, name)
			}
			want = sides
		}
	}
}

func TestCertifyRejectsAnOverfullArc(t *testing.T) {
	g, err := NewGraph(t.Context(), 1, Edges{[]int32{0, 1, 1}, []int32{1}})
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Graph: g, Start: []Side{Source, Sink}, MoveCost: 9, EdgeCost: 5}
	for _, flow := range []int64{6, -6} {
		net := newNetwork[int8](p)
		net.send(0, flow)
		if _, err := net.certify(t.Context(), p); !errors.Is(err, ErrInfeasible) {
			t.Errorf("flow %d on capacity 5: got %v", flow, err)
		}
	}
}
