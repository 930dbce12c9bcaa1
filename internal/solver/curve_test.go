package solver_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func trace(t *testing.T, in *solver.Instance, opt solver.Options) *solver.Curve {
	t.Helper()
	curve, err := solver.Trace(t.Context(), in, opt)
	if err != nil {
		t.Fatalf("R = %d with %d towers: %v", in.R, len(in.Towers), err)
	}
	return curve
}

// probes returns a piece's start, a ratio inside it, and its end. For the last
// piece that is only a ratio further inside.
func probes(curve *solver.Curve, piece int) (start, inside, end solver.Ratio) {
	start, end = curve.Interval(piece)
	if end.G == 0 {
		end = solver.Ratio{P: 1000 * (start.P + 1), G: start.G}
	}
	return start, solver.Ratio{P: start.P + end.P, G: start.G + end.G}, end
}

func energyOn(curve *solver.Curve, piece int, at solver.Ratio) int64 {
	return at.P*(int64(curve.Towers)-curve.Pieces[piece].QuarterTurns) + at.G*curve.Pieces[piece].Interaction
}

func alignment(orientations []solver.Orientation) float64 {
	var sum complex128
	for _, o := range orientations {
		sum += cmplx.Rect(1, float64(o.Degrees())*math.Pi/180)
	}
	return cmplx.Abs(sum) / float64(len(orientations))
}

func TestCurveAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	most := 0
	for seed := range uint64(150) {
		in := tiny(seed)
		curve := trace(t, in, solver.Options{})
		most = max(most, len(curve.Pieces))
		for i, piece := range curve.Pieces {
			start, inside, end := probes(curve, i)
			for _, at := range []solver.Ratio{start, inside, end} {
				in.G, in.P = at.G, at.P
				best, fewest, sets := bruteForce(in)
				if at == inside && piece.Order != order(sets) {
					t.Fatalf("seed %d: got %+v, want order %v", seed, piece, order(sets))
				}
				if energyOn(curve, i, at) != best || energy(in, curve.Orientations(i)) != best || at != end && piece.QuarterTurns != fewest {
					t.Fatalf("seed %d, at %v: got %+v, want energy %d and %d quarter turns", seed, at, piece, best, fewest)
				}
			}
		}
	}
	if most < 4 {
		t.Errorf("no curve had more than %d pieces", most)
	}
}

// order works out Piece.Order from each tower's orientations in any optimum.
func order(optimal []solver.OrientationSet) float64 {
	var squares float64
	for _, ones := range []solver.OrientationSet{0b0110, 0b1100} { // the orientations that set each bit
		var m float64
		for _, set := range optimal {
			if set&^ones == 0 {
				m++
			} else if set&ones == 0 {
				m--
			}
		}
		squares += m * m
	}
	return math.Sqrt(squares/2) / float64(len(optimal))
}

func everyOptimal(s *solver.Solution) (sets []solver.OrientationSet) {
	for _, o := range s.Towers {
		sets = append(sets, o.Also|1<<o.Optimal)
	}
	return sets
}

func TestOrderIsTheSameWhenEveryStartIsTurned(t *testing.T) {
	t.Parallel()
	biased := 0 // pieces whose alignment changes
	for seed := range uint64(20) {
		in := instance(2, 1, 1, inBox(generate.New(seed), 380, 20, 20))
		want := trace(t, in, solver.Options{}).Pieces
		for range 3 {
			for i, tower := range in.Towers {
				in.Towers[i].Initial = (tower.Initial + 1) % 4
			}
			for i, got := range trace(t, in, solver.Options{}).Pieces {
				if got.Start != want[i].Start || got.Order != want[i].Order || !got.HasOrder {
					t.Fatalf("seed %d: got %+v, want %+v", seed, got, want[i])
				}
				if got.Alignment != want[i].Alignment {
					biased++
				}
			}
		}
	}
	if biased == 0 {
		t.Error("no alignment changed, so ties were not tested")
	}
}

