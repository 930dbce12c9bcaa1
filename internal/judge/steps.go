package judge

import (
	"cmp"
	"math"
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// A step proposes instances that may be smaller than one that fails, boldest
// first. They need not be legal.
type step func(*solver.Instance) []*solver.Instance

// changed returns a copy of an instance with one change.
func changed(in *solver.Instance, change func(*solver.Instance)) *solver.Instance {
	out := &solver.Instance{Constants: in.Constants, Towers: slices.Clone(in.Towers)}
	change(out)
	return out
}

// eachTower returns a copy of an instance with the same change to every tower.
func eachTower(in *solver.Instance, change func(i int, t *solver.Tower)) *solver.Instance {
	return changed(in, func(out *solver.Instance) {
		for i := range out.Towers {
			change(i, &out.Towers[i])
		}
	})
}

func withR(in *solver.Instance, r int64) *solver.Instance {
	return changed(in, func(out *solver.Instance) { out.R = r })
}

func withPrices(in *solver.Instance, g, p int64) *solver.Instance {
	return changed(in, func(out *solver.Instance) { out.G, out.P = g, p })
}

func without(in *solver.Instance, from, count int) *solver.Instance {
	return changed(in, func(out *solver.Instance) {
		out.Towers = slices.Delete(out.Towers, from, min(from+count, len(out.Towers)))
	})
}

func bySize(a, b *solver.Instance) int { return slices.Compare(size(a), size(b)) }

// simplest returns the least instance there is, and the known mistakes' tests.
func simplest() []*solver.Instance {
	instances := append(knownTests(), generate.Literal(1, 1, 1, generate.Rows{{0, 0, 0}}))
	slices.SortStableFunc(instances, bySize)
	return instances
}

// withoutTowers leaves out each half of the towers, then each quarter, and so on
// down to each tower.
func withoutTowers(in *solver.Instance) (out []*solver.Instance) {
	for count := len(in.Towers) / 2; count > 0; count /= 2 {
		for from := 0; from < len(in.Towers); from += count {
			out = append(out, without(in, from, count))
		}
	}
	return out
}

// tidied moves, mirrors or turns all the towers at once.
func tidied(in *solver.Instance) []*solver.Instance {
	first := in.Towers[0]
	left := slices.MinFunc(in.Towers, func(a, b solver.Tower) int { return cmp.Compare(a.X, b.X) }).X
	bottom := slices.MinFunc(in.Towers, func(a, b solver.Tower) int { return cmp.Compare(a.Y, b.Y) }).Y
	diagonal := eachTower(in, func(i int, t *solver.Tower) { t.X, t.Y = int32(i), int32(i) })
	return []*solver.Instance{
		withR(diagonal, 1),
		withR(diagonal, 2),
		withR(diagonal, int64(len(in.Towers))*3/2),
		eachTower(in, func(_ int, t *solver.Tower) { t.X, t.Y = t.X-left, t.Y-bottom }),
		eachTower(in, func(_ int, t *solver.Tower) { t.X -= first.X }),
		eachTower(in, func(_ int, t *solver.Tower) { t.Y -= first.Y }),
		eachTower(in, func(_ int, t *solver.Tower) { t.X = -t.X }),
		eachTower(in, func(_ int, t *solver.Tower) { t.Y = -t.Y }),
		eachTower(in, func(_ int, t *solver.Tower) { t.Initial = 0 }),
		eachTower(in, func(_ int, t *solver.Tower) { t.Initial = (t.Initial - first.Initial) & 3 }),
	}
}

// repriced tries small G and P in about the same ratio, since that is all that
// the best orientations depend on.
func repriced(in *solver.Instance) (out []*solver.Instance) {
	add := func(g, p int64) { out = append(out, withPrices(in, g, p)) }
	add(1, 1)
	for _, lesser := range []int64{1, 2, 3, 4, 5, 7, 10, 20, 50} {
		greater := lesser * max(in.G, in.P) / min(in.G, in.P)
		for _, near := range []int64{greater, greater + 1} {
			if in.G < in.P {
				add(lesser, near)
			} else {
				add(near, lesser)
			}
		}
	}
	return out
}

// rescaled scales the map down so that, after rounding, all towers stand to each
// other as before. Of the values of R that allow it, it takes the 1st, 2nd, 4th, 8th...
func rescaled(in *solver.Instance) (out []*solver.Instance) {
	before, fitting := relations(in), 0
	for r := int64(1); r < in.R; r++ {
		scale := func(v int32) int32 { return int32(math.Round(float64(int64(v)*r) / float64(in.R))) }
		scaled := eachTower(withR(in, r), func(_ int, t *solver.Tower) { t.X, t.Y = scale(t.X), scale(t.Y) })
		if !slices.Equal(relations(scaled), before) {
			continue
		}
		if fitting++; fitting == 1<<len(out) {
			out = append(out, scaled)
		}
	}
	return out
}

// relations says of every two towers whether they share x, whether they share y,
// and whether they are nearer than R, exactly R apart, or farther.
func relations(in *solver.Instance) (all [][3]int) {
	for i, a := range in.Towers {
		for _, b := range in.Towers[:i] {
			dx, dy := int64(a.X-b.X), int64(a.Y-b.Y)
			all = append(all, [3]int{cmp.Compare(dx*dx, 0), cmp.Compare(dy*dy, 0), cmp.Compare(dx*dx+dy*dy, in.R*in.R)})
		}
	}
	return all
}

// redrawn puts the towers on small grids so that the same ones are pairs, which
// is all that most faults depend on.
func (s *shrinker) redrawn(in *solver.Instance) (out []*solver.Instance) {
	for _, r := range []int64{2, 3, 4, 5, 7, 10} {
		for range 20 {
			if drawn := s.redraw(in, r); drawn != nil {
				out = append(out, drawn)
			}
		}
	}
	slices.SortStableFunc(out, bySize)
	return out[:min(len(out), 3)]
}

// redraw places one tower after another at random, and returns nil if one has no place.
func (s *shrinker) redraw(in *solver.Instance, r int64) *solver.Instance {
	out, side := withR(in, r), int(r)+1+s.rng.IntN(2*int(r))
	for i := range out.Towers {
		t := &out.Towers[i]
		fits := func(cell int) bool {
			t.X, t.Y = int32(cell%side), int32(cell/side)
			for k, other := range out.Towers[:i] {
				if (t.X == other.X && t.Y == other.Y) || out.Paired(*t, other) != in.Paired(in.Towers[i], in.Towers[k]) {
					return false
				}
			}
			return true
		}
		if !slices.ContainsFunc(s.rng.Perm(side*side), fits) {
			return nil
		}
	}
	return out
}

// lowered brings one number at a time nearer to zero, by long strides and then short.
func lowered(in *solver.Instance) (out []*solver.Instance) {
	lower := func(v int64, set func(*solver.Instance, int64)) {
		sign := int64(cmp.Compare(v, 0))
		for _, less := range []int64{0, sign, v / 2, v - v/8, v - v/64, v - sign} {
			out = append(out, changed(in, func(out *solver.Instance) { set(out, less) }))
		}
	}
	lower(in.G, func(out *solver.Instance, v int64) { out.G = v })
	lower(in.P, func(out *solver.Instance, v int64) { out.P = v })
	lower(in.R, func(out *solver.Instance, v int64) { out.R = v })
	for i, t := range in.Towers {
		lower(int64(t.X), func(out *solver.Instance, v int64) { out.Towers[i].X = int32(v) })
		lower(int64(t.Y), func(out *solver.Instance, v int64) { out.Towers[i].Y = int32(v) })
		lower(int64(t.Initial), func(out *solver.Instance, v int64) { out.Towers[i].Initial = solver.Orientation(v) })
	}
	return out
}
