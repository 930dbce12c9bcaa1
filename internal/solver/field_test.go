package solver_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func prepare(t *testing.T, in *solver.Instance) *solver.Field {
	t.Helper()
	field, err := solver.Prepare(t.Context(), in, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return field
}

func TestOneFieldServesEveryGAndP(t *testing.T) {
	t.Parallel()
	for seed := range uint64(100) {
		in := tiny(seed)
		field := prepare(t, in)
		// These start at no P at all, and end far past the limits of input.
		for _, c := range [][2]int64{{1, 0}, {2, 3}, {1, 4}, {3e9, 7e9}, {1 << 52, 1<<53 + 1}} {
			in.G, in.P = c[0], c[1]
			got, err := field.Solve(t.Context(), in.G, in.P, solver.Options{})
			if best, fewest, _ := bruteForce(in); err != nil || got.Energy != best || got.QuarterTurns != fewest {
				t.Fatalf("%+v: got %+v, %v, want energy %d in %d quarter turns", in, got, err, best, fewest)
			}
		}
	}
}

func TestFieldRefusesWhatItCannotWorkOut(t *testing.T) {
	t.Parallel()
	field := prepare(t, instance(5, 1, 1, []solver.Tower{{}, {X: 1, Y: 1}}))
	for _, c := range [][2]int64{{0, 1}, {1, -1}, {1 << 62, 1}, {1, 1 << 62}} {
		if _, err := field.Solve(t.Context(), c[0], c[1], solver.Options{}); err == nil {
			t.Errorf("solved at G and P of %v", c)
		}
	}
}

func TestFieldAndMeterOutliveACancelledSolve(t *testing.T) {
	t.Parallel()
	in := instance(1000, 10, 13, generate.Scattered(generate.New(1), 5000, 8))
	field, want := prepare(t, in), solve(t, in, solver.Options{})
	ctx := &endingContext{Context: t.Context()}
	opt := solver.Options{Cores: 1, Meter: &ctx.meter}
	for range 2 {
		ctx.left = 2
		if _, err := field.Solve(ctx, in.G, in.P, opt); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v from a cancelled solve", err)
		}
		ctx.left, ctx.readings = 1<<30, nil
		if got, err := field.Solve(ctx, in.G, in.P, opt); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("the next solve differs, with error %v", err)
		}
		if first := ctx.readings[0]; first != (solver.Progress{Phase: solver.Cutting}) {
			t.Errorf("the next solve starts at %+v", first)
		}
	}
}
