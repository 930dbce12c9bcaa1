package generate_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"energygen/internal/format"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func made(t *testing.T, recipe generate.Recipe) *solver.Instance {
	t.Helper()
	in, err := recipe.Instance()
	if err != nil || len(in.Towers) != recipe.Towers {
		t.Fatalf("%+v: got %+v, %v", recipe, in, err)
	}
	return in
}

// partners lists each tower's partners, by trying all candidates.
func partners(in *solver.Instance) [][]int {
	lists := make([][]int, len(in.Towers))
	for i, a := range in.Towers {
		for j, b := range in.Towers {
			if dx, dy := int64(a.X-b.X), int64(a.Y-b.Y); dx*dy != 0 && dx*dx+dy*dy <= in.R*in.R {
				lists[i] = append(lists[i], j)
			}
		}
	}
	return lists
}

// People share fields by their seeds, so these towers must never change.
func TestASeedKeepsItsScatteredField(t *testing.T) {
	want := &solver.Instance{
		Constants: solver.Constants{R: 1000, G: 10, P: 16},
		Towers: []solver.Tower{
			{X: -73, Y: 193, Initial: 3}, {X: 341, Y: 632, Initial: 2}, {X: -598, Y: -911, Initial: 1}, {X: 320, Y: 876, Initial: 3},
		},
	}
	for _, layout := range []generate.Layout{"", generate.LayoutScattered} {
		if got := made(t, generate.Recipe{Layout: layout, Towers: 4, Density: 3, Seed: 9}); !reflect.DeepEqual(got, want) {
			t.Errorf("layout %q: got %+v", layout, got)
		}
	}
}

func TestGAndPChangeNothingElse(t *testing.T) {
	for _, layout := range generate.Layouts {
		recipe := generate.Recipe{Layout: layout, Towers: 36, Density: 5, Seed: 2}
		want := made(t, recipe)
		recipe.G, recipe.P, want.G, want.P = 7, 900, 7, 900
		if got := made(t, recipe); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", layout, got, want)
		}
	}
}

func TestLatticeIsOneNetworkWithFourPartnersInside(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 7, 50, 99, 1000} {
		in := made(t, generate.Recipe{Layout: generate.LayoutLattice, Towers: n})
		lists, box := partners(in), in.Bounds()
		for i, tower := range in.Towers {
			// The top row may be short, which leaves the one below it on the edge.
			inside := tower.X > box.MinX && tower.X < box.MaxX && tower.Y > box.MinY && tower.Y < box.MaxY-1
			if len(lists[i]) > 4 || inside && len(lists[i]) < 4 {
				t.Errorf("%d towers: %+v has %d partners", n, tower, len(lists[i]))
			}
		}
		reached := map[int]bool{0: true}
		for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
			for _, partner := range lists[queue[0]] {
				if !reached[partner] {
					reached[partner], queue = true, append(queue, partner)
				}
			}
		}
		if len(reached) != n {
			t.Errorf("only %d of %d towers are joined to the first", len(reached), n)
		}
	}
}

func TestContestKeepsItsLimits(t *testing.T) {
	for n := 1; n <= solver.ContestTowers; n++ {
		for _, density := range []int{1, 3, 8, 49, generate.MaxDensity} {
			in := made(t, generate.Recipe{Layout: generate.LayoutContest, Towers: n, Density: density, Seed: uint64(n)})
			if passed := in.BeyondContest(n, in.Extent()); len(passed) > 0 || in.Validate() != nil {
				t.Errorf("%d towers at density %d: %+v: %v", n, density, in.Constants, passed)
			}
		}
	}
}

func TestContestHasAboutItsDensity(t *testing.T) {
	const density, seeds = 6, 20
	total := 0
	for seed := range uint64(seeds) {
		for _, list := range partners(made(t, generate.Recipe{Layout: generate.LayoutContest, Towers: 50, Density: density, Seed: seed})) {
			total += len(list)
		}
	}
	// Towers near the edge have fewer.
	if mean := float64(total) / (50 * seeds); mean < 0.7*density || mean > density {
		t.Errorf("a tower has %.1f partners", mean)
	}
}

