package views

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"energygen/internal/solver"
)

// A plot draws a curve against P/G. Both of its series run from 0 to 1.
type plot struct {
	*Curve
	width, height float64
	most          float64 // P/G at the right end of the axis
	step          float64 // between the axis's ticks
}

// The room around the axes, for the key above and the labels.
const plotLeft, plotRight, plotTop, plotBottom = 36, 14, 58, 38

// newPlot gives the axis room for every piece, and for the job's own P/G unless
// that lies so far out that it would squeeze the pieces into a corner.
func newPlot(c *Curve, width, height float64) plot {
	const farOut, tickRoom = 4, 55
	reach := c.Pieces[len(c.Pieces)-1].Start.Float()
	if own := c.At.Float(); reach == 0 || own <= farOut*reach {
		reach = max(reach, own)
	}
	p := plot{Curve: c, width: width, height: height, most: 1.08 * reach}
	p.step = roundUp(p.most * tickRoom / (p.right() - plotLeft))
	return p
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= x {
			return digit * power
		}
	}
	return 10 * power
}

func (p plot) right() float64  { return p.width - plotRight }
func (p plot) bottom() float64 { return p.height - plotBottom }

// x places a value of P/G, or the axis's end for one beyond it.
func (p plot) x(ratio float64) float64 {
	return plotLeft + min(ratio/p.most, 1)*(p.right()-plotLeft)
}

func (p plot) y(value float64) float64 { return p.bottom() - value*(p.bottom()-plotTop) }

func (p plot) ticks() (ticks []float64) {
	for i := range int(p.most/p.step) + 1 {
		ticks = append(ticks, float64(i)*p.step)
	}
	return ticks
}

// rough writes a value to a few digits, without an exponent.
func rough(x float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.4g", x), 64) // it was just written as a float
	return exact(rounded)
}

// ownLabel names the line at the job's own P/G, and says on which side of it
// there is room for that.
func (p plot) ownLabel() (text, anchor string) {
	own := p.At.Float()
	text = "this job: " + rough(own)
	switch {
	case own > p.most:
		return text + " →", "end"
	case own > 0.8*p.most:
		return text, "end"
	case own < 0.2*p.most:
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
