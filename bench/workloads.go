package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"energygen/internal/english"
	"energygen/internal/harness"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// A workload is a recipe for an instance of any size.
type workload struct {
	name    string
	towers  int
	r, g, p int64
	layout  layout
	bySide  bool // see sided; otherwise orientations are random
}

type layout func(rng *rand.Rand, n int) []solver.Tower

var (
	sparse   = workload{"sparse", 1_000_000, 1000, 10, 47, scattered(8), false}
	fullGrid = workload{"lattice", 1_000_000, 2, 10, 23, lattice, false}
	weak     = workload{"weak", 200_000, 1000, 10, 61, scattered(24), false}
	chain    = workload{"chain", 200_000, 2, 1_000_000, 1, curve(func(i float64) (x, y float64) { return i, i }), true}
)

// workloads are the ones that the peer runs too.
var workloads = []workload{
	sparse,
	fullGrid,
	weak,
	{"towns", 200_000, 1000, 10, 293, towns, false},
	{"halves", 200_000, 1000, 100, 7, scattered(12), true},
	{"dense", 20_000, 1000, 1, 397, scattered(1000), false},
	chain,
}

// hardest are fields near the point at which one orientation takes over, where
// domains come in every size.
var hardest = slices.Concat(fullGrid.at(11), weak.at(121))

// shapes are the kinds of field on which a solver is apt to fall off a cliff.
var shapes = append([]workload{
	{"one row, huge R", 200_000, solver.MaxR, 10, 47, curve(func(i float64) (x, y float64) { return i, 0 }), false},
	{"one column, huge R", 200_000, solver.MaxR, 10, 47, curve(func(i float64) (x, y float64) { return 0, i }), false},
	{"two rows, barely in range", 200_000, 900_000_000, 10, 47, curve(func(i float64) (x, y float64) {
		return 4000 * i, 899_999_999 * math.Mod(i, 2)
	}), false},
	{"far outlier", 200_000, 1000, 10, 47, withOutlier, false},
	{"clump of 4,000", 200_000, 1000, 10, 47, withClump, false},
	{"every tower ties", 200_000, 2, 1000, 1, opposedTwins, false},
}, thin...)

// thin are the shapes along which flow has a long way to go, and few ways.
var thin = []workload{
	{"thin strip", 200_000, 1000, 1_000_000, 1, strip(3, 20), true},
	{"thin strip, random", 200_000, 1000, 3, 1, strip(3, 20), false},
	{"broad strip", 200_000, 1000, 300, 1, strip(20, 12), true},
	{"spiral", 200_000, 3500, 1_000_000, 1, curve(func(i float64) (x, y float64) {
		sin, cos := math.Sincos(0.4 * math.Sqrt(i))
		return 5000 * math.Sqrt(i) * cos, 5000 * math.Sqrt(i) * sin
	}), true},
}

// at returns the same field at each of some values of P.
func (w workload) at(values ...int64) []workload {
	fields := slices.Repeat([]workload{w}, len(values))
	for i, p := range values {
		fields[i].name, fields[i].p = fmt.Sprintf("%s, P = %d", w.name, p), p
	}
	return fields
}

// sized returns the same recipe with each of some numbers of towers.
func (w workload) sized(towers ...int) []workload {
	fields := slices.Repeat([]workload{w}, len(towers))
	for i, n := range towers {
		fields[i].name, fields[i].towers = w.name+", "+english.Count(n, "tower"), n
	}
	return fields
}

// write saves the workload's instance, and returns the path that it was given.
func (w workload) write(path string) (string, error) {
	return path, os.WriteFile(path, harness.Text(w.instance()), 0o600)
}

func (w workload) instance() *solver.Instance {
	rng := generate.New(1)
	in := &solver.Instance{
		Constants: solver.Constants{R: w.r, G: w.g, P: w.p},
		Towers:    w.layout(rng, w.towers),
	}
	if w.bySide {
		sided(rng, in)
	}
	return in
}

