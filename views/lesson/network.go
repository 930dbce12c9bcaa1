package lesson

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"energygen/internal/english"
	"energygen/internal/solver/textbook"
	"energygen/views/lesson/diagram"
	"energygen/views/svg"
)

// A pen draws one kind of arc. Its colour is for white paper, so that a drawing
// stands alone as a file. In a page, lesson.css overrides it by the class.
type pen struct {
	class, colour string
	width         float64
	dashes        string
	legend        string
}

// The pens, in the order of drawing.
var (
	idlePen    = pen{"idle", "#98a0a8", 1, "none", "no flow"}
	flowPen    = pen{"flowing", svg.Ink, 1.8, "none", "flow"}
	cutPen     = pen{"severed", "#b5330d", 2.8, "none", "in the cut"}
	pathPen    = pen{"on-path", svg.Accent, 3.4, "none", "this step's path"}
	reversePen = pen{"undoing", "#8a2fb0", 3.4, "7 4", "where it takes flow back"}

	pens = []pen{idlePen, flowPen, cutPen, pathPen, reversePen}
)

// tint returns the attributes that set currentColor to the pen's colour.
func (p pen) tint() templ.Attributes { return templ.Attributes{"class": p.class, "color": p.colour} }

// A stroke is an edge as one step draws it.
type stroke struct {
	pen
	line     diagram.Line // in the direction of its arrow
	bothWays bool
	label    string
	labelAt  *diagram.Point
	labelBox diagram.Point // its width and height
}

// strokes returns the edges of this step, the least important first.
func (n Stage) strokes() (strokes []stroke) {
	edges := n.Edges
	if n.Style == diagram.Outline && !n.showsCut() {
		edges = slices.DeleteFunc(slices.Clone(edges), func(e diagram.Edge) bool { return !e.IsTerminal() })
		for _, arc := range n.pathArcs() {
			if !arc.IsTerminal() {
				edges = append(edges, n.PairEdge(arc))
			}
		}
	}
	for _, e := range edges {
		// A pair's arrow follows its flow, so no label is negative. If it has none, it follows this step's path.
		if back := e.Reverse(); n.flow.On(back) > 0 || n.flow.On(e.Arc) == 0 && slices.Contains(n.pathArcs(), back) {
			e.Arc, e.Line = back, e.Line.Reversed()
		}
		s := stroke{pen: n.penFor(e.Arc), line: e.Line, labelAt: e.Label, labelBox: n.LabelSize(n.Capacity(e.Arc))}
		s.bothWays = s.pen == idlePen && !e.IsTerminal()
		s.label = fmt.Sprintf("%d/%d", n.flow.On(e.Arc), n.Capacity(e.Arc))
		if n.Style == diagram.Outline {
			s.width *= n.outlineWeight(s.pen)
		}
		strokes = append(strokes, s)
	}
	rank := func(s stroke) int { return slices.IndexFunc(pens, func(p pen) bool { return p.class == s.class }) }
	slices.SortStableFunc(strokes, func(a, b stroke) int { return rank(a) - rank(b) })
	return strokes
}

// outlineWeight thins the lines of a large drawing, and the cut's more as they grow many.
func (n Stage) outlineWeight(p pen) float64 {
	if p == cutPen {
		return min(0.6, max(0.15, 15/float64(n.Differing()+1)))
	}
	return 0.6
}

func (n Stage) pathArcs() []textbook.Arc {
	if path := n.path(); path != nil {
		return path.Arcs()
	}
	return nil
}

func (n Stage) penFor(arc textbook.Arc) pen {
	switch {
	case slices.ContainsFunc(n.undoings, func(u textbook.Undoing) bool { return u.Arc == arc || u.Arc == arc.Reverse() }):
		return reversePen
	case slices.Contains(n.pathArcs(), arc):
		return pathPen
	case n.showsCut() && n.Severs(arc):
		return cutPen
	case n.flow.On(arc) > 0:
		return flowPen
	default:
		return idlePen
	}
}

// outlines returns the path data of the stroke's line and of its arrowheads.
func (s stroke) outlines() (shaft, heads string) {
	size := 5 + 1.8*s.width
	line, head := s.line.Arrow(size)
	heads = outline(head[:]) + "z"
	if s.bothWays {
		line, head = line.Reversed().Arrow(size)
		heads += outline(head[:]) + "z"
	}
	return outline(line), heads
}

// outline returns the path data of a line through some points.
func outline(points []diagram.Point) string {
	parts := make([]string, len(points))
	for i, p := range points {
		parts[i] = svg.Pixels(p.X) + " " + svg.Pixels(p.Y)
	}
	return "M" + strings.Join(parts, " ")
}

// sourceRegion returns the path data of all that lies on the source's side of the cut's line.
func (n Stage) sourceRegion() string {
	top := n.CutLine[len(n.CutLine)-1].Y
	return outline(append(slices.Clone(n.CutLine), diagram.Point{Y: top}, diagram.Point{Y: n.Height})) + "z"
}

// nodes lists the source, the towers and the sink.
func (n Stage) nodes() []int {
	return slices.Concat([]int{textbook.Source}, slices.Collect(textbook.All(n.Towers).Each), []int{textbook.Sink})
}

// The table of flows stands under a drawing whose pairs' edges have no labels.
const (
	flowTableRow     = 21
	flowTableHeading = 44
)

// flowColumn returns the width of a column of that table.
func (n Stage) flowColumn() float64 {
	return diagram.DigitWidth*float64(max(2, len(fmt.Sprint(n.PairCapacity)))) + 10
}

// size returns the width and height of the drawing, with its table if it has one.
func (n Stage) size() diagram.Point {
	if n.Style != diagram.Tabled {
		return diagram.Point{X: n.Width, Y: n.Height}
	}
	lines := float64(n.Towers + 1)
	return diagram.Point{X: max(n.Width, lines*n.flowColumn()), Y: n.Height + flowTableHeading + lines*flowTableRow + 4}
}

// wide reports whether a drawing is too wide to stand beside the other in a page.
func (c *Cuts) wide() bool { return max(c.Stages[0].size().X, c.Stages[1].size().X) > 640 }

// towerFont returns the size of a tower's number. No text in the drawing is smaller.
func (n Stage) towerFont() float64 { return min(diagram.FontSize, 1.2*n.Radius) }

// leastWidth returns how far a page may shrink the drawing, and leave all its text legible.
func (n Stage) leastWidth() float64 {
	const legible = 11 // pixels
	return math.Ceil(n.size().X * legible / n.towerFont())
}

// scrolls reports whether the drawing is then still too wide for a phone.
func (n Stage) scrolls() bool { return n.leastWidth() > 356 }

// usedPens returns those that the legend must explain.
func (c *Cuts) usedPens() []pen {
	strokes := slices.Concat(c.Stages[0].strokes(), c.Stages[1].strokes())
	return slices.DeleteFunc(slices.Clone(pens), func(p pen) bool {
		return !slices.ContainsFunc(strokes, func(s stroke) bool { return s.class == p.class })
	})
}

// key says how to read the drawings.
func (c *Cuts) key() []string {
	key := []string{fmt.Sprintf("The source s and the sink t have arcs of capacity P = %s. A pair has an arc of 2G = %s each way.", english.Figure(c.P), english.Figure(2*c.G))}
	if c.Stages[0].Style == diagram.Outline {
		return append(key, fmt.Sprintf("With over %d towers, a pair is drawn only if it is in the cut, or on the step's path.", diagram.DetailedUpTo))
	}
	return append(key, "A label is the flow in the arrow's direction, and then the capacity.")
}
