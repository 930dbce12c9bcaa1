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

// A method finishes a flow by itself, and returns the sides that maxFlow would.
type method func(context.Context, *Network[int16]) ([]Side, error)

func thenSides(run func(context.Context, *Network[int16]) error) method {
	return func(ctx context.Context, net *Network[int16]) ([]Side, error) {
		if err := run(ctx, net); err != nil {
			return nil, err
		}
		return net.sides(ctx)
	}
}

func (net *Network[F]) whole() Subnetwork[F] { return Subnetwork[F]{net, NewSubgraph(net.Nodes())} }

func (net *Network[F]) sides(ctx context.Context) ([]Side, error) {
	sides := make([]Side, net.Nodes())
	_, err := net.whole().MarkSides(ctx, sides)
	return sides, err
}

func searchTrees(cores int) method {
	return func(ctx context.Context, net *Network[int16]) ([]Side, error) {
		trees := newBoykovKolmogorov(net)
		trees.allowance = 1 << 20
		return trees.side, trees.run(ctx, cores)
	}
}

var methods = map[string]method{
	"all":                          func(ctx context.Context, net *Network[int16]) ([]Side, error) { return net.maxFlow(ctx, 1) },
	"Boykov-Kolmogorov":            searchTrees(1),
	"Boykov-Kolmogorov in stripes": searchTrees(3),
	"pseudoflow":                   thenSides(func(ctx context.Context, net *Network[int16]) error { return net.whole().Pseudoflow(ctx, nearLabel) }),
	"push-relabel":                 thenSides(func(ctx context.Context, net *Network[int16]) error { return net.whole().PushRelabel(ctx) }),
	"pseudoflow after a warm start": thenSides(func(ctx context.Context, net *Network[int16]) error {
		return errors.Join(net.greedyPass(ctx), net.warmStart(ctx), net.whole().Pseudoflow(ctx, nearLabel))
	}),
	"pseudoflow in one sweep": thenSides(func(ctx context.Context, net *Network[int16]) error { return net.whole().Pseudoflow(ctx, 0) }),
	"pseudoflow after fetching": thenSides(func(ctx context.Context, net *Network[int16]) error {
		whole := net.whole()
		if whole.Fetch(ctx, Sink, func([]int32) {}) {
			return nil
		}
		return whole.Pseudoflow(ctx, 0)
	}),
	"push-relabel that stops taking turns": thenSides(func(ctx context.Context, net *Network[int16]) error {
		_, err := net.whole().pushRelabel(ctx, 1)
		return err
	}),
	"push-relabel after the trees give up": thenSides(func(ctx context.Context, net *Network[int16]) error {
		trees := newBoykovKolmogorov(net)
		trees.allowance = 1
		if err := trees.run(ctx, 1); !errors.Is(err, errGaveUp) {
			return err
		}
		return net.whole().PushRelabel(ctx)
	}),
}

// endingContext ends once it has been asked a number of times.
type endingContext struct {
	context.Context
	left int
}

func (c *endingContext) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Each method must stop in the middle of its work, not just before or after it.
func TestEveryMethodCanBeCancelled(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	p := scrambled(300, 14)
	graph := p.graph(t)
	for name, run := range map[string]func(context.Context, *Network[int16]) error{
		"greedy pass":       func(ctx context.Context, net *Network[int16]) error { return net.greedyPass(ctx) },
		"Boykov-Kolmogorov": func(ctx context.Context, net *Network[int16]) error { return newBoykovKolmogorov(net).run(ctx, 1) },
		"pseudoflow":        func(ctx context.Context, net *Network[int16]) error { return net.whole().Pseudoflow(ctx, nearLabel) },
		"fetching": func(ctx context.Context, net *Network[int16]) error {
			net.whole().Fetch(ctx, Source, func([]int32) {})
			return ctx.Err()
		},
		"push-relabel": func(ctx context.Context, net *Network[int16]) error { return net.whole().PushRelabel(ctx) },
	} {
		var left [2]int64 // after a run that is cancelled soon, and one that is cancelled later
		for i, checks := range []int{2, 3} {
			if name == "push-relabel" || name == "fetching" { // they look far more often than the others
				checks *= 20_000
			}
			net := network[int16](graph, p)
			if err := run(&endingContext{t.Context(), checks}, net); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled at check %d: got %v", name, checks, err)
			}
			left[i] = net.uncancelled()
		}
		if left[1] >= left[0] {
			t.Errorf("%s left %d when it was cancelled soon, and %d later", name, left[0], left[1])
		}
	}
}

// Each method must finish the job by itself, whatever maxFlow would have chosen.
func TestEveryMethodFindsTheSameMinimumCut(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, edgeCost, moveCost := 1+rng.IntN(400), 1+rng.Int32N(12), 1+rng.Int32N(30)
		if seed == 0 {
			n, edgeCost, moveCost = 6*tileNodes+7, 6, 10 // three stripes of two tiles
		}
		g, start := randomGraph(t, rng, n, 2+rng.IntN(5), 1+rng.IntN(40))
		var want []Side
		for name, solve := range methods {
			if testing.Short() && name != "Boykov-Kolmogorov in stripes" { // the others run on one goroutine
				continue
			}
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
	t.Parallel()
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

// skipIfShort leaves a large test out of the short pass, which looks for races.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("large, and adds no concurrency to the other tests")
	}
}