// sided sets nine towers in ten to 0 degrees on the left and 180 on the right,
// so that flow has far to travel.
func sided(rng *rand.Rand, in *solver.Instance) {
	box := in.Bounds()
	for i, t := range in.Towers {
		if rng.Float64() >= 0.1 {
			in.Towers[i].Initial = 0
			if 2*int64(t.X) > int64(box.MinX)+int64(box.MaxX) {
				in.Towers[i].Initial = 2
			}
		}
	}
}

func scattered(density float64) layout {
	return func(rng *rand.Rand, n int) []solver.Tower { return generate.Scattered(rng, n, density) }
}

// curve puts tower i at a point that depends on i alone.
func curve(at func(i float64) (x, y float64)) layout {
	return func(rng *rand.Rand, n int) []solver.Tower {
		i := -1.0
		return generate.Distinct(rng, n, func() (int32, int32) {
			i++
			x, y := at(i)
			return int32(x), int32(y)
		})
	}
}

// lattice is a full square grid, in which R = 2 pairs diagonal neighbours alone.
func lattice(rng *rand.Rand, n int) []solver.Tower {
	side := math.Round(math.Sqrt(float64(n)))
	return curve(func(i float64) (x, y float64) { return math.Mod(i, side), math.Floor(i / side) })(rng, int(side*side))
}

// towns are clusters of 20 to 500 towers, dense in the middle and thin at the edge.
func towns(rng *rand.Rand, n int) []solver.Tower {
	half := int32(math.Sqrt(float64(n)) * generate.Radius / 2)
	var centreX, centreY int32
	left := 0
	offset := func() int32 { return int32(math.Round(1.5 * generate.Radius * rng.NormFloat64())) }
	return generate.Distinct(rng, n, func() (x, y int32) {
		if left == 0 {
			centreX, centreY, left = rng.Int32N(2*half+1)-half, rng.Int32N(2*half+1)-half, 20+rng.IntN(481)
		}
		left--
		return centreX + offset(), centreY + offset()
	})
}

// strip is a band that is width times R across, with about density partners a tower.
func strip(width int32, density float64) layout {
	return func(rng *rand.Rand, n int) []solver.Tower {
		length := int32(float64(n) * math.Pi / density / float64(width) * generate.Radius)
		return generate.Distinct(rng, n, func() (x, y int32) { return rng.Int32N(length), rng.Int32N(width * generate.Radius) })
	}
}

func withOutlier(rng *rand.Rand, n int) []solver.Tower {
	return append(generate.Scattered(rng, n-1, 8), solver.Tower{X: solver.MaxCoordinate, Y: -solver.MaxCoordinate})
}

// withClump is a sparse field with one tower in fifty in a clump where all are in range.
func withClump(rng *rand.Rand, n int) []solver.Tower {
	side := int32(math.Sqrt(float64(n)*math.Pi/8) * generate.Radius)
	return generate.Distinct(rng, n, func() (x, y int32) {
		if rng.IntN(50) == 0 {
			return side/2 + rng.Int32N(700), side/2 + rng.Int32N(700)
		}
		return rng.Int32N(side), rng.Int32N(side)
	})
}

// opposedTwins is a lattice with as many towers at 0 degrees as at 180 in each of
// its two networks. With a large G they all turn one way, and any way will do.
func opposedTwins(rng *rand.Rand, n int) []solver.Tower {
	side := 4 * math.Round(math.Sqrt(float64(n))/4)
	towers := lattice(rng, int(side*side))
	for i := 0; i < len(towers); i += 4 {
		for _, twin := range []int{i, i + 1} { // twin and twin+2 are in one network
			towers[twin].Initial = solver.Orientation(2 * rng.IntN(2))
			towers[twin+2].Initial = 2 - towers[twin].Initial
		}
	}
	return towers
}
