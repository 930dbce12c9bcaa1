// Package generate makes random instances, for the form and the benchmarks.
// The same seed gives the same instance.
package generate

import (
	"math"
	"math/rand/v2"

	"energygen/internal/solver"
)

// Radius is the R that Scattered spaces its towers for.
const Radius = 1000

// New returns the source of randomness for a seed.
func New(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Distinct returns n towers at different points, drawn from next. Each starts
// in a random orientation.
func Distinct(rng *rand.Rand, n int, next func() (x, y int32)) []solver.Tower {
	towers := make([]solver.Tower, 0, n)
	taken := make(map[[2]int32]struct{}, n)
	for len(towers) < n {
		x, y := next()
		if _, ok := taken[[2]int32{x, y}]; !ok {
			taken[[2]int32{x, y}] = struct{}{}
			towers = append(towers, solver.Tower{X: x, Y: y, Initial: solver.Orientation(rng.IntN(4))})
		}
	}
	return towers
}

// Scattered returns n towers spread evenly over a square, so that each has
// about density others within Radius. The density must be from 1 to 100,000.
func Scattered(rng *rand.Rand, n int, density float64) []solver.Tower {
	return inSquare(rng, n, int32(halfSide(n, density)))
}

// halfSide returns half the side of the square that gives n towers a density.
func halfSide(n int, density float64) float64 {
	return math.Sqrt(float64(n)*math.Pi/density) * Radius / 2
}

// inSquare returns n towers whose coordinates are from -half to half.
func inSquare(rng *rand.Rand, n int, half int32) []solver.Tower {
	return Distinct(rng, n, func() (x, y int32) {
		return rng.Int32N(2*half+1) - half, rng.Int32N(2*half+1) - half
	})
}

// Field returns a scattered instance whose optimum falls into domains that can
// be seen.
func Field(n, density int, seed uint64) *solver.Instance {
	r := Recipe{Towers: n, Density: density, Seed: seed}
	return &solver.Instance{Constants: scatteredConstants(r), Towers: scattered(r)}
}

// domainP returns a P at which, with G = 10, a scattered field has visible
// domains. The pull of a tower's partners grows with the density, so P does too.
func domainP(density int) int64 { return int64(density*(5+min(density, 24)/6) + 1) }
