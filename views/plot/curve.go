package plot

import (
	"fmt"
	"sort"
	"strconv"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/link"
)

// Curve is a job's optimum at every P/G, and the reader's place on it.
type Curve struct {
	Towers     int
	Pieces     []solver.Piece
	OwnRatio   solver.Ratio // the job's own P/G
	Own, Shown Interval     // the pieces of the job's own optimum, and of the map

	at           *float64 // as in link.PlotPlace
	whole, drawn span     // all that there is to plot, and the part that the plot shows
}

// NewCurve returns a job's curve as it is shown at a place. The place's Piece
// must be one of the curve's, or 0.
func NewCurve(job model.Job, curve *solver.Curve, place link.Place) *Curve {
	interval := func(index int) Interval {
		from, to := curve.Interval(index)
		return Interval{index, from, to}
	}
	own := interval(curve.PieceAt(job.G, job.P))
	c := &Curve{Towers: job.Towers, Pieces: curve.Pieces, OwnRatio: solver.Ratio{P: job.P, G: job.G}, Own: own, Shown: own, at: place.Plot.At}
	if place.Piece != 0 {
		c.Shown = interval(place.Piece - 1)
	}
	c.whole = c.wholeRange()
	c.drawn = c.rangeFor(span(place.Plot.Range))
	return c
}

// PieceAt returns the index of the piece at a value of P/G. Where two pieces meet,
// it is the later. A value that was rounded from a piece's start counts as that start.
func PieceAt(pieces []solver.Piece, ratio float64) int {
	return sort.Search(len(pieces), func(i int) bool { return pieces[i].Start.Float() > ratio }) - 1
}

// wholeRange has room for every piece, and for the job's own P/G unless that lies
// so far out that it would squeeze the pieces into a corner.
func (c *Curve) wholeRange() span {
	const farOut = 4
	reach := c.Pieces[len(c.Pieces)-1].Start.Float()
	if own := c.OwnRatio.Float(); reach == 0 || own <= farOut*reach {
		reach = max(reach, own)
	}
	return span{0, 1.08 * reach}
}

// rangeFor returns the range to draw when the reader's address asks for one, or for none.
func (c *Curve) rangeFor(asked span) span {
	const firstZoom = 6
	switch {
	case asked != span{}:
		return c.whole.part(asked.middle(), asked.width())
	case c.at != nil && *c.at <= c.whole.To:
		return c.whole.part(*c.at, c.whole.width()/firstZoom)
	default:
		return c.whole
	}
}

// Following returns the curve with its range moved, if need be, to where the reader is.
func (c Curve) Following() *Curve {
	if here := c.here(); here < c.drawn.From || here > c.drawn.To {
		c.drawn = c.whole.part(here, c.drawn.width())
	}
	return &c
}

// here returns the P/G that stands for the reader's place: the one that was asked
// for, or the job's own, or else the middle of what is drawn of the shown piece. If
// none of that piece is drawn, it is the piece's nearer end.
func (c *Curve) here() float64 {
	r := c.drawn
	switch {
	case c.at != nil:
		return *c.at
	case c.Shown == c.Own && r.clamp(c.OwnRatio.Float()) == c.OwnRatio.Float():
		return c.OwnRatio.Float()
	}
	piece := span{c.Shown.From.Float(), c.Shown.To.Float()}
	return piece.clamp(span{r.clamp(piece.From), r.clamp(piece.To)}.middle())
}

// plotPlace returns the reader's place on the plot with that range drawn.
func (c *Curve) plotPlace(drawn span) link.PlotPlace {
	if drawn == c.whole {
		return link.PlotPlace{}
	}
	return link.PlotPlace{At: c.at, Range: link.Range(drawn)}
}

// atPiece returns the place with the map on a piece, counted as in Place, and the
// plot's range as it is. The map is after turning, since every piece is the same before.
func (c *Curve) atPiece(p link.Place, piece int) link.Place {
	p.Piece, p.Before, p.Plot = piece, false, link.PlotPlace{Range: c.plotPlace(c.drawn).Range}
	return p
}

// atRatio returns the place with the map at a value of P/G.
func (c *Curve) atRatio(p link.Place, ratio float64) link.Place {
	p = c.atPiece(p, 0)
	p.Plot.At = &ratio
	return p
}

// zoomed returns the place with the plot magnified about where the reader is. A
// factor of 0 shows the whole curve.
func (c *Curve) zoomed(p link.Place, factor float64) link.Place {
	p.Plot = c.plotPlace(c.whole.part(c.here(), c.drawn.width()/factor))
	return p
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
		return fmt.Sprintf("P/G from %s to %s", Ratio(i.From), Ratio(i.To))
	case i.From.P > 0:
		return fmt.Sprintf("P/G from %s upward", Ratio(i.From))
	default:
		return "every P/G"
	}
}

// Ratio writes a value of P/G exactly: as a decimal if a short one will do, and
// otherwise as a fraction with its rough value.
func Ratio(r solver.Ratio) string {
	if 1000*r.P%r.G == 0 {
		return strconv.FormatFloat(r.Float(), 'f', -1, 64)
	}
	return fmt.Sprintf("%d/%d\u00a0(≈\u00a0%.5g)", r.P, r.G, r.Float())
}

// turnsEach returns a piece's quarter turns for each tower. That is at most 1.
func (c *Curve) turnsEach(p solver.Piece) float64 { return float64(p.QuarterTurns) / float64(c.Towers) }

// hasOrder is false for a curve that was stored before order was worked out.
func (c *Curve) hasOrder() bool { return c.Pieces[0].HasOrder }

// reading gives the curve's values on the piece that is shown.
func (c *Curve) reading() string {
	p := c.Pieces[c.Shown.Piece]
	values := fmt.Sprintf("alignment %.3f, and %.3f quarter turns per tower", p.Alignment, c.turnsEach(p))
	if p.HasOrder {
		values = fmt.Sprintf("order %.3f, %s", p.Order, values)
	}
	return fmt.Sprintf("Optimum %s of %s: %s.", english.Figure(c.Shown.Piece+1), english.Figure(len(c.Pieces)), values)
}
