package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func solve(t *testing.T, in *solver.Instance, opt solver.Options) *solver.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context(), in, opt)
	if err != nil {
		t.Fatalf("%+v with %d towers: %v", in.Constants, len(in.Towers), err)
	}
	return solution
}

func instance(r, g, p int64, towers []solver.Tower) *solver.Instance {
	return &solver.Instance{Constants: solver.Constants{R: r, G: g, P: p}, Towers: towers}
}

// inBox returns n random towers in a box about the origin.
func inBox(rng *rand.Rand, n int, width, height int32) []solver.Tower {
	return generate.Distinct(rng, n, func() (x, y int32) { return rng.Int32N(width) - width/2, rng.Int32N(height) - height/2 })
}

func optimal(s *solver.Solution) (chosen []solver.Orientation) {
	for _, o := range s.Towers {
		chosen = append(chosen, o.Optimal)
	}
	return chosen
}

// tiny returns an instance whose small numbers make ties, shared rows and
// distances of exactly R common.
func tiny(seed uint64) *solver.Instance {
	rng := generate.New(seed)
	return instance(1+rng.Int64N(6), 1+rng.Int64N(3), 1+rng.Int64N(8), inBox(rng, 1+rng.IntN(6), 5, 5))
}

func TestAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	var tied int64
	for seed := range uint64(600) {
		in := tiny(seed)
		got := solve(t, in, solver.Options{})
		best, fewest, sets := bruteForce(in)
		if got.Energy != best || got.QuarterTurns != fewest {
			t.Fatalf("%+v: got %+v, want energy %d in %d quarter turns", in, got.Totals, best, fewest)
		}
		want := solver.Totals{Pairs: got.Pairs}
		var initial []solver.Orientation
		for i, o := range got.Towers {
			tower := in.Towers[i]
			passive, interaction := yield(in, optimal(got), i)
			if o.Also != sets[i]&^(1<<o.Optimal) || in.Interaction(o) != interaction || in.Passive(tower.Initial, o.Optimal) != passive {
				t.Fatalf("%+v: tower %d: got %+v, want orientations %04b, energies %d and %d", in, i, o, sets[i], passive, interaction)
			}
			want.Energy += passive + interaction
			want.QuarterTurns += quarterTurns(tower.Initial, o.Optimal)
			want.Turned += min(1, quarterTurns(tower.Initial, o.Optimal))
			want.Tied += min(1, int64(o.Also))
			initial = append(initial, tower.Initial)
		}
		if want.InitialEnergy = energy(in, initial); got.Totals != want {
			t.Fatalf("%+v: got %+v, want %+v", in, got.Totals, want)
		}
		tied += got.Tied
	}
	if tied < 100 {
		t.Errorf("only %d towers tied, so ties were hardly tested", tied)
	}
}

func TestAgreesWithPlainMaxFlow(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	layouts := map[string]func(*rand.Rand) (int64, []solver.Tower){
		"scattered":    func(rng *rand.Rand) (int64, []solver.Tower) { return 1000, generate.Scattered(rng, 3000, 8) },
		"dense":        func(rng *rand.Rand) (int64, []solver.Tower) { return 1000, generate.Scattered(rng, 400, 100) },
		"lattice":      func(rng *rand.Rand) (int64, []solver.Tower) { return 2, inBox(rng, 1550, 40, 40) },
		"strip":        func(rng *rand.Rand) (int64, []solver.Tower) { return 4, inBox(rng, 1200, 800, 3) },
		"crowded rows": func(rng *rand.Rand) (int64, []solver.Tower) { return 1e9, crowdedRows(rng, 1500) },
	}
	for name, layout := range layouts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// These cross each width of flow, from both sides.
			for seed, c := range [][2]int64{{1, 1}, {1, 2}, {10, 47}, {63, 5}, {64, 999}, {16383, 70001}, {16384, 3}, {1e6, 1e6 - 1}} {
				r, towers := layout(generate.New(uint64(seed)))
				in := instance(r, c[0], c[1], towers)
				got := solve(t, in, solver.Options{})
				if best, fewest, pairs := plainSolve(in); got.Energy != best || got.QuarterTurns != fewest || got.Pairs != pairs {
					t.Errorf("%+v: got %+v, want energy %d, %d quarter turns, %d pairs", in.Constants, got.Totals, best, fewest, pairs)
				}
			}
		})
	}
}

