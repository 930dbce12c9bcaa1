package parametric

import (
	"cmp"
	"math"
)

// A Ratio is what a move costs over what an edge costs, in lowest terms.
//
// Every ratio that matters is a number of edges over a number of nodes. Both fit
// in 31 bits, so the product of any two terms fits in an int64.
type Ratio struct{ Move, Edge int64 }

// newRatio reduces move/edge, where edge is positive.
func newRatio(move, edge int64) Ratio {
	divisor, rest := edge, move
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return Ratio{move / divisor, edge / divisor}
}

// Compare returns -1, 0 or 1 as r is below, equal to or above other.
func (r Ratio) Compare(other Ratio) int { return cmp.Compare(r.Move*other.Edge, other.Move*r.Edge) }

// simplify returns the ratio with the smallest terms that is near r, which lies
// strictly between from and to. So does the result.
func (r Ratio) simplify(from, to Ratio) Ratio {
	exact := r.float()
	slack := min(exact-from.float(), to.float()-exact) / 3
	for edge := int64(1); edge < r.Edge; edge++ {
		near := Ratio{int64(math.Round(exact * float64(edge))), edge}
		if math.Abs(near.float()-exact) < slack && from.Compare(near) < 0 && near.Compare(to) < 0 {
			return newRatio(near.Move, near.Edge)
		}
	}
	return r
}

// float is for guesses alone: nothing that decides a cut depends on it.
func (r Ratio) float() float64 { return float64(r.Move) / float64(r.Edge) }
