package diagram

import (
	"math"
	"slices"
)

// labelPairs gives each pair's edge a label, and reports whether all found room.
// A label sits on its own edge, as near the middle as it can, and touches nothing else.
func (d *Diagram) labelPairs() bool {
	type choice struct {
		edge   *Edge
		places []Point
	}
	var choices []choice
	for i := range d.Edges {
		if e := &d.Edges[i]; !e.IsTerminal() {
			places := d.freePlaces(e)
			if len(places) == 0 {
				return false
			}
			choices = append(choices, choice{e, places})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return len(a.places) - len(b.places) })
	for _, c := range choices {
		free := slices.IndexFunc(c.places, func(p Point) bool { return !d.touchesLabel(p) })
		if free < 0 {
			return false
		}
		c.edge.Label = &c.places[free]
	}
	return true
}

// pairLabel returns the size of the label of a pair's edge.
func (d *Diagram) pairLabel() Point { return d.LabelSize(d.cut.PairCapacity) }

// clearance is the least space around a label, in pixels.
const clearance = 2

// freePlaces returns the points of an edge, from its middle outward, at which a
// label would touch no other line, and leave the edge's arrow free at either end.
func (d *Diagram) freePlaces(e *Edge) (places []Point) {
	const step, arrow = 6, 9
	length := e.Line.length()
	arrows := []Point{e.Line.at(arrow), e.Line.at(length - arrow)}
	for offset := 0.0; offset < length/2; offset += step {
		for _, along := range []float64{length/2 - offset, length/2 + offset} {
			p := e.Line.at(along)
			b := boxAround(p, d.pairLabel(), clearance)
			if !slices.ContainsFunc(arrows, b.holds) && !d.touchesDrawing(b, e) {
				places = append(places, p)
			}
		}
	}
	return places
}

// touchesDrawing reports whether a box between the columns touches a tower, the
// cut's line, or the edge of any pair but its own.
func (d *Diagram) touchesDrawing(b box, own *Edge) bool {
	for i := range d.Edges {
		if e := &d.Edges[i]; e != own && !e.IsTerminal() && b.touches(e.Line) {
			return true
		}
	}
	for _, centre := range d.Nodes {
		if b.nearest(centre).distance(centre) < d.Radius {
			return true
		}
	}
	return b.touches(d.CutLine)
}

// touchesLabel reports whether a pair's label at p would touch that of another pair.
func (d *Diagram) touchesLabel(p Point) bool {
	size := d.pairLabel()
	return slices.ContainsFunc(d.Edges, func(e Edge) bool {
		return !e.IsTerminal() && e.Label != nil && math.Abs(e.Label.X-p.X) < size.X+clearance && math.Abs(e.Label.Y-p.Y) < size.Y+clearance
	})
}
