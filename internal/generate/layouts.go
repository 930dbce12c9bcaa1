package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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
	// LayoutLattice is one square lattice, in which a tower has four partners.
	// It has no use for a density.
	LayoutLattice Layout = "lattice"
	// LayoutContest is scattered, within every limit of the original contest.
	LayoutContest Layout = "contest"
)

// Layouts lists them all, with the default first.
var Layouts = []Layout{LayoutScattered, LayoutLattice, LayoutContest}

// MaxDensity is the most partners that a recipe's towers may average.
const MaxDensity = 10_000

// A Recipe describes a random field.
type Recipe struct {
	Layout  Layout // the default is LayoutScattered
	Towers  int
	Density int // about how many partners a tower has
	Seed    uint64
	// G and P default to values at which the optimum has domains that can be
	// seen. They have no effect on the towers.
	G, P int64
}

// Validate returns an error that names each part of the recipe that its layout
// does not allow.
func (r Recipe) Validate() error {
	layout := cmp.Or(r.Layout, LayoutScattered)
	if !slices.Contains(Layouts, layout) {
		return fmt.Errorf("layout is %q, but must be %s, %s or %s", layout, LayoutScattered, LayoutLattice, LayoutContest)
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
	if layout != LayoutLattice {
		err = errors.Join(err, within("density", int64(r.Density), MaxDensity))
	}
	return err
}

// Instance makes the field, or returns Validate's error.
func (r Recipe) Instance() (*solver.Instance, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	var in *solver.Instance
	switch r.Layout {
	case LayoutLattice:
		in = lattice(r.Towers, r.Seed)
	case LayoutContest:
		in = contest(r.Towers, r.Density, r.Seed)
	default:
		in = Field(r.Towers, r.Density, r.Seed)
	}
	in.Constants = in.With(solver.Constants{G: r.G, P: r.P})
	return in, nil
}

// lattice fills the black squares of a chessboard, row by row. Towers in one
// row or column never pair, so a square lattice has to stand at 45 degrees.
func lattice(n int, seed uint64) *solver.Instance {
	perRow := int32(math.Ceil(math.Sqrt(float64(n) / 2)))
	placed := int32(0)
	return &solver.Instance{
		Constants: solver.Constants{R: 2, G: 10, P: 17},
		Towers: Distinct(New(seed), n, func() (x, y int32) {
			column, row := placed%perRow, placed/perRow
			placed++
			return 2*column + row%2, row
		}),
	}
}

// contest is Field, scaled down until its square fits the contest's.
func contest(n, density int, seed uint64) *solver.Instance {
	density = min(density, n) // there are no more partners to be had
	half := halfSide(n, float64(density))
	scale := min(1, ContestMost/max(half, Radius))
	return &solver.Instance{
		Constants: solver.Constants{R: int64(scale * Radius), G: 10, P: domainP(density)},
		Towers:    inSquare(New(seed), n, int32(scale*half)),
	}
}
