package views

import (
	"fmt"
	"math"
	"strings"

	"energygen/internal/solver"
)

// A plot draws a curve against P/G. Both of its series run from 0 to 1.
type plot struct {
	*Curve
	axes
}

// plotTop is the space for the legend, and for the label of the job's own P/G.
const plotTop = 58

// newPlot gives the axis room for every piece, and for the job's own P/G unless
// that lies so far out that it would squeeze the pieces into a corner.
func newPlot(c *Curve, width, height float64) plot {
	const farOut = 4
	reach := c.Pieces[len(c.Pieces)-1].Start.Float()
	if own := c.At.Float(); reach == 0 || own <= farOut*reach {
		reach = max(reach, own)
	}
	return plot{c, axes{width: width, height: height, top: plotTop, to: 1.08 * reach}}
}

// ownLabel names the line at the job's own P/G, and says on which side of it
// there is room for that.
func (p plot) ownLabel() (text, anchor string) {
	own := p.At.Float()
	text = "this job: " + rough(own)
	switch {
	case own > p.to:
		return text + " →", "end"
	case own > 0.8*p.to:
		return text, "end"
	case own < 0.2*p.to:
		return text, "start"
	default:
		return text, "middle"
	}
}

// A series is one line of a plot. The two differ in width as well as in colour.
type series struct {
	name, class, colour, width string
	keyAt                      float64
	of                         func(solver.Piece) float64
}

func (p plot) series() []series {
	return []series{
		{"alignment", "alignment", accent, "2.5", 0, func(piece solver.Piece) float64 { return piece.Alignment }},
		{"quarter turns per tower", "turns", "#c8431a", "1.25", 105, p.turnsEach},
	}
}

// steps returns the outline of a series. Steps too small to see are joined, so
// that its length depends little on the number of pieces.
func (p plot) steps(s series) string {
	const visible = 0.25 // pixels
	var path strings.Builder
	x, y := p.x(0), p.y(s.of(p.Pieces[0]))
	fmt.Fprintf(&path, "M%.1f %.1f", x, y)
	for _, piece := range p.Pieces[1:] {
		if nextX, nextY := p.x(piece.Start.Float()), p.y(s.of(piece)); math.Abs(nextY-y) >= visible {
			x, y = nextX, nextY
			fmt.Fprintf(&path, "H%.1fV%.1f", x, y)
		}
	}
	fmt.Fprintf(&path, "H%.1f", p.right())
	return path.String()
}

// band returns the two sides of the piece that is shown.
func (p plot) band() (left, right float64) {
	return p.x(p.Shown.From.Float()) - 1, p.x(p.Shown.To.Float()) + 1
}
