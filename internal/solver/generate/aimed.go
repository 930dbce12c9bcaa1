package generate

import (
	"math"
	"math/rand/v2"
	"slices"

	"energygen/internal/solver"
)

// ContestMost is the contest's limit on R, G, P and the size of a coordinate.
const ContestMost = 1000

// Aimed returns an instance of n towers within the contest's limits, aimed at
// the places where programs go wrong. Uniform numbers almost never put two
// towers exactly R apart, or make turning worth about what it costs. So the
// shape, its place, the orientations and the prices are each drawn from a few
// kinds that do.
func Aimed(rng *rand.Rand, n int) *solver.Instance {
	if n >= tangleFrom && rng.IntN(4) == 0 {
		return tangle(rng, n)
	}
	r, next := pick(rng, shapes...)(rng, n)
	in := &solver.Instance{Towers: Distinct(rng, n, next)}
	in.R = int64(min(max(r, 1), ContestMost))
	shift(rng, in.Towers)
	orient(rng, in.Towers)
	if rng.IntN(2) == 0 {
		rng.Shuffle(n, func(i, j int) { in.Towers[i], in.Towers[j] = in.Towers[j], in.Towers[i] })
	}
	Reprice(rng, in)
	return in
}

// tangleFrom is the fewest towers that make a tangle worth trying.
const tangleFrom = 8

// tangle returns a field that is hard on a flow. Each bit starts set in half of
// the towers, and a tower's pairs can carry little more than it supplies, so
// early paths block later ones and must be undone.
func tangle(rng *rand.Rand, n int) *solver.Instance {
	const half = 300
	partners := 5 + rng.Int64N(8) // of a tower that is not near the edge
	in := &solver.Instance{Towers: Distinct(rng, n, func() (x, y int32) {
		return rng.Int32N(2*half) - half, rng.Int32N(2*half) - half
	})}
	for i, k := range rng.Perm(n) {
		in.Towers[i].Initial = solver.Orientation(k % 4)
	}
	in.R = int64(2 * half * math.Sqrt(float64(partners)/math.Pi/float64(n)))
	in.G = 5 + rng.Int64N(60)
	in.P = in.G * partners * (40 + rng.Int64N(40)) / 100
	return in
}

// Extremes returns instances at the ends of the contest's limits, smallest
// first. Each mix of the least and greatest R, G and P comes with one tower in
// a corner, with two in each corner, and with fifty that the greatest R puts
// all in range of each other.
func Extremes(rng *rand.Rand) []*solver.Instance {
	const m = ContestMost
	corners := Rows{{-m, -m}, {m, m}, {-m, m}, {m, -m}, {1 - m, 1 - m}, {m - 1, m - 1}, {1 - m, m - 1}, {m - 1, 1 - m}}
	var diagonal Rows
	for i := range int32(solver.ContestTowers) {
		diagonal = append(diagonal, [3]int32{m - 14*i, 14*i - m})
	}
	var extremes []*solver.Instance
	for _, rows := range []Rows{nil, corners, diagonal} {
		for mix := range 8 {
			end := func(bit int) int64 { return [2]int64{1, m}[mix>>bit&1] }
			in := Literal(end(0), end(1), end(2), rows)
			if rows == nil {
				in = Literal(in.R, in.G, in.P, corners[mix/2:][:1])
			}
			for i := range in.Towers {
				in.Towers[i].Initial = anyOrientation(rng)
			}
			extremes = append(extremes, in)
		}
	}
	return extremes
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func anyOrientation(rng *rand.Rand) solver.Orientation { return pick(rng, solver.Orientations[:]...) }

// anyScale returns a number from 1 to most, often a small one.
func anyScale(rng *rand.Rand, most int32) int32 {
	return 1 + rng.Int32N(min(most, pick(rng, 4, 10, 30, 100, 300, most)))
}

// shift leaves the towers where they are, or moves them all: anywhere, or
// against the limits.
func shift(rng *rand.Rand, towers []solver.Tower) {
	if rng.IntN(3) == 0 {
		return
	}
	offset := func(coordinate func(solver.Tower) int32) int32 {
		least, most := int32(math.MinInt32), int32(math.MaxInt32)
		for _, t := range towers {
			least, most = max(least, -ContestMost-coordinate(t)), min(most, ContestMost-coordinate(t))
		}
		anywhere := least + rng.Int32N(most-least+1)
		return pick(rng, least, most, (least+most)/2, anywhere, anywhere)
	}
	dx := offset(func(t solver.Tower) int32 { return t.X })
	dy := offset(func(t solver.Tower) int32 { return t.Y })
	for i := range towers {
		towers[i].X += dx
		towers[i].Y += dy
	}
}

// orient keeps the towers' random orientations, or narrows them to two, or
// gives neighbours the same one. Such a domain traps local search, since none
// of its towers gains by turning alone.
func orient(rng *rand.Rand, towers []solver.Tower) {
	switch rng.IntN(4) {
	case 0:
		two := []solver.Orientation{anyOrientation(rng), anyOrientation(rng)}
		for i := range towers {
			towers[i].Initial = pick(rng, two...)
		}
	case 1:
		centres := make([]solver.Tower, 2+rng.IntN(5))
		for i := range centres {
			centres[i] = pick(rng, towers...)
		}
		for i, t := range towers {
			squared := func(c solver.Tower) int { return int((c.X-t.X)*(c.X-t.X) + (c.Y-t.Y)*(c.Y-t.Y)) }
			towers[i].Initial = slices.MinFunc(centres, func(a, b solver.Tower) int { return squared(a) - squared(b) }).Initial
		}
	}
}

// Reprice gives an instance another G and P within the contest's limits, most
// often at or near a ratio where the optimum changes.
func Reprice(rng *rand.Rand, in *solver.Instance) {
	// Turning k towers to mend m pairs breaks even at P/G = 2m/k.
	g, p := 1+rng.Int64N(4), 2+2*rng.Int64N(4)
	switch rng.IntN(8) {
	case 0:
		g, p = int64(anyScale(rng, ContestMost)), int64(anyScale(rng, ContestMost))
	case 1:
		in.G = pick(rng, 1, ContestMost, 1+rng.Int64N(ContestMost))
		in.P = pick(rng, 1, ContestMost, 1+rng.Int64N(ContestMost))
		return
	case 2, 3:
		g, p = breakEven(in)
	case 4, 5: // a little either side of it, some domains turn and others hold
		g, p = breakEven(in)
		g, p = 10*g, (6+rng.Int64N(8))*p
	}
	if larger := max(g, p); larger > ContestMost {
		fit := int64(pick[int32](rng, ContestMost, ContestMost/2))
		g, p = max(1, g*fit/larger), max(1, p*fit/larger)
	}
	most := ContestMost / max(g, p)
	times := pick(rng, 1, most, 1+rng.Int64N(most))
	in.G, in.P = g*times, min(max(p*times+pick[int64](rng, -1, 0, 0, 1), 1), ContestMost)
}

// breakEven returns a G and P, maybe beyond the limits, at which leaving all
// towers alone ties with turning them all the same way.
func breakEven(in *solver.Instance) (g, p int64) {
	var turns [4]int64 // to bring every tower to each orientation
	for i, t := range in.Towers {
		for _, o := range solver.Orientations {
			turns[o] += int64(t.Initial.QuarterTurns(o))
		}
		for _, other := range in.Towers[:i] {
			if in.Paired(t, other) {
				p += 2 * int64(t.Initial.QuarterTurns(other.Initial))
			}
		}
	}
	return max(1, slices.Min(turns[:])), max(1, p)
}
