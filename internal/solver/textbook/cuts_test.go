package textbook

import (
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func TestTheSumOfTheFirstSample(t *testing.T) {
	t.Parallel()
	if got, want := Solve(generate.Samples()[0]).Sum(), "3·15 + 20·1 − 15 − 15 = 35"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheFirstBitIsOneAt180And270(t *testing.T) {
	t.Parallel()
	for degrees, want := range map[int32][2]int64{0: {0, 0}, 90: {0, 7}, 180: {7, 7}, 270: {7, 0}} {
		w := Solve(generate.Literal(2, 10, 7, generate.Rows{{0, 0, 0}, {1, 1, degrees}}))
		if got := [2]int64{w.Cuts[0].Cost, w.Cuts[1].Cost}; got != want {
			t.Errorf("0 beside %d: the cuts are %v, want %v", degrees, got, want)
		}
	}
}

func TestThereIsNoWorkingForTooManyTowers(t *testing.T) {
	t.Parallel()
	if Solve(generate.Field(MaxTowers+1, 3, 1)) != nil {
		t.Error("got a working")
	}
}

// anyInstance returns the ith of a series of instances of every size. Every
// other one has numbers near the solver's limits.
func anyInstance(i int) *solver.Instance {
	in := generate.Aimed(generate.New(uint64(i)), 1+i/2%MaxTowers)
	if i%2 == 1 {
		const far, dear = solver.MaxCoordinate / generate.ContestMost, solver.MaxG / generate.ContestMost
		in.R, in.G, in.P = in.R*far, in.G*dear, in.P*dear-1
		for k := range in.Towers {
			in.Towers[k].X *= far
			in.Towers[k].Y *= far
		}
	}
	return in
}

func TestTheEnergyIsTheSolvers(t *testing.T) {
	t.Parallel()
	for i := range 400 {
		in := anyInstance(i)
		solution, err := solver.Solve(t.Context(), in, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if w := Solve(in); w.Energy() != solution.Energy || w.Pairs != solution.Pairs {
			t.Fatalf("%v: got %s, want %d with %d pairs", in, w.Sum(), solution.Energy, solution.Pairs)
		}
	}
}
