package solver_test

import (
	"slices"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// gainOf works out from the rules what it gains to turn some towers as the solution does, and no others.
func gainOf(in *solver.Instance, solution *solver.Solution, towers ...int) int64 {
	chosen := make([]solver.Orientation, len(in.Towers))
	for i, tower := range in.Towers {
		chosen[i] = tower.Initial
	}
	for _, i := range towers {
		chosen[i] = solution.Towers[i].Optimal
	}
	return energy(in, chosen) - solution.InitialEnergy
}

func TestTheGainsOfTheGroupsAddUpToTheSolutions(t *testing.T) {
	t.Parallel()
	rng := generate.New(1)
	instances := generate.Extremes(rng)
	for seed := range uint64(150) {
		instances = append(instances, generate.Aimed(rng, 1+rng.IntN(30)), generate.Field(60, 1+rng.IntN(6), seed))
	}
	onlyTogether := 0
	for _, in := range instances {
		solution := solve(t, in, solver.Options{})
		var sum solver.Group
		for i, tower := range in.Towers {
			why := solver.Explain(in, solution.Towers, i)
			g := why.Group
			if turns := solution.Towers[i].Optimal != tower.Initial; g.Partial || slices.Contains(g.Towers, i) != turns {
				t.Fatalf("%+v: tower %d has the group %+v", in, i, g)
			}
			if len(g.Towers) == 0 || g.Towers[0] != i { // each group is counted at its first tower
				continue
			}
			if g.Gain() <= 0 || g.Gain() != gainOf(in, solution, g.Towers...) || why.Alone != gainOf(in, solution, i) {
				t.Fatalf("%+v: tower %d gains %d alone, and has the group %+v", in, i, why.Alone, g)
			}
			if why.Alone < 0 {
				onlyTogether++
			}
			sum = solver.Group{Towers: append(sum.Towers, g.Towers...), Cost: sum.Cost + g.Cost, Reward: sum.Reward + g.Reward}
		}
		if sum.Gain() != solution.Gain() || sum.Cost != in.P*solution.QuarterTurns || int64(len(sum.Towers)) != solution.Turned {
			t.Fatalf("%+v: the groups add up to %+v, and the solution has %+v", in, sum, solution.Totals)
		}
	}
	if onlyTogether < 20 {
		t.Errorf("only %d towers would lose by turning alone", onlyTogether)
	}
}

// At a low P most towers turn, and one group spans the field.
func TestAVastGroupIsSaidToBePartial(t *testing.T) {
	t.Parallel()
	for towers, partial := range map[int]bool{1400: false, 2500: true} {
		in := generate.Field(towers, 8, 1)
		in.R, in.P = solver.MaxR, 1
		outcomes := make([]solver.Outcome, towers) // every tower is a partner of all, and ends at 0°
		turned := slices.IndexFunc(in.Towers, func(t solver.Tower) bool { return t.Initial != 0 })
		g := solver.Explain(in, outcomes, turned).Group
		if g.Partial != partial || (g.Cost == 0) != partial || len(g.Towers) < towers/2 {
			t.Errorf("of %d towers, the group has %d, costs %d, and is partial: %v", towers, len(g.Towers), g.Cost, g.Partial)
		}
	}
}

func BenchmarkExplainAmongAMillion(b *testing.B) {
	in := generate.Field(1_000_000, 8, 1)
	outcomes := make([]solver.Outcome, len(in.Towers)) // all end at 0°, so three quarters are one group
	turned := slices.IndexFunc(in.Towers, func(t solver.Tower) bool { return t.Initial != 0 })
	for b.Loop() {
		b.ReportMetric(float64(len(solver.Explain(in, outcomes, turned).Group.Towers)), "towers")
	}
}
