package diagram

import (
	"fmt"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/solver/textbook"
)

// outlineOf returns the rim of a box, as a line.
func outlineOf(b box) Line {
	return Line{b.least, {b.most.X, b.least.Y}, b.most, {b.least.X, b.most.Y}, b.least}
}

// checkLabels returns an error unless every edge that needs a label has one, which nothing else touches.
func checkLabels(d *Diagram) error {
	for i, e := range d.Edges {
		if wanted := d.Style == Labelled || d.Style == Tabled && e.IsTerminal(); wanted != (e.Label != nil) {
			return fmt.Errorf("%v has the label %v", e.Arc, e.Label)
		} else if !wanted {
			continue
		}
		size := d.LabelSize(d.cut.Capacity(e.Arc))
		rim := outlineOf(boxAround(*e.Label, size, 0))
		if rim.crossings(e.Line) != 2 || rim.crossings(d.CutLine) > 0 {
			return fmt.Errorf("the label of %v is off its edge, or on the cut's line", e.Arc)
		}
		for j, other := range d.Edges {
			its := d.LabelSize(d.cut.Capacity(other.Arc))
			tooNear := boxAround(*e.Label, Point{size.X + its.X, size.Y + its.Y}, 0)
			if j != i && (rim.crossings(other.Line) > 0 || other.Label != nil && tooNear.holds(*other.Label)) {
				return fmt.Errorf("the label of %v touches %v or its label", e.Arc, other.Arc)
			}
		}
	}
	return nil
}

// checkLines returns an error unless every line keeps off the towers, and the
// cut's line crosses just the edges that are cut.
func checkLines(d *Diagram) error {
	for _, e := range d.Edges {
		isCut := d.cut.OnSourceSide(e.From) != d.cut.OnSourceSide(e.To)
		if n := e.Line.crossings(d.CutLine); isCut && n%2 != 1 || !isCut && n != 0 {
			return fmt.Errorf("the cut's line crosses %v %d times", e.Arc, n)
		}
	}
	if d.Style == Outline {
		return nil
	}
	for _, e := range append([]Edge{{Arc: textbook.Arc{From: -1, To: -1}, Line: d.CutLine}}, d.Edges...) {
		for along := 0.0; along < e.Line.length(); along += 8 {
			p := e.Line.at(along)
			for node, centre := range d.Nodes {
				if node != e.From && node != e.To && centre.distance(p) < d.Radius {
					return fmt.Errorf("%v runs through node %d", e.Arc, node)
				}
			}
		}
	}
	return nil
}

func TestNothingOverlapsAndTheLineCrossesJustTheCut(t *testing.T) {
	t.Parallel()
	rng, styles := generate.New(1), make(map[Style]int)
	for round := range 150 {
		in := generate.Aimed(rng, []int{1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 12, 13, textbook.MaxTowers}[round%13])
		if round%7 == 0 {
			in.G, in.P = in.G*solver.MaxG/generate.ContestMost, in.P*solver.MaxP/generate.ContestMost
		}
		for bit, cut := range textbook.Solve(in).Cuts {
			d := New(&cut)
			styles[d.Style]++
			if want := cut.Towers + int(cut.Arcs.Edges()); d.Style != Outline && len(d.Edges) != want {
				t.Fatalf("%v, bit %d: %d edges, want %d", in, bit, len(d.Edges), want)
			}
			for _, err := range []error{checkLabels(d), checkLines(d)} {
				if err != nil {
					t.Errorf("%v, bit %d, style %d: %v", in, bit, d.Style, err)
				}
			}
		}
	}
	if styles[Labelled] == 0 || styles[Tabled] == 0 || styles[Outline] == 0 {
		t.Errorf("the styles are used %v times", styles)
	}
}
