package views

import (
	"fmt"
	"strconv"

	"energygen/internal/solver"
	"energygen/internal/store"
)

// Curve is a job's optimum at every P/G, and the reader's place on it.
type Curve struct {
	Towers     int
	Pieces     []solver.Piece
	At         solver.Ratio // the job's own P/G
	Own, Shown Interval     // the pieces of the job's own optimum, and of the map
}

// NewCurve returns a job's curve as it is shown at a piece, counted as in Place.
func NewCurve(job store.Job, curve *solver.Curve, piece int) *Curve {
	interval := func(index int) Interval {
		from, to := curve.Interval(index)
		return Interval{index, from, to}
	}
	own := interval(curve.PieceAt(job.G, job.P))
	c := &Curve{Towers: job.Towers, Pieces: curve.Pieces, At: solver.Ratio{P: job.P, G: job.G}, Own: own, Shown: own}
	if piece != 0 {
		c.Shown = interval(piece - 1)
	}
	return c
}

// An Interval is the values of P/G that one piece covers.
type Interval struct {
	Piece    int // its index
	From, To solver.Ratio
}

// endless reports whether the interval has no upper end.
func (i Interval) endless() bool { return i.To.G == 0 }

func (i Interval) String() string {
	switch {
	case !i.endless():
		return fmt.Sprintf("P/G from %s to %s", ratio(i.From), ratio(i.To))
	case i.From.P > 0:
		return fmt.Sprintf("P/G from %s upward", ratio(i.From))
	default:
		return "every P/G"
	}
}

// ratio writes a value of P/G exactly: as a decimal if a short one will do, and
// otherwise as a fraction with its rough value.
func ratio(r solver.Ratio) string {
	if 1000*r.P%r.G == 0 {
		return strconv.FormatFloat(r.Float(), 'f', -1, 64)
	}
	return fmt.Sprintf("%d/%d\u00a0(≈\u00a0%.5g)", r.P, r.G, r.Float())
}

// turnsEach returns a piece's quarter turns for each tower. That is at most 1.
func (c *Curve) turnsEach(p solver.Piece) float64 { return float64(p.QuarterTurns) / float64(c.Towers) }

// reading gives the plot's two values on the piece that is shown.
func (c *Curve) reading() string {
	p := c.Pieces[c.Shown.Piece]
	return fmt.Sprintf("Piece %s of %s: alignment %.3f, and %.3f quarter turns per tower.",
		number(c.Shown.Piece+1), number(len(c.Pieces)), p.Alignment, c.turnsEach(p))
}
