package generate

import (
	"math"
	"math/rand/v2"
)

// A shape returns an R, and a source of at least n different points within the
// contest's limits. n is at most the contest's limit too.
type shape func(rng *rand.Rand, n int) (r int32, next func() (x, y int32))

// shapes are those of Aimed. One that is listed twice is drawn twice as often.
var shapes = []shape{onTheRim, onTheRim, crowdedGrid, crowdedGrid, openSquare, openSquare, allInRange, beads, islands, atTheLimits}

// onTheRim puts each tower as nearly R from an earlier one as integers allow:
// exactly there, just inside or just past it.
func onTheRim(rng *rand.Rand, _ int) (int32, func() (x, y int32)) {
	// The fixed values are the long sides of right triangles.
	hypotenuse := pick[int32](rng, 5, 5, 13, 17, 25, 29, 65, 85, 325, 997)
	r := pick(rng, hypotenuse, hypotenuse*(1+rng.Int32N(ContestMost/hypotenuse)), anyScale(rng, ContestMost), ContestMost)
	var near, nearest [][2]int32
	for dx := int32(1); dx <= r; dx++ {
		inside := int32(math.Sqrt(float64(r*r - dx*dx)))
		for _, dy := range []int32{inside, inside + 1} {
			near = append(near, [2]int32{dx, dy})
			if miss := dx*dx + dy*dy - r*r; -2 <= miss && miss <= 2 {
				nearest = append(nearest, [2]int32{dx, dy})
			}
		}
	}
	placed := [][2]int32{}
	return r, func() (x, y int32) {
		for len(placed) > 0 {
			from, step := pick(rng, placed...), pick(rng, pick(rng, near, nearest, nearest)...)
			first := rng.IntN(2)
			x, y = from[0]+step[first]*pick[int32](rng, -1, 1), from[1]+step[1-first]*pick[int32](rng, -1, 1)
			if max(x, -x, y, -y) <= ContestMost {
				break
			}
		}
		placed = append(placed, [2]int32{x, y})
		return x, y
	}
}

// crowdedGrid has so few rows and columns that many towers share one.
func crowdedGrid(rng *rand.Rand, n int) (int32, func() (x, y int32)) {
	side := int32(math.Sqrt(float64(n))) + 1 + rng.Int32N(3)
	step := pick(rng, 1, 1, anyScale(rng, ContestMost/side))
	return step * pick(rng, 2, 3, 1+rng.Int32N(side+1)), func() (x, y int32) {
		return step * rng.Int32N(side), step * rng.Int32N(side)
	}
}

// openSquare scatters towers so that each has from two to a dozen in range.
func openSquare(rng *rand.Rand, n int) (int32, func() (x, y int32)) {
	half := pick(rng, ContestMost, 4+anyScale(rng, ContestMost-4))
	r := float64(half) * math.Sqrt(float64(3+rng.IntN(14))/float64(n))
	return int32(r), func() (x, y int32) { return rng.Int32N(2*half+1) - half, rng.Int32N(2*half+1) - half }
}

// allInRange makes every two towers a pair.
func allInRange(rng *rand.Rand, n int) (int32, func() (x, y int32)) {
	side := n + pick(rng, 0, rng.IntN(650))
	xs, ys, i := rng.Perm(side), rng.Perm(side), -1
	return pick(rng, ContestMost, int32(side*3/2)), func() (x, y int32) {
		i++
		return int32(xs[i]), int32(ys[i])
	}
}

// beads makes a slanted line, along which a flow has far to go.
func beads(rng *rand.Rand, n int) (int32, func() (x, y int32)) {
	dx, dy := anyScale(rng, ContestMost/int32(n+1)), anyScale(rng, ContestMost/int32(n+1))
	r := int32(math.Ceil(math.Sqrt(float64(dx*dx+dy*dy)))) * pick[int32](rng, 1, 1, 2, 3)
	dy *= pick[int32](rng, -1, 1)
	i := int32(-1)
	return r, func() (x, y int32) {
		i++
		return i * dx, i * dy
	}
}

// islands makes a row of tight groups, with a few pairs from each to the next.
func islands(rng *rand.Rand, _ int) (int32, func() (x, y int32)) {
	count, side := 2+rng.Int32N(5), 6+anyScale(rng, 50)
	return side * 2, func() (x, y int32) {
		return rng.Int32N(count)*side*5/2 + rng.Int32N(side), rng.Int32N(side)
	}
}

// atTheLimits keeps most coordinates at or beside zero and the limits.
func atTheLimits(rng *rand.Rand, _ int) (int32, func() (x, y int32)) {
	coordinate := func() int32 {
		return pick[int32](rng, -1, 1) * pick(rng, 0, 1, ContestMost-1, ContestMost, ContestMost, rng.Int32N(ContestMost))
	}
	return pick[int32](rng, 2, ContestMost-1, ContestMost, ContestMost), func() (x, y int32) { return coordinate(), coordinate() }
}
