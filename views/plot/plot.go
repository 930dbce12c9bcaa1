package plot

import (
	"fmt"
	"math"
	"strings"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/svg"
)

// A curvePlot draws a curve against P/G. Both of its series run from 0 to 1.
type curvePlot struct {
	*Curve
	axes
	caption []string
}

// legendHeight is the space above the axes for the legend, and for the label of the job's own P/G.
const legendHeight = 58

func newPlot(c *Curve, width, height float64, caption ...string) curvePlot {
	p := curvePlot{Curve: c, axes: axes{width: width, from: c.drawn.From, to: c.drawn.To}}
	for _, paragraph := range caption {
		p.caption = append(p.caption, svg.Wrap(paragraph, width-plotLeft-plotRight)...)
	}
	p.top, p.height = p.legendTop()+legendHeight, p.legendTop()+height
	return p
}

// plotCaption returns the paragraphs that say what a job's plot shows.
func plotCaption(job model.Job, c *Curve) []string {
	shown := fmt.Sprintf("The exact optimum at each P/G. The job has G = %s and P = %s.", english.Figure(job.G), english.Figure(job.P))
	caption := []string{job.Title(), FieldFacts(job) + " " + shown}
	if !c.hasOrder() {
		caption = append(caption, noOrder)
	}
	return caption
}

const noOrder = "An earlier version stored this curve without its order, so the plot shows alignment instead."

func (p curvePlot) legendTop() float64 { return float64(len(p.caption) * svg.LineHeight) }

func (p curvePlot) label() string {
	return fmt.Sprintf("%s and quarter turns per tower, for P/G from %s to %s. The whole curve has %s.",
		english.Capital(p.series()[0].name), rough(p.from), rough(p.to), english.Count(len(p.Pieces), "step"))
}

// ownLabel names the line at the job's own P/G, and says on which side of it
// there is room for that.
func (p curvePlot) ownLabel() (text, anchor string) {
	own := p.OwnRatio.Float()
	text = "this job: " + rough(own)
	switch share := (own - p.from) / (p.to - p.from); {
	case share > 1:
		return text + " →", "end"
	case share < 0:
		return "← " + text, "start"
	case share > 0.8:
		return text, "end"
	case share < 0.2:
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

func (p curvePlot) series() []series {
	first := series{"order", "order", svg.Accent, "2.5", 0, func(piece solver.Piece) float64 { return piece.Order }}
	if !p.hasOrder() {
		first.name, first.of = "alignment", func(piece solver.Piece) float64 { return piece.Alignment }
	}
	return []series{first, {"quarter turns per tower", "turns", "#c8431a", "1.25", 105, p.turnsEach}}
}

// steps returns the outline of a series. Steps too small to see are joined, so
// that its length depends little on the number of pieces.
func (p curvePlot) steps(s series) string {
	const visible = 0.25 // pixels
	pieces := p.Pieces[PieceAt(p.Pieces, p.from) : PieceAt(p.Pieces, p.to)+1]
	var path strings.Builder
	y := p.y(s.of(pieces[0]))
	fmt.Fprintf(&path, "M%d %.1f", plotLeft, y)
	for _, piece := range pieces[1:] {
		if next := p.y(s.of(piece)); math.Abs(next-y) >= visible {
			y = next
			fmt.Fprintf(&path, "H%.1fV%.1f", p.x(piece.Start.Float()), y)
		}
	}
	fmt.Fprintf(&path, "H%.1f", p.right())
	return path.String()
}

// band returns the two sides of the piece that is shown.
func (p curvePlot) band() (left, right float64) {
	return p.x(p.Shown.From.Float()) - 1, p.x(p.Shown.To.Float()) + 1
}

// A target is a narrow upright strip of a plot, which links to the P/G at its
// middle. Links let a reader click the plot even with scripts off.
type target struct{ ratio, left, right float64 }

// targets covers the axes with strips a few pixels wide, at round values of P/G.
func (p curvePlot) targets() (targets []target) {
	const narrowest = 2.5 // pixels
	step := roundUp((p.to - p.from) * narrowest / (p.right() - plotLeft))
	for i := math.Round(p.from / step); (i-0.5)*step < p.to; i++ {
		targets = append(targets, target{p.drawn.clamp(nearestMultiple(i*step, step)), p.x((i - 0.5) * step), p.x((i + 0.5) * step)})
	}
	return targets
}

// FieldFacts says what a job's title leaves unsaid about its field.
func FieldFacts(job model.Job) string {
	if job.Recipe != nil { // whose title gives the layout, the size and the seed
		return fmt.Sprintf("R = %s.", english.Figure(job.R))
	}
	return fmt.Sprintf("%s with R = %s.", english.Count(job.Towers, "tower"), english.Figure(job.R))
}