func TestBadRecipesNameTheCause(t *testing.T) {
	for want, recipe := range map[string]generate.Recipe{
		`layout is "grid", but must be scattered, lattice, square or contest`:              {Layout: "grid", Towers: 5, Density: 3},
		"towers is 51, but must be from 1 to 50 in the contest layout":                     {Layout: generate.LayoutContest, Towers: 51, Density: 3},
		"G is 1,001, but must be from 1 to 1,000 in the contest":                           {Layout: generate.LayoutContest, Towers: 5, Density: 3, G: 1001},
		"P is -1, but must be from 1 to 1,000,000":                                         {Layout: generate.LayoutLattice, Towers: 5, P: -1},
		"towers is 1,000, but a square has L × L of them, such as 961 (31²) or 1024 (32²)": {Layout: generate.LayoutSquare, Towers: 1000},
		"towers is 0":  {Density: 3},
		"density is 0": {Towers: 5},
	} {
		if _, err := recipe.Instance(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", recipe, err, want)
		}
	}
}

// Links carry recipes, and the database keeps them in place of towers. So these
// must never change.
func TestARecipeKeepsItsField(t *testing.T) {
	for recipe, want := range map[generate.Recipe]string{
		{Layout: generate.LayoutScattered, Towers: 5000, Density: 8, Seed: 1}:           "5be6926d65062997",
		{Layout: generate.LayoutScattered, Towers: 300, Density: 200, Seed: 4294967295}: "90c7a7e89ab55251",
		{Layout: generate.LayoutLattice, Towers: 1000, Seed: 3}:                         "e246c56b672a2dad",
		{Layout: generate.LayoutContest, Towers: 50, Density: 8, Seed: 1}:               "c57ff315196ffd10",
		{Layout: generate.LayoutContest, Towers: 7, Density: 30, Seed: 0}:               "1c0c02f9c750fe27",
		{Layout: generate.LayoutSquare, Towers: 256, Seed: 1}:                           "b3b525d2fbfe17d9",
		{Layout: generate.LayoutSquare, Towers: 1600, Seed: 14}:                         "80b042c528d0502b",
	} {
		var text bytes.Buffer
		if err := format.WriteInstance(&text, made(t, recipe)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%.8x", sha256.Sum256(text.Bytes())); got != want {
			t.Errorf("%+v: the instance's hash is %s, want %s", recipe, got, want)
		}
	}
}

func TestASquareIsAGridWithFreeEdges(t *testing.T) {
	for _, side := range []int{1, 2, 3, 16} {
		for i, got := range partners(made(t, generate.Recipe{Layout: generate.LayoutSquare, Towers: side * side})) {
			var want []int
			for j := range side * side {
				if rows, columns := i/side-j/side, i%side-j%side; rows*rows+columns*columns == 1 {
					want = append(want, j)
				}
			}
			if !reflect.DeepEqual(got, want) {
				t.Errorf("side %d: tower %d has the partners %v, want %v", side, i, got, want)
			}
		}
	}
}

func TestMostPairsIsAboveThePairsAndNearThem(t *testing.T) {
	t.Parallel()
	for _, layout := range generate.Layouts {
		for _, r := range []generate.Recipe{{Towers: 49, Density: generate.MaxDensity}, {Towers: 400, Density: 1}, {Towers: 400, Density: 300}, {Towers: 40_000, Density: 8}} {
			if r.Layout = layout; r.Validate() != nil {
				continue
			}
			in, err := r.Instance()
			if err == nil {
				err = solver.Check(t.Context(), in, solver.Options{MaxPairs: r.MostPairs()})
			}
			if err != nil || r.Towers == 40_000 && solver.Check(t.Context(), in, solver.Options{MaxPairs: r.MostPairs() * 9 / 10}) == nil {
				t.Errorf("%+v: %d is too few, or far too many: %v", r, r.MostPairs(), err)
			}
		}
	}
}
