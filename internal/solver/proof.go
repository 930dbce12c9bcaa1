package solver

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"energygen/internal/memory/hugepage"
	"energygen/internal/solver/flow"
)

// ErrProof means that an answer failed its proof of optimality, which is a bug.
var ErrProof = errors.New("the answer could not be proved optimal")

// yields holds what each tower of a pair yields, in units of G, by the first
// tower's orientation, the second's, and the quadrant where the second stands.
// It comes from the particle table, and owes nothing to the Gray code.
var yields = func() (table [4][4][4]int8) {
	for _, own := range Orientations {
		for _, other := range Orientations {
			for q := UpperRight; q <= UpperLeft; q++ {
				table[own][other][q] = int8(own.Sends(q).Meets(other.Sends(q.Opposite())))
			}
		}
	}
	return table
}()

// prove scores the orientations that the cuts chose, and returns them only if
// they reach the bound that the two flows set on the energy of any choice.
func (t *task) prove(ctx context.Context, cuts [2]flow.Cut) (*Solution, error) {
	solution, err := t.score(ctx, choices(cuts))
	if err != nil {
		return nil, err
	}
	bound := int64(len(t.sites))*t.P + 2*t.G*solution.Pairs - cuts[0].Bound - cuts[1].Bound
	if solution.Energy != bound {
		return nil, fmt.Errorf("%w: its energy is %d, and the bound is %d", ErrProof, solution.Energy, bound)
	}
	return solution, nil
}

// score works out the energy of the chosen orientations from the rules.
func (t *task) score(ctx context.Context, chosen []Choice) (*Solution, error) {
	t.Meter.begin(Proving, len(t.sites))
	solution := &Solution{Totals{Pairs: t.graph.Edges()}, hugepage.Make[Outcome](len(t.sites))}
	var mu sync.Mutex
	err := t.graph.EachRange(ctx, t.Cores, func(lo, hi int32) {
		var part Totals
		for v := lo; v < hi; v++ {
			s, choice := t.sites[v], chosen[v]
			before, after := balances(t.sites, chosen, v, t.graph.Neighbours(v))
			solution.Towers[s.tower()] = Outcome{choice, after}
			part.InitialEnergy += t.P + t.G*int64(before)
			part.Energy += t.Passive(s.initial(), choice.Optimal) + t.G*int64(after)
			part.QuarterTurns += int64(s.initial().QuarterTurns(choice.Optimal))
			part.Turned += int64(oneIf(choice.Optimal != s.initial()))
			part.Tied += int64(oneIf(choice.Also != 0))
		}
		t.Meter.add(int(hi - lo))
		mu.Lock()
		defer mu.Unlock()
		solution.InitialEnergy += part.InitialEnergy
		solution.Energy += part.Energy
		solution.QuarterTurns += part.QuarterTurns
		solution.Turned += part.Turned
		solution.Tied += part.Tied
	})
	return solution, err
}

// balances returns site v's Balance before and after the towers turn.
func balances(sites []site, chosen []Choice, v int32, partners []int32) (before, after int32) {
	s := sites[v]
	initial, optimal := &yields[s.initial()], &yields[chosen[v].Optimal]
	for _, w := range partners {
		partner := sites[w]
		q := quadrantOf(partner.x-s.x, partner.y-s.y) & 3
		before += int32(initial[partner.initial()][q])
		after += int32(optimal[chosen[w].Optimal&3][q])
	}
	return before, after
}
