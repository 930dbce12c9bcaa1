package solver

import "sort"

// A Curve holds the optimum of a field at every P/G. It is plain data.
type Curve struct {
	Towers int
	Pieces []Piece // in rising P/G; the first starts at 0
	// Changes lead from every tower at 0 degrees through the pieces in turn.
	// Within a piece they are in the instance's order of towers.
	Changes []Change
}

// A Piece is an interval of P/G over which Solve gives the same orientations.
// It holds its start, and reaches up to the start of the next. On it, N towers
// yield P*(N - QuarterTurns) + G*Interaction.
type Piece struct {
	Start        Ratio
	QuarterTurns int64
	Interaction  int64 // in units of G
	// Alignment is the length of the mean of the towers' unit direction
	// vectors: 1 if all stand the same way, and 0 if they cancel.
	Alignment float64
	// Order is Alignment without the bias of the rule that breaks ties. For each
	// bit of the Gray code, let m be the share of towers that have it 1 in every
	// optimum inside the piece, less the share that have it 0 in every one. Order
	// is the root mean square of the two m, and equals Alignment if nothing ties.
	Order float64
	// HasOrder is false on every piece of a curve that was stored without Order.
	HasOrder bool
	// Changes is how many of the curve's changes lead to this piece's orientations.
	Changes int
}

// A Ratio is a value of P/G in lowest terms, which may pass MaxP and MaxG.
// Infinity is 1/0.
type Ratio struct{ P, G int64 }

// Float returns the nearest float64.
func (r Ratio) Float() float64 { return float64(r.P) / float64(r.G) }

// A Change turns one tower. It is the tower's index in the instance, and then
// two bits of orientation.
type Change uint32

// Tower returns the index of the tower that turns.
func (c Change) Tower() int { return int(c >> 2) }

// To returns the orientation that the tower takes.
func (c Change) To() Orientation { return Orientation(c & 3) }

// PieceAt returns the index of the piece whose orientations Solve gives at g
// and p. They must be within the limits, or the terms of a piece's start.
func (c *Curve) PieceAt(g, p int64) int {
	return sort.Search(len(c.Pieces), func(i int) bool {
		start := c.Pieces[i].Start
		return start.P*g > p*start.G
	}) - 1
}

// Interval returns where a piece starts and ends. Its orientations are optimal
// at both, though at the end Solve prefers the next piece's fewer quarter turns.
func (c *Curve) Interval(piece int) (from, to Ratio) {
	if piece == len(c.Pieces)-1 {
		return c.Pieces[piece].Start, Ratio{1, 0}
	}
	return c.Pieces[piece].Start, c.Pieces[piece+1].Start
}

// Orientations returns a piece's orientations, in the instance's order.
func (c *Curve) Orientations(piece int) []Orientation {
	orientations := make([]Orientation, c.Towers)
	for _, change := range c.Changes[:c.Pieces[piece].Changes] {
		orientations[change.Tower()] = change.To()
	}
	return orientations
}
