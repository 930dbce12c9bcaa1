// Package diagram lays out the drawing of one bit's network and its minimum cut.
//
// Flow goes from left to right: the source, a column of the towers that it feeds,
// a column of the towers that drain to the sink, and the sink. So the arcs of the
// source and the sink cross nothing, and each has a row of its own for its label.
// The pairs' edges run between the columns.
//
// In each column, the towers on the source's side of the cut stand above the
// others. One line can then part the two sides, and it crosses exactly the edges
// that are cut.
package diagram

import (
	"fmt"
	"math"

	"energygen/internal/solver/textbook"
)

// DetailedUpTo is the most towers whose drawing has every edge and every number.
const DetailedUpTo = 12

// A Style says how much of a network a drawing shows.
type Style int

// The styles, from the fullest.
const (
	// Labelled has every edge, each with a label that nothing else touches.
	Labelled Style = iota
	// Tabled has every edge. There is no room for the labels of the pairs' edges,
	// so their numbers need a table.
	Tabled
	// Outline has no labels, and of the pairs' edges only those that are cut.
	Outline
)

// A Diagram says where everything stands, in pixels, with y pointing down.
type Diagram struct {
	Style         Style
	Width, Height float64
	Radius        float64       // of a tower
	Nodes         map[int]Point // the centres of the towers, textbook.Source and textbook.Sink
	Columns       [2]float64    // the x of the towers whose bit starts as 1, and of the others
	Edges         []Edge
	CutLine       []Point // from the bottom of the drawing up to the columns' names, with the source on its left

	cut  *textbook.Cut
	row  float64 // the distance between the towers of a column
	side float64 // from the border to a column
}

// An Edge is an arc of the source or the sink, or both arcs of a pair.
type Edge struct {
	textbook.Arc
	Line  Line   // from the rim of From to that of To
	Label *Point // the centre of its label, if it has one
}

// Sizes in pixels.
const (
	TerminalRadius = 18
	FontSize       = 15
	DigitWidth     = 0.64 * FontSize // in the widest of the usual fonts

	margin   = 4   // around the drawing
	heading  = 26  // above the columns, for their names
	fanWidth = 38  // in which the source's arcs spread out to their rows
	cutLane  = 18  // beside the fan, where the cut's line may cross those arcs
	arrowRun = 14  // between a label and a tower
	cutGap   = 0.4 // rows that part the two sides of a column
)

// New lays out a network. It takes the narrowest drawing that has room for all labels.
func New(cut *textbook.Cut) *Diagram {
	if cut.Towers > DetailedUpTo {
		d := &Diagram{Style: Outline, Radius: 10, cut: cut, row: 23}
		d.place(newColumns(cut), 144) // which just fits a phone
		return d
	}
	d := &Diagram{Radius: 16, cut: cut}
	towers := newColumns(cut)
	towers.untangle(cut)
	for _, between := range []float64{130, 160, 200, 250, 310, 380, 460, 560, 700} {
		for _, d.row = range []float64{76, 104} {
			if d.place(towers, between); d.labelPairs() && d.cutLineIsTrue() {
				return d
			}
		}
	}
	d.Style, d.row = Tabled, 60
	d.place(towers, 340)
	return d
}

// LabelSize returns the width and height of a label such as "15/20", for arcs of a capacity.
func (d *Diagram) LabelSize(capacity int64) Point {
	if d.Style == Outline {
		return Point{}
	}
	return Point{DigitWidth*(2*float64(len(fmt.Sprint(capacity)))+0.6) + 6, FontSize + 4}
}

// place puts the towers in their columns, so far apart, and draws the lines.
func (d *Diagram) place(towers columns, between float64) {
	d.side = margin + 2*TerminalRadius + fanWidth + cutLane + d.LabelSize(d.cut.TowerCapacity).X + arrowRun + d.Radius
	d.Width = 2*d.side + between
	d.Height = heading + 2*margin + max(towers[0].rows(), towers[1].rows())*d.row
	middle := (heading + d.Height) / 2
	d.Nodes = map[int]Point{
		textbook.Source: {margin + TerminalRadius, middle},
		textbook.Sink:   {d.Width - margin - TerminalRadius, middle},
	}
	var gaps [2]Point // where the cut's line passes through each column
	for i, c := range towers {
		x := d.side + float64(i)*between
		d.Columns[i] = x
		for tower, row := range c.places() {
			d.Nodes[tower] = Point{x, middle + row*d.row}
		}
		gaps[i] = Point{x, middle + c.gap()*d.row}
	}
	d.CutLine = d.cutLine(gaps)

	d.Edges = nil
	for _, arc := range d.cut.AllArcs() {
		isCut := d.cut.Severs(arc) || d.cut.Severs(arc.Reverse())
		if arc.IsTerminal() {
			d.Edges = append(d.Edges, d.terminalEdge(arc))
		} else if arc.From < arc.To && (isCut || d.Style != Outline) {
			d.Edges = append(d.Edges, d.PairEdge(arc))
		}
	}
}

