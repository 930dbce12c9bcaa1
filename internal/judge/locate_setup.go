package judge

import (
	"context"
	"slices"

	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// This file has the experiments for what a program does before it looks at any pair.

// loneTower takes a wrong answer on a lone tower.
func (l *locator) loneTower(ctx context.Context, t *Trial) Place {
	other := l.run(ctx, withPrices(t.Instance, 3, 17))
	if g := t.Instance.G; other.answered() && t.excess()*other.Instance.G == other.excess()*g && (t.excess() == g || t.excess() == 2*g) {
		l.note("With other G and P too, a lone tower gains as if it were its own partner.")
		return Pairs
	}
	if l.chargesForBits(ctx, t) {
		l.note("Each of two towers that are no pair is off by that much, and the amount follows the two bits of its orientation.")
		return Prices
	}
	l.note("A lone tower yields P. It has no pair to price, and nothing to search for.")
	return Setup
}

// chargesForBits reports whether the error on a lone tower is that of a wrong edge
// to the source or the sink. Every tower pays for such an edge, in each cut by
// itself. A wrong node number hits only one tower, stale state ties the second cut
// to the first, and a wrong constant term ignores the orientation.
func (l *locator) chargesForBits(ctx context.Context, lone *Trial) bool {
	var off [4]int64
	for i, o := range solver.Orientations {
		off[i] = l.run(ctx, unturned(lone.Instance, o)).excess()
	}
	// A half turn flips both bits, so two opposite orientations have each value of each bit once.
	bitByBit := off[0]+off[2] == off[1]+off[3] && (off[0] != off[2] || off[1] != off[3])
	return bitByBit && l.run(ctx, unturned(farApart, lone.Instance.Towers[0].Initial)).excess() == 2*lone.excess()
}

// An order lists the constants as a program reads them. The contest's is "R G P".
type order string

var wrongOrders = []order{"R P G", "G R P", "G P R", "P R G", "P G R"}

// misread returns the instance that a program sees if it reads the constants in this order.
func (o order) misread(in *solver.Instance) *solver.Instance {
	seen := map[byte]int64{o[0]: in.R, o[2]: in.G, o[4]: in.P}
	return changed(in, func(out *solver.Instance) {
		out.Constants = solver.Constants{R: seen['R'], G: seen['G'], P: seen['P']}
	})
}

// suited is the inverse of misread: it returns the input in which such a program sees
// this instance. A case that aims at a second fault then still hits it.
func (o order) suited(in *solver.Instance) *solver.Instance {
	meant := map[byte]int64{'R': in.R, 'G': in.G, 'P': in.P}
	return changed(in, func(out *solver.Instance) {
		out.Constants = solver.Constants{R: meant[o[0]], G: meant[o[2]], P: meant[o[4]]}
	})
}

// explains reports whether the program printed the right answer to what it would
// have seen, had it read the constants in this order.
func (o order) explains(t *Trial) bool {
	right, _ := mistakes.Answers(o.misread(t.Instance))
	return t.answered() && t.Answer == right
}

// otherOrder finds out whether the program is right, but for the order in which it reads R, G and P.
func (l *locator) otherOrder(ctx context.Context) Place {
	for _, o := range wrongOrders {
		if l.err != nil || !o.explains(l.failure) {
			continue
		}
		cases := slices.Concat(generate.Samples(), knownTests())
		for i := range confirmations {
			cases = append(cases, generate.Aimed(l.rng, 2+i%smallTowers))
		}
		for i, in := range cases {
			cases[i] = o.suited(in)
		}
		var refutation *Trial
		if _, refutation, l.err = l.first(ctx, cases, func(t *Trial) bool { return !o.explains(t) }); refutation == nil && l.err == nil {
			l.result.Order = "N " + string(o)
			l.note("The first line is N R G P, but it reads %s. Taken in that order, the numbers give its output on this case and on %d more.", l.result.Order, len(cases))
			return Setup
		}
	}
	return cleared
}
