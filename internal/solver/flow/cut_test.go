package flow

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// price returns what p charges for a choice of sides, and the nodes that it moves.
func price(p Problem, sides []Side) (cost int64, moves int) {
	for v, side := range sides {
		if side != p.Start[v] {
			cost += p.MoveCost
			moves++
		}
		for _, w := range p.Graph.Neighbours(int32(v)) {
			if side == Source && sides[w] != Source {
				cost += p.EdgeCost
			}
		}
	}
	return cost, moves
}

// tryAll finds the Cut of p from its definition.
func tryAll(p Problem) Cut {
	n := len(p.Start)
	best, fewest := Cut{Bound: math.MaxInt64, Tied: make([]bool, n)}, 0
	var someSource, someSink int
	for set := range 1 << n { // a set comes after all its subsets
		sides := make([]Side, n)
		for v := range sides {
			sides[v] = Side(set>>v&1*2 - 1)
		}
		cost, moves := price(p, sides)
		if cost < best.Bound {
			best.Bound, fewest, someSource, someSink = cost, n+1, 0, 0
		}
		if cost == best.Bound {
			someSource, someSink = someSource|set, someSink|^set
			if moves < fewest {
				best.Sides, fewest = sides, moves
			}
		}
	}
	for v := range n {
		best.Tied[v] = someSource&someSink>>v&1 == 1
	}
	return best
}

func TestMinCutAgreesWithTryingAll(t *testing.T) {
	t.Parallel()
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 2))
		unit := []int64{1, 1 << 7, 1 << 15, 1 << 50}[seed%4] // one for each width of flow
		p := Problem{MoveCost: unit * rng.Int64N(5), EdgeCost: unit * (1 + rng.Int64N(3))}
		p.Graph, p.Start = randomGraph(t, rng, 1+rng.IntN(9), 3, 4)
		got, err := MinCut(t.Context(), p)
		if want := tryAll(p); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v, want %+v", seed, got, err, want)
		}
	}
}
