package scene

import (
	"maps"
	"slices"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func solved(t *testing.T, in *solver.Instance) (Solved, solver.Totals) {
	t.Helper()
	solution, err := solver.Solve(t.Context(), in, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Solved{in, solution.Towers}, solution.Totals
}

func TestLinesAddUpToTheInteractionEnergy(t *testing.T) {
	f, totals := solved(t, generate.Field(50, 4, 1))
	for before, want := range map[bool]int64{true: totals.InitialEnergy - 50*f.P, false: totals.Energy - f.PassiveTotal(50, totals)} {
		s := f.Scene(f.Whole(DefaultSize), 7, before)
		var sum int64
		for _, l := range s.Lines {
			sum += 2 * f.G * int64(l.Yield)
		}
		if len(s.Discs) != 50 || s.Selection != AllPairs || int64(len(s.Lines)) != totals.Pairs || sum != want {
			t.Errorf("%d discs, %d lines worth %d, for %+v", len(s.Discs), len(s.Lines), sum, totals)
		}
	}
}

// The caption says which kinds of pair are drawn, so a kind is drawn whole or not at all.
func TestADenseMapDrawsWholeKindsOfPairAndAllOfTheChosenTowers(t *testing.T) {
	const chosen = 3
	seen := make(map[Selection]bool)
	for _, density := range []int{2, 6, 10, 40} {
		f, _ := solved(t, generate.Field(100, density, 1))
		s := f.Scene(f.Whole(DefaultSize), chosen, true)
		seen[s.Selection] = true
		got, want := make(map[int]int), make(map[int]int)
		for _, l := range s.Lines {
			got[l.Yield]++
		}
		for i, a := range f.Towers {
			for k, b := range f.Towers[:i] {
				yield := 1 - a.Initial.QuarterTurns(b.Initial)
				if f.Paired(a, b) && (yield <= int(s.Selection) || i == chosen || k == chosen) {
					want[yield]++
				}
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("density %d, selection %d: got %v lines, want %v", density, s.Selection, got, want)
		}
	}
	if len(seen) != 4 {
		t.Errorf("only the selections %v came up", seen)
	}
}

func TestYPointsUp(t *testing.T) {
	f, _ := solved(t, &solver.Instance{
		Constants: solver.Constants{R: 5, G: 100, P: 1},
		Towers:    []solver.Tower{{X: 0, Y: 0, Initial: 1}, {X: 1, Y: 1, Initial: 1}, {X: 2, Y: 2, Initial: 3}},
	})
	view := f.Home(DefaultSize)
	discs := f.Scene(view, None, false).Discs
	if discs[2].X <= discs[0].X || discs[2].Y >= discs[0].Y {
		t.Errorf("got %+v", discs)
	}
	for before, want := range map[bool]solver.Orientation{true: 3, false: 1} {
		if got := f.Picture(view, before).At(2*int(discs[2].X), 2*int(discs[2].Y)); got != Colours[want] {
			t.Errorf("before %v: the third tower is %v, want %v", before, got, Colours[want])
		}
	}
}

func TestHomeLeavesOutAFarOutlierAndPointsToIt(t *testing.T) {
	for _, n := range []int{2, 50, 5000} {
		in := generate.Field(n, 8, 1)
		in.Towers = append(in.Towers, solver.Tower{X: solver.MaxCoordinate})
		f, _ := solved(t, in)
		home := f.Scene(f.Home(DefaultSize), None, false)
		if home.InView != n || len(home.Signs) != 1 || home.Signs[0].Tower != n || home.Signs[0].X < 700 {
			t.Errorf("%d towers: %d in view, signs %+v", n, home.InView, home.Signs)
		}
		if whole := f.Scene(f.Whole(DefaultSize), None, false); whole.Outside != 0 {
			t.Errorf("%d towers: the whole view lacks %d", n, whole.Outside)
		}
	}
}

func TestShowingReachesASingleTower(t *testing.T) {
	f, _ := solved(t, generate.Field(3000, 400, 1))
	s := f.Scene(f.Showing(f.Home(DefaultSize), 7), 7, false)
	own := slices.DeleteFunc(s.Lines, func(l Line) bool { return !l.Chosen })
	if s.IsPicture() || s.Chosen.Point != (Point{380, 300}) || s.Selection == AllPairs ||
		len(own) != len(solver.Explain(f.Instance, f.Outcomes, 7).Partners) {
		t.Errorf("%d in view, %d lines, chosen %+v", s.InView, len(s.Lines), s.Chosen)
	}
}

func TestNoTwoDiscsOverlap(t *testing.T) {
	clump := generate.Field(MaxDiscs-1, 8, 1)
	clump.Towers = append(clump.Towers, solver.Tower{X: solver.MaxCoordinate}) // shrinks the rest to a pixel
	for _, in := range []*solver.Instance{generate.Field(50, 4, 1), generate.Field(MaxDiscs, 8, 2), clump} {
		f, _ := solved(t, in)
		for _, size := range []Size{DefaultSize, {320, 320}} {
			s := f.Scene(f.Whole(size), None, false)
			discs := s.Discs
			if s.Radius < arrowRadius {
				t.Fatalf("%d towers in %v: a radius of %v is too small to read", len(discs), size, s.Radius)
			}
			for i, a := range discs {
				for _, b := range discs[:i] {
					if a.distance(b.Point) < 2*s.Reach() {
						t.Fatalf("%d towers in %v: %+v overlaps %+v", len(discs), size, a, b)
					}
				}
			}
		}
	}
}

func TestDiscsThatAreMovedApartKeepTheirQuadrants(t *testing.T) {
	instances := []*solver.Instance{
		generate.Literal(10, 5, 3, generate.Rows{{0, 0, 0}, {1, 2, 90}, {2, 1, 180}, {500, 500, 0}, {501, 502, 270}, {-400, 300, 90}}),
	}
	rng := generate.New(1)
	for range 100 {
		instances = append(instances, generate.Aimed(rng, 2+rng.IntN(49)))
	}
	for _, density := range []int{8, 40, 2000} {
		clump := generate.Field(MaxDiscs-1, density, 1)
		clump.Towers = append(clump.Towers, solver.Tower{X: solver.MaxCoordinate})
		instances = append(instances, clump, generate.Field(MaxDiscs, density, 1))
	}
	for n, in := range instances {
		f, _ := solved(t, in)
		s := f.Scene(f.Whole(Size{324, 324}), None, false)
		for i, a := range s.Discs {
			for _, b := range s.Discs[:i] {
				from, to := f.Towers[a.Tower], f.Towers[b.Tower]
				if f.Paired(from, to) && ((b.X-a.X)*float64(to.X-from.X) <= 0 || (a.Y-b.Y)*float64(to.Y-from.Y) <= 0) {
					t.Fatalf("instance %d: %+v and %+v are drawn at %v and %v", n, from, to, a.Point, b.Point)
				}
				if a.distance(b.Point) < 2*s.Radius {
					t.Fatalf("instance %d: %+v overlaps %+v", n, a, b)
				}
			}
		}
	}
}

func TestZoomingInKeepsATowerInView(t *testing.T) {
	for _, in := range append(generate.Samples(), generate.Field(1000, 8, 1)) {
		f, _ := solved(t, in)
		for _, chosen := range []int{None, 1} {
			view := f.Whole(DefaultSize)
			for step := range 12 {
				view = f.Closer(view, chosen)
				if f.count(view) == 0 || chosen != None && !view.reach(0)(f.Towers[chosen]) {
					t.Fatalf("%d towers, chosen %d: lost after %d steps", len(f.Towers), chosen, step+1)
				}
			}
		}
	}
}
