package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// A Layout is a way to place the towers of a random field.
type Layout string

// The layouts.
const (
	// LayoutScattered spreads the towers evenly over a square.
	LayoutScattered Layout = "scattered"
	// LayoutLattice is one square lattice, in which a tower has four partners. It
	// takes any number of towers, so its last row may be ragged.
	LayoutLattice Layout = "lattice"
	// LayoutSquare is exactly L × L sites of such a lattice, with free edges.
	LayoutSquare Layout = "square"
	// LayoutContest is scattered, within every limit of the original contest.
	LayoutContest Layout = "contest"
)

// Layouts lists them all, with the default first.
var Layouts = []Layout{LayoutScattered, LayoutLattice, LayoutSquare, LayoutContest}

// layoutFacts is what differs between layouts, apart from their limits.
type layoutFacts struct {
	noun        string // for one field
	hasDensity  bool
	usualTowers int
	constants   func(Recipe) solver.Constants
	place       func(Recipe) []solver.Tower
}

var layouts = map[Layout]layoutFacts{
	LayoutScattered: {"Random field", true, 100_000, scatteredConstants, scattered},
	LayoutLattice:   {"Lattice", false, 100_000, latticeConstants, lattice},
	LayoutSquare:    {"Square", false, 256 * 256, latticeConstants, square},
	LayoutContest:   {"Contest field", true, solver.ContestTowers, contestConstants, contest},
}

// layoutOf takes a layout that does not exist for the default.
func layoutOf(l Layout) layoutFacts {
	if facts, ok := layouts[l]; ok {
		return facts
	}
	return layouts[LayoutScattered]
}

// Usual returns the recipe for somebody who chooses nothing but the layout.
func (l Layout) Usual() Recipe {
	r := Recipe{Layout: l, Towers: layoutOf(l).usualTowers, Seed: 1}
	if layoutOf(l).hasDensity {
		r.Density = 8
	}
	return r
}

// MaxDensity is the most partners that a recipe's towers may average.
const MaxDensity = 10_000

// A Recipe describes a random field. It must give the same towers in every later
// release: links carry recipes, and the database stores them, under their JSON
// names, in place of towers.
type Recipe struct {
	Layout  Layout `json:"layout"` // the default is LayoutScattered
	Towers  int    `json:"towers"`
	Density int    `json:"density"` // about how many partners a tower has, where the layout leaves that open
	Seed    uint64 `json:"seed"`
	// G and P default to values at which the optimum has domains that can be
	// seen. They have no effect on the towers.
	G int64 `json:"g"`
	P int64 `json:"p"`
}

// Validate returns an error that names each part of the recipe that its layout
// does not allow.
func (r Recipe) Validate() error {
	layout := cmp.Or(r.Layout, LayoutScattered)
	if !slices.Contains(Layouts, layout) {
		return fmt.Errorf("layout is %q, but must be %s, %s, %s or %s", layout, LayoutScattered, LayoutLattice, LayoutSquare, LayoutContest)
	}
	var towers, g, p int64 = solver.MaxTowers, solver.MaxG, solver.MaxP
	where := ""
	if layout == LayoutContest {
		towers, g, p, where = solver.ContestTowers, ContestMost, ContestMost, " in the contest layout"
	}
	within := func(name string, value, most int64) error {
		if value < 1 || value > most {
			return fmt.Errorf("%s is %s, but must be from 1 to %s%s", name, english.Number(value), english.Number(most), where)
		}
		return nil
	}
	err := errors.Join(within("towers", int64(r.Towers), towers), within("G", cmp.Or(r.G, 1), g), within("P", cmp.Or(r.P, 1), p))
	if side := sideOf(r.Towers); err == nil && layout == LayoutSquare && side*side != r.Towers {
		err = fmt.Errorf("towers is %s, but a square has L × L of them, such as %d (%d²) or %d (%d²)",
			english.Number(r.Towers), side*side, side, (side+1)*(side+1), side+1)
	}
	if layoutOf(layout).hasDensity {
		err = errors.Join(err, within("density", int64(r.Density), MaxDensity))
	}
	return err
}

// Allows reports whether the recipe is valid with each of the sizes for its Towers.
func (r Recipe) Allows(sizes []int) bool {
	return !slices.ContainsFunc(sizes, func(towers int) bool {
		r.Towers = towers
		return r.Validate() != nil
	})
}

// Instance makes the field, or returns Validate's error.
func (r Recipe) Instance() (*solver.Instance, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	return &solver.Instance{Constants: r.Constants(), Towers: layoutOf(r.Layout).place(r)}, nil
}

// Constants returns those of a valid recipe's field, without making it.
func (r Recipe) Constants() solver.Constants {
	return layoutOf(r.Layout).constants(r).With(solver.Constants{G: r.G, P: r.P})
}

// MostPairs returns a number that the field's pairs are all but certain to stay below,
// without making it. It is their mean on a plane without edges, plus a wide margin.
func (r Recipe) MostPairs() int64 {
	partners := 4
	if layoutOf(r.Layout).hasDensity {
		partners = r.Density
	}
	mean := int64(r.Towers) * int64(partners) / 2
	return mean + mean/20 + solver.ContestTowers*solver.ContestTowers
}

func scatteredConstants(r Recipe) solver.Constants {
	return solver.Constants{R: Radius, G: 10, P: domainP(r.Density)}
}

func scattered(r Recipe) []solver.Tower { return Scattered(New(r.Seed), r.Towers, float64(r.Density)) }

func latticeConstants(Recipe) solver.Constants { return solver.Constants{R: 2, G: 10, P: 17} }

// lattice fills the black squares of a chessboard, row by row. Towers in one
// row or column never pair, so a square lattice has to stand at 45 degrees.
func lattice(r Recipe) []solver.Tower {
	perRow := int32(math.Ceil(math.Sqrt(float64(r.Towers) / 2)))
	placed := int32(0)
	return Distinct(New(r.Seed), r.Towers, func() (x, y int32) {
		column, row := placed%perRow, placed/perRow
		placed++
		return 2*column + row%2, row
	})
}

// sideOf returns the side of the largest square that n towers can fill.
func sideOf(n int) int { return int(math.Sqrt(float64(max(n, 0)))) }

// square places its towers row by row, and stands at 45 degrees as a lattice does.
// The side is part of the seed, so that the samples of two sizes are independent.
func square(r Recipe) []solver.Tower {
	side := sideOf(r.Towers)
	rng := rand.New(rand.NewPCG(r.Seed, uint64(side)))
	towers := make([]solver.Tower, 0, side*side)
	for row := range int32(side) {
		for column := range int32(side) {
			towers = append(towers, solver.Tower{X: column - row, Y: column + row, Initial: solver.Orientation(rng.IntN(4))})
		}
	}
	return towers
}

// contest is a scattered field, scaled down until its square fits the contest's.
func contest(r Recipe) []solver.Tower {
	half, scale := contestScale(r)
	return inSquare(New(r.Seed), r.Towers, int32(scale*half))
}

func contestConstants(r Recipe) solver.Constants {
	_, scale := contestScale(r)
	return solver.Constants{R: int64(scale * Radius), G: 10, P: domainP(min(r.Density, r.Towers))}
}

// contestScale returns half the side of the square before it is scaled down, and by what it is.
func contestScale(r Recipe) (half, scale float64) {
	half = halfSide(r.Towers, float64(min(r.Density, r.Towers))) // there are no more partners to be had
	return half, min(1, ContestMost/max(half, Radius))
}
