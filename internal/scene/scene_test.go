package scene

import (
	"testing"

	"energygen/internal/generate"
	"energygen/internal/solver"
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
	f, totals := solved(t, generate.Field(50, 6, 1))
	s := f.Scene(f.Whole(DefaultSize), None)
	var before, after int64
	for _, l := range s.Lines {
		before, after = before+2*f.G*int64(l.Before), after+2*f.G*int64(l.After)
	}
	if len(s.Discs) != 50 || int64(len(s.Lines)) != totals.Pairs ||
		before != totals.InitialEnergy-50*f.P || after != totals.Energy-f.PassiveTotal(50, totals) {
		t.Errorf("%d discs, %d lines worth %d and %d, for %+v", len(s.Discs), len(s.Lines), before, after, totals)
	}
}

func TestYPointsUp(t *testing.T) {
	f, _ := solved(t, &solver.Instance{
		Constants: solver.Constants{R: 5, G: 100, P: 1},
		Towers:    []solver.Tower{{X: 0, Y: 0, Initial: 1}, {X: 1, Y: 1, Initial: 1}, {X: 2, Y: 2, Initial: 3}},
	})
	view := f.Home(DefaultSize)
	discs := f.Scene(view, None).Discs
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
		home := f.Scene(f.Home(DefaultSize), None)
		if home.InView != n || len(home.Signs) != 1 || home.Signs[0].Tower != n || home.Signs[0].X < 700 {
			t.Errorf("%d towers: %d in view, signs %+v", n, home.InView, home.Signs)
		}
		if whole := f.Scene(f.Whole(DefaultSize), None); whole.Outside != 0 {
			t.Errorf("%d towers: the whole view lacks %d", n, whole.Outside)
		}
	}
}

func TestShowingReachesASingleTower(t *testing.T) {
	f, _ := solved(t, generate.Field(3000, 400, 1))
	s := f.Scene(f.Showing(f.Home(DefaultSize), 7), 7)
	if s.IsPicture() || s.Chosen.Point != (Point{380, 300}) || !s.LinesLeftOut ||
		len(s.Lines) != len(solver.Explain(f.Instance, f.Outcomes, 7).Partners) {
		t.Errorf("%d in view, %d lines, chosen %+v", s.InView, len(s.Lines), s.Chosen)
	}
}

func TestNoTwoDiscsOverlap(t *testing.T) {
	clump := generate.Field(MaxDiscs-1, 8, 1)
	clump.Towers = append(clump.Towers, solver.Tower{X: solver.MaxCoordinate}) // shrinks the rest to a pixel
	for _, in := range []*solver.Instance{generate.Field(50, 4, 1), generate.Field(MaxDiscs, 8, 2), clump} {
		f, _ := solved(t, in)
		for _, size := range []Size{DefaultSize, {320, 320}} {
			discs := f.Scene(f.Whole(size), None).Discs
			for i, a := range discs {
				if a.Radius < arrowRadius {
					t.Fatalf("%d towers in %v: %+v is too small to read", len(discs), size, a)
				}
				for _, b := range discs[:i] {
					if a.distance(b.Point) < a.Radius+b.Radius {
						t.Fatalf("%d towers in %v: %+v overlaps %+v", len(discs), size, a, b)
					}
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