// crowdedRows returns two rows so far apart that each tower, at R = 1e9,
// reaches only a few of the other row. The grid gives up on them.
func crowdedRows(rng *rand.Rand, n int) []solver.Tower {
	return generate.Distinct(rng, n, func() (x, y int32) { return rng.Int32N(int32(n) * 4000), (1e9 - 1) * rng.Int32N(2) })
}

func TestEnergyIsTheSameAfterMovingTheField(t *testing.T) {
	t.Parallel()
	moves := map[string]func(*rand.Rand, []solver.Tower){
		"shift": func(rng *rand.Rand, towers []solver.Tower) {
			dx, dy := rng.Int32N(19e8)-95e7, rng.Int32N(19e8)-95e7
			for i := range towers {
				towers[i].X += dx
				towers[i].Y += dy
			}
		},
		"rotate": func(_ *rand.Rand, towers []solver.Tower) {
			for i, t := range towers {
				towers[i] = solver.Tower{X: t.Y, Y: -t.X, Initial: (t.Initial + 1) % 4}
			}
		},
		"reorder": func(rng *rand.Rand, towers []solver.Tower) {
			rng.Shuffle(len(towers), func(i, j int) { towers[i], towers[j] = towers[j], towers[i] })
		},
	}
	for seed := range uint64(40) {
		rng := generate.New(seed)
		in := instance(1+rng.Int64N(8), 1+rng.Int64N(5), 1+rng.Int64N(30), inBox(rng, 1+rng.IntN(500), 50, 50))
		want := solve(t, in, solver.Options{})
		for name, move := range moves {
			moved := instance(in.R, in.G, in.P, slices.Clone(in.Towers))
			move(rng, moved.Towers)
			if got := solve(t, moved, solver.Options{}); got.Energy != want.Energy || got.QuarterTurns != want.QuarterTurns {
				t.Errorf("seed %d, %s: got %+v, want %+v", seed, name, got.Totals, want.Totals)
			}
		}
	}
}

func TestSameAnswerOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	for name, in := range map[string]*solver.Instance{
		"grid":     instance(1000, 10, 40, generate.Scattered(generate.New(1), 70_000, 6)),
		"box tree": instance(1e9, 1, 4, crowdedRows(generate.New(1), 8000)),
	} {
		want := solve(t, in, solver.Options{Cores: 1})
		for _, cores := range []int{2, 7} {
			if got := solve(t, in, solver.Options{Cores: cores}); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %d cores give another solution than one: %+v and %+v", name, cores, got.Totals, want.Totals)
			}
		}
	}
}

func TestLargestValuesTogether(t *testing.T) {
	t.Parallel()
	const far = solver.MaxCoordinate
	in := instance(solver.MaxR, solver.MaxG, solver.MaxP, []solver.Tower{
		{X: -far, Y: -far}, {X: far, Y: far, Initial: 1}, {X: far, Y: -far, Initial: 2}, {X: -far, Y: far, Initial: 3},
		{X: -far + 6e8, Y: -far + 8e8, Initial: 2}, // exactly R from the first
		{X: far - 6e8, Y: far - 8e8 - 1},           // just out of range of the second
	})
	best, _, _ := bruteForce(in)
	if got := solve(t, in, solver.Options{}); got.Energy != best || got.Pairs != 2 {
		t.Errorf("got %+v, want energy %d from 2 pairs", got.Totals, best)
	}
}

// All but one of these towers agree, so one node gathers a surplus far past 2^31.
func TestSumsPassThirtyTwoBits(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const n = 3000
	towers := make([]solver.Tower, n)
	for i := range int32(n) {
		towers[i] = solver.Tower{X: i, Y: i, Initial: 2}
	}
	towers[n/2].Initial = 0
	got := solve(t, instance(solver.MaxR, solver.MaxG, solver.MaxP, towers), solver.Options{})
	if want := int64(n-2)*solver.MaxP + n*(n-1)*solver.MaxG; got.Energy != want {
		t.Errorf("got %d, want %d", got.Energy, want)
	}
}

func TestPairLimit(t *testing.T) {
	t.Parallel()
	in := generate.Field(5000, 8, 1)
	pairs := solve(t, in, solver.Options{}).Pairs
	for limit, refused := range map[int64]bool{1: true, pairs - 1: true, pairs: false, 100 * pairs: false} {
		reserved := false
		opt := solver.Options{MaxPairs: limit, Reserve: func(context.Context, int64) error {
			reserved = true
			return nil
		}}
		_, solveErr := solver.Solve(t.Context(), in, opt)
		for _, err := range []error{solveErr, solver.Check(t.Context(), in, opt)} {
			if errors.Is(err, solver.PairLimitError{Limit: limit}) != refused || refused == reserved {
				t.Errorf("%d pairs, limit %d: error %v, memory reserved %v", pairs, limit, err, reserved)
			}
		}
	}
}