// agreesWithSolve checks every piece at both ends and inside.
func agreesWithSolve(t *testing.T, in *solver.Instance) {
	t.Helper()
	field, err := solver.Prepare(t.Context(), in, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	curve := trace(t, in, solver.Options{})
	for i, piece := range curve.Pieces {
		orientations := curve.Orientations(i)
		if math.Abs(piece.Alignment-alignment(orientations)) > 1e-9 || big.NewRat(piece.Start.P, piece.Start.G).Denom().Int64() != piece.Start.G {
			t.Fatalf("got %+v, want lowest terms and alignment %v", piece, alignment(orientations))
		}
		start, inside, _ := probes(curve, i)
		for _, at := range []solver.Ratio{start, inside} {
			want, err := field.Solve(t.Context(), at.G, at.P, solver.Options{})
			switch {
			case err != nil:
				t.Fatal(err)
			case curve.PieceAt(at.G, at.P) != i:
				t.Fatalf("%v is in piece %d, not %d", at, i, curve.PieceAt(at.G, at.P))
			case energyOn(curve, i, at) != want.Energy || piece.QuarterTurns != want.QuarterTurns:
				t.Fatalf("at %v: got %+v, want %+v", at, piece, want.Totals)
			case !slices.Equal(orientations, optimal(want)):
				t.Fatalf("at %v: the orientations are not those of Solve", at)
			case at == inside && piece.Order != order(everyOptimal(want)):
				t.Fatalf("got %+v, want order %v", piece, order(everyOptimal(want)))
			case at == inside && want.Tied == 0 && piece.Order != piece.Alignment:
				t.Fatalf("nothing ties in %+v, yet its order is not its alignment", piece)
			case at == start && i > 0 && energyOn(curve, i-1, at) != want.Energy:
				t.Fatalf("%+v is not optimal at its end, %v", curve.Pieces[i-1], at)
			}
		}
	}
}

func TestCurveAgreesWithSolve(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for name, c := range map[string]struct {
		seeds  uint64
		layout func(*rand.Rand) (int64, []solver.Tower)
	}{
		"small": {400, func(rng *rand.Rand) (int64, []solver.Tower) {
			return 2 + rng.Int64N(3), inBox(rng, 1+rng.IntN(70), 9, 9)
		}},
		"thin":      {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 1000, generate.Scattered(rng, 2000, 3) }},
		"scattered": {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 1000, generate.Scattered(rng, 1500, 8) }},
		"dense":     {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 1000, generate.Scattered(rng, 500, 60) }},
		"lattice":   {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 2, inBox(rng, 2450, 50, 50) }},
		"strip":     {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 4, inBox(rng, 1200, 500, 3) }},
		"chain":     {3, func(rng *rand.Rand) (int64, []solver.Tower) { return 2, chain(rng, 2000) }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range c.seeds {
				r, towers := c.layout(generate.New(seed))
				agreesWithSolve(t, instance(r, 1, 1, towers))
			}
		})
	}
}

// chain returns towers on a diagonal, of which R = 2 pairs each with the next.
func chain(rng *rand.Rand, n int) []solver.Tower {
	i := int32(0)
	return generate.Distinct(rng, n, func() (x, y int32) {
		i++
		return i, i
	})
}

// On an endless chain with random starts, and with m = ⌈4G/P⌉, each tower yields
// 2G + (2mP - 4G) / (m(m+1)).
func TestCurveOfALongChainFollowsTheFormula(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const n = 100_000
	curve := trace(t, instance(2, 1, 1, chain(generate.New(1), n)), solver.Options{})
	for _, piece := range curve.Pieces[1:] {
		if 4%piece.Start.P != 0 {
			t.Errorf("a piece starts at %v, which is not 4/m", piece.Start)
		}
	}
	const g = 100
	for p := int64(10); p <= 5*g; p += 7 {
		m := (4*g + p - 1) / p
		want := float64(2*m*p-4*g) / float64(m*(m+1))
		got := float64(energyOn(curve, curve.PieceAt(g, p), solver.Ratio{P: p, G: g}))/n - 2*g
		// The 2G is left out, as it would hide any error at a low P.
		if math.Abs(got-want) > 0.01*float64(p) || math.Abs(got/want-1) > 0.1 {
			t.Errorf("at P = %d a tower yields 2G + %.3f, want 2G + %.3f", p, got, want)
		}
	}
}

func TestCurveTellsCloseBreakpointsApartAtTheMostTowers(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	// Two stretches of a chain stand apart from the rest. Each gives way when
	// the 4G at its ends outweighs the P of all its towers.
	const short, long = 333_331, 333_333
	towers := make([]solver.Tower, solver.MaxTowers)
	for i := range towers {
		towers[i] = solver.Tower{X: int32(i), Y: int32(i)}
		if i >= 400_000 && i < 400_000+short || i >= 1_200_000 && i < 1_200_000+long {
			towers[i].Initial = 1
		}
	}
	curve := trace(t, instance(2, 1, 1, towers), solver.Options{})
	if len(curve.Pieces) != 3 || curve.Pieces[1].Start != (solver.Ratio{P: 4, G: long}) || curve.Pieces[2].Start != (solver.Ratio{P: 4, G: short}) {
		t.Errorf("got %+v", curve.Pieces)
	}
}

func TestCurveIsTheSameOnAnyCoresAndAtAnyGAndP(t *testing.T) {
	t.Parallel()
	in := generate.Field(3000, 6, 1)
	want := trace(t, in, solver.Options{Cores: 1})
	in.G, in.P = solver.MaxG, 1
	if got := trace(t, in, solver.Options{Cores: 5}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got.Pieces, want.Pieces)
	}
}

func TestTraceStopsAndItsProgressOnlyRises(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	field, err := solver.Prepare(t.Context(), generate.Field(2000, 8, 1), solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	whole := &endingContext{Context: t.Context(), left: 1 << 30}
	if _, err := field.Trace(whole, solver.Options{Cores: 1, Meter: &whole.meter}); err != nil {
		t.Fatal(err)
	}
	var last solver.Progress
	for _, now := range whole.readings {
		if now.Phase != solver.Tracing || now.Share < last.Share || now.Share > min(1, last.Share+0.2) {
			t.Fatalf("progress went from %+v to %+v", last, now)
		}
		last = now
	}
	if last.Share < 0.99 {
		t.Errorf("progress ended at %+v", last)
	}
	for left := 0; left < len(whole.readings); left += 1 + left/2 {
		ctx := &endingContext{Context: t.Context(), left: left}
		if curve, err := field.Trace(ctx, solver.Options{Cores: 1}); curve != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("ended at check %d: got error %v", left, err)
		}
	}
}
