package solver

import "unsafe"

// Solution returns a piece's orientations as the solution at the simplest G and P
// inside the piece. Of the totals it has the energy and the quarter turns, and its
// outcomes have no ties or balances.
func (c *Curve) Solution(piece int) (Ratio, *Solution) {
	at, p := simplestBetween(c.Interval(piece)), c.Pieces[piece]
	solution := &Solution{Towers: make([]Outcome, c.Towers)}
	solution.QuarterTurns = p.QuarterTurns
	solution.Energy = at.P*(int64(c.Towers)-p.QuarterTurns) + at.G*p.Interaction
	for i, o := range c.Orientations(piece) {
		solution.Towers[i].Optimal = o
	}
	return at, solution
}

// simplestBetween returns the ratio with the smallest terms strictly between two
// others. If no integer lies there, they share their whole part, and the rest is
// the same question of the reciprocals of what is left.
func simplestBetween(low, high Ratio) Ratio {
	whole := low.P / low.G
	if (whole+1)*high.G < high.P {
		return Ratio{whole + 1, 1}
	}
	rest := simplestBetween(Ratio{high.G, high.P - whole*high.G}, Ratio{low.G, low.P - whole*low.G})
	return Ratio{whole*rest.P + rest.G, rest.P}
}

// Bytes returns the memory that the curve takes.
func (c *Curve) Bytes() int {
	return cap(c.Pieces)*int(unsafe.Sizeof(Piece{})) + cap(c.Changes)*int(unsafe.Sizeof(Change(0)))
}
