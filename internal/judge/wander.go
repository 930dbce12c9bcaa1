package judge

import (
	"context"
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// wander looks for a failure with fewer towers when no tower can simply go, and
// reports whether it found one. It walks at random among failures of the same
// size, and every few steps tries some instances with fewer towers.
func (s *shrinker) wander(ctx context.Context) bool {
	const stepsPerRound = 4
	always := func(*solver.Instance) bool { return true }
	for here := s.smallest(); s.left() > 0; {
		runs := s.result.Runs
		if _, trial := s.failing(ctx, s.fewer(here), always); trial != nil {
			s.result.Failure = trial
			return true
		}
		for range stepsPerRound {
			sideways := []*solver.Instance{s.varied(here), s.varied(here), s.varied(here), s.varied(here)}
			if _, trial := s.failing(ctx, sideways, always); trial != nil {
				here = trial.Instance
			}
		}
		if s.result.Runs == runs { // all have been tried
			break
		}
	}
	return false
}

// fewer returns random instances with fewer towers than one that has three or
// more. All but the last are like it.
func (s *shrinker) fewer(in *solver.Instance) (out []*solver.Instance) {
	n := len(in.Towers)
	for range 3 {
		out = append(out, without(in, s.rng.IntN(n), 1), s.varied(without(in, s.rng.IntN(n), 1)), s.merged(in), s.withoutPair(in))
	}
	return append(out, s.varied(s.someOf(in)), generate.Aimed(s.rng, 2+s.rng.IntN(min(n-2, smallTowers))))
}

// varied changes one thing: the prices, the range, or a tower's orientation,
// place or number.
func (s *shrinker) varied(in *solver.Instance) *solver.Instance {
	return changed(in, func(out *solver.Instance) {
		t, other := &out.Towers[s.rng.IntN(len(out.Towers))], &out.Towers[s.rng.IntN(len(out.Towers))]
		near := func(v int32) int32 { return v + s.rng.Int32N(2*int32(out.R)+1) - int32(out.R) }
		switch s.rng.IntN(8) {
		case 0, 1:
			generate.Reprice(s.rng, out)
		case 2:
			out.R = 1 + out.R/2 + s.rng.Int64N(out.R+1)
		case 3, 4:
			t.Initial = (t.Initial + 1 + solver.Orientation(s.rng.IntN(3))) & 3
		case 5, 6:
			t.X, t.Y = near(other.X), near(other.Y)
		default:
			*t, *other = *other, *t
		}
	})
}

// merged replaces a tower and one of its partners with a tower between them.
func (s *shrinker) merged(in *solver.Instance) *solver.Instance {
	gone := s.rng.IntN(len(in.Towers))
	out, from := without(in, gone, 1), in.Towers[gone]
	for _, i := range s.rng.Perm(len(out.Towers)) {
		if t := &out.Towers[i]; in.Paired(*t, from) {
			t.X, t.Y = (t.X+from.X)/2, (t.Y+from.Y)/2
			break
		}
	}
	return out
}

// someOf keeps two or more towers, but not all: those nearest to one of them.
func (s *shrinker) someOf(in *solver.Instance) *solver.Instance {
	centre := in.Towers[s.rng.IntN(len(in.Towers))]
	squared := func(t solver.Tower) int { return int((t.X-centre.X)*(t.X-centre.X) + (t.Y-centre.Y)*(t.Y-centre.Y)) }
	return changed(in, func(out *solver.Instance) {
		slices.SortStableFunc(out.Towers, func(a, b solver.Tower) int { return squared(a) - squared(b) })
		out.Towers = out.Towers[:2+s.rng.IntN(len(out.Towers)-2)]
	})
}

// withoutPair removes a tower and a partner that starts another way. What one
// supplied to a flow the other took, so the rest keep their balance.
func (s *shrinker) withoutPair(in *solver.Instance) *solver.Instance {
	gone := s.rng.IntN(len(in.Towers))
	out, from := without(in, gone, 1), in.Towers[gone]
	for _, i := range s.rng.Perm(len(out.Towers)) {
		if t := out.Towers[i]; in.Paired(t, from) && t.Initial != from.Initial {
			return without(out, i, 1)
		}
	}
	return out
}