func TestRefusesValuesPastTheLimits(t *testing.T) {
	t.Parallel()
	one := []solver.Tower{{}}
	for want, in := range map[string]*solver.Instance{
		"R is 0":         instance(0, 1, 1, one),
		"G is 1,000,001": instance(1, solver.MaxG+1, 1, one),
		"P is -1":        instance(1, 1, -1, one),
		"N, the number":  instance(1, 1, 1, nil),
		"tower 1":        instance(1, 1, 1, []solver.Tower{{Y: -solver.MaxCoordinate - 1}}),
	} {
		_, solveErr := solver.Solve(t.Context(), in, solver.Options{})
		for _, err := range []error{solveErr, in.Validate()} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
}

// endingContext ends after it has been asked a number of times, and notes the
// progress each time.
type endingContext struct {
	context.Context
	left     int
	meter    solver.Meter
	readings []solver.Progress
}

func (c *endingContext) Err() error {
	c.readings = append(c.readings, c.meter.Progress())
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsInEveryPhaseAndProgressOnlyRises(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for _, p := range []int64{3, 60} { // waves, and search trees
		in := instance(1000, 10, p, generate.Scattered(generate.New(1), 20_000, 8))
		whole := &endingContext{Context: t.Context(), left: 1 << 30}
		if _, err := solver.Solve(whole, in, solver.Options{Cores: 1, Meter: &whole.meter}); err != nil {
			t.Fatal(err)
		}
		stops := []int{0, len(whole.readings) / 2}
		for i, now := range whole.readings[1:] {
			last := whole.readings[i]
			if now.Phase < last.Phase || now.Phase == last.Phase && now.Share < last.Share || now.Share > 1 {
				t.Fatalf("progress went from %+v to %+v", last, now)
			}
			if now.Phase != last.Phase {
				stops = append(stops, i+1)
			}
		}
		if end := whole.meter.Progress(); end != (solver.Progress{Phase: solver.Proving, Share: 1}) || len(stops) != 6 {
			t.Errorf("ended at %+v, with stops at %v", end, stops)
		}
		for _, left := range stops {
			ctx := &endingContext{Context: t.Context(), left: left}
			if s, err := solver.Solve(ctx, in, solver.Options{Cores: 1}); s != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("ended at check %d: got error %v", left, err)
			}
		}
	}
}

func TestExplanationAgreesWithRescoring(t *testing.T) {
	t.Parallel()
	for seed := range uint64(100) {
		in := tiny(seed)
		solution := solve(t, in, solver.Options{})
		for i, tower := range in.Towers {
			why, chosen := solver.Explain(in, solution.Towers, i), optimal(solution)
			var interaction int64
			for _, p := range why.Partners {
				other := in.Towers[p.Tower]
				if p.Sent.String() != sent(tower, other, chosen[i]) || p.Received.String() != sent(other, tower, chosen[p.Tower]) {
					t.Fatalf("%+v: tower %d has the wrong particles with %+v", in, i, p)
				}
				interaction += p.Energy
			}
			if _, want := yield(in, chosen, i); interaction != want {
				t.Fatalf("%+v: tower %d gets %d from its partners, want %d", in, i, interaction, want)
			}
			for _, chosen[i] = range solver.Orientations {
				if got, want := solution.Energy+why.Change[chosen[i]], energy(in, chosen); got != want {
					t.Fatalf("%+v: tower %d at %d gives %d, want %d", in, i, chosen[i], got, want)
				}
			}
		}
	}
}

func TestBeyondContest(t *testing.T) {
	t.Parallel()
	if got := (solver.Constants{R: 1000, G: 1000, P: 1000}).BeyondContest(50, 1000); got != nil {
		t.Errorf("at the limits: got %q", got)
	}
	got := solver.Constants{R: 1000, G: 1001, P: 1}.BeyondContest(51, 1000)
	if want := []string{"N is 51 (contest: 50)", "G is 1,001 (contest: 1,000)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// skipIfShort leaves a large test out of the short pass, which looks for races.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("large, and adds no concurrency to the other tests")
	}
}