// cutLine goes up across the source's arcs that are cut, from the gap in the left
// column to that in the right, and up across the sink's arcs that are cut.
func (d *Diagram) cutLine(gaps [2]Point) []Point {
	left := margin + 2*TerminalRadius + fanWidth + cutLane/2.0
	right := d.Width - left
	upright := func(x float64) []Point { return []Point{{x, d.Height}, {x, heading}} }
	switch d.cut.SourceSide {
	case 0:
		return upright(left)
	case textbook.All(d.cut.Towers):
		return upright(right)
	case d.cut.Ones:
		return upright(d.Width / 2)
	}
	// The line turns clear of the towers beside the gap.
	from, to := Point{gaps[0].X + d.Radius, gaps[0].Y}, Point{gaps[1].X - d.Radius, gaps[1].Y}
	line := []Point{{from.X, d.Height}, from, to, {to.X, heading}}
	if d.cut.Ones&^d.cut.SourceSide != 0 {
		line = append([]Point{{left, d.Height}, {left, from.Y}}, line[1:]...)
	}
	if d.cut.SourceSide&^d.cut.Ones != 0 {
		line = append(line[:len(line)-1], Point{right, to.Y}, Point{right, heading})
	}
	return line
}

// terminalEdge curves out from the source to its tower's row, and then runs
// level. An arc to the sink is the mirror image of that.
func (d *Diagram) terminalEdge(arc textbook.Arc) Edge {
	terminal, tower, way := d.Nodes[arc.From], d.Nodes[arc.To], 1.0
	if arc.To == textbook.Sink {
		terminal, tower, way = tower, terminal, -1
	}
	level := Point{terminal.X + way*(TerminalRadius+fanWidth), tower.Y}
	line := append(curve(terminal, Point{terminal.X + way*fanWidth*0.45, tower.Y}, level), tower)
	edge := Edge{Arc: arc, Line: line.trim(TerminalRadius, d.Radius)}
	if arc.To == textbook.Sink {
		edge.Line = edge.Line.Reversed()
	}
	if d.Style != Outline {
		edge.Label = &Point{level.X + way*(cutLane+d.LabelSize(d.cut.TowerCapacity).X/2), tower.Y}
	}
	return edge
}

// PairEdge returns the edge of a pair, without a label. It is straight, unless it
// must bow toward the middle to get round other towers of its column.
func (d *Diagram) PairEdge(arc textbook.Arc) Edge {
	from, to := d.Nodes[arc.From], d.Nodes[arc.To]
	line := Line{from, to}
	if rows := math.Abs(to.Y-from.Y) / d.row; from.X == to.X && (rows > 1+cutGap+0.1 || d.Style == Outline) {
		between := d.Width - 2*d.side
		bow := min(max(d.pairLabel().X/2, d.Radius)+18+max(0, rows-2)*max(d.row/4, between/12), 0.45*between)
		line = curve(from, Point{from.X + math.Copysign(2*bow, d.Width/2-from.X), (from.Y + to.Y) / 2}, to)
	}
	return Edge{Arc: arc, Line: line.trim(d.Radius, d.Radius)}
}

// cutLineIsTrue reports whether the cut's line keeps off the edges that are not cut.
// In a narrow drawing it may be so steep that it clips an edge that bows.
func (d *Diagram) cutLineIsTrue() bool {
	for _, e := range d.Edges {
		if d.cut.OnSourceSide(e.From) == d.cut.OnSourceSide(e.To) && e.Line.crossings(d.CutLine) > 0 {
			return false
		}
	}
	return true
}
