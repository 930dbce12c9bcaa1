package fieldmap

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
	"energygen/views/link"
	"energygen/views/svg"
)

// Map is one drawing of a field.
//
// Its attributes draw it on white paper, so that it stands alone as a file. In a
// page, map.css overrides them to follow the reader's colour scheme.
type Map struct {
	link.Place
	*scene.Scene
	Closer scene.View // where zooming in leads
}

// File returns the address of this very drawing, as an SVG or a PNG.
func (m Map) File(name string) string {
	return link.Place{Job: m.Job, Tower: m.Tower, Before: m.Before, Piece: m.Piece, View: &m.Scene.View, Size: m.Scene.Size}.File(name)
}

// shown returns the orientation that a disc is drawn in, and its angle. The angle
// is reached from the initial one by the tower's own turn, so that the page can
// show it turning the right way.
func (m Map) shown(d scene.Disc) (o solver.Orientation, angle int) {
	if m.Before {
		return d.Initial, d.Initial.Degrees()
	}
	return d.Optimal, d.Initial.Degrees() + d.Initial.Rotation(d.Optimal)
}

// tied reports whether any disc shows a tie.
func (m Map) tied() bool {
	return m.Marked() && slices.ContainsFunc(m.Discs, func(d scene.Disc) bool { return d.Also != 0 })
}

// grouped reports whether any disc is shaded as part of a group.
func (m Map) grouped() bool {
	return slices.ContainsFunc(m.Discs, func(d scene.Disc) bool { return d.Grouped })
}

// turned reports whether any disc shows a turn.
func (m Map) turned() bool {
	return slices.ContainsFunc(m.Discs, func(d scene.Disc) bool { return d.Optimal != d.Initial })
}

// caption is notes, with what the reader of a page can do to see more.
func (m Map) caption() string {
	switch {
	case m.IsPicture():
		return m.notes() + " Zoom in for single towers."
	case m.Selection != scene.AllPairs:
		return m.notes() + " Choose a tower to see all of its own."
	}
	return m.notes()
}

// notes says what the view holds.
func (m Map) notes() string {
	text := english.Count(m.InView, "tower")
	if m.Outside > 0 {
		text = fmt.Sprintf("%s of %s in view", english.Figure(m.InView), english.Count(m.InView+m.Outside, "tower"))
	}
	if len(m.Signs) > 0 {
		text += " (an arrow points to each of the others)"
	}
	if m.IsPicture() {
		return text + ", coloured by orientation."
	}
	text += "."
	if m.Spread {
		text += " Discs that would overlap are moved apart."
	}
	return text + m.selectionNote()
}

// selectionNote says which pairs a dense map leaves out.
func (m Map) selectionNote() string {
	drawsAny := slices.ContainsFunc(m.Lines, func(l scene.Line) bool { return l.Yield <= int(m.Selection) })
	switch {
	case m.Selection == scene.AllPairs:
		return ""
	case m.Selection == scene.UnlikePairs && drawsAny:
		return " The pairs are many, so those that yield the full 2G are not drawn."
	case m.Selection == scene.UnlikePairs:
		return " The pairs are too many to draw, and each of them yields the full 2G."
	case drawsAny:
		return " The pairs are many, so only those that lose energy are drawn."
	}
	return " The pairs are too many to draw."
}

func orientationColour(o solver.Orientation) string {
	c := scene.Colours[o]
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// inkOn returns the colour that can be read on an orientation's.
func inkOn(o solver.Orientation) string { return [4]string{svg.Ink, svg.Paper, svg.Paper, svg.Ink}[o] }

// discRadius is that of the disc as it is defined. Each use scales it.
const discRadius = 20

// The widths of a disc's outline, before the disc is scaled.
const thinOutline, boldOutline = 0.9, 2.8

// outline is bold for a tower that turns. That shows at any size, which its arrow does not.
func (m Map) outline(d scene.Disc) float64 {
	const leastPixels = 2.2
	if d.Optimal == d.Initial {
		return thinOutline
	}
	return max(boldOutline, leastPixels*discRadius/m.Radius)
}

// quadrants gives each quadrant's direction in a drawing, whose y points down.
var quadrants = [4]struct{ x, y int }{
	solver.UpperRight: {1, -1}, solver.LowerRight: {1, 1}, solver.LowerLeft: {-1, 1}, solver.UpperLeft: {-1, -1},
}

// turnArrow returns the outline of the arrow around a tower that turns from 0 degrees.
func turnArrow(rotation int) string {
	const radius, short = 25, 17 // it starts and ends some degrees short of the disc's tip
	way := math.Copysign(1, float64(rotation))
	at := func(degrees, radius float64) string {
		sin, cos := math.Sincos(way * degrees * math.Pi / 180)
		return fmt.Sprintf("%.1f %.1f", radius*sin, -radius*cos)
	}
	end := math.Abs(float64(rotation)) - short
	return fmt.Sprintf("M%sA%d %d 0 0 %.0f %sM%sL%sL%s", at(short, radius), radius, radius, max(way, 0), at(end, radius),
		at(end-13, radius-3), at(end, radius), at(end-11, radius+3.5))
}

// A pairKind is one of the three things that a pair can give each of its towers.
// Lines tell them apart by dashes as well as by colour.
type pairKind struct {
	each                  int // in units of G
	class, legend         string
	colour, width, dashes string
}

// pairKinds is in the order of drawing.
var pairKinds = []pairKind{
	{0, "nothing", "pair yields 0", "#5d6b78", "1.6", "0.5 4.5"},
	{1, "plus", "pair yields +2G", "#5d6b78", "1.2", "none"},
	{-1, "minus", "pair yields −2G", "#c8431a", "1.6", "6 5"},
}

func (k pairKind) style() templ.Attributes {
	return templ.Attributes{
		"class": k.class, "stroke": k.colour, "stroke-width": k.width, "stroke-dasharray": k.dashes,
		"stroke-linecap": "round", "fill": "none",
	}
}

// linePath joins into one outline the pairs of a kind that the chosen tower is,
// or is not, part of.
func (m Map) linePath(kind pairKind, chosen bool) string {
	var path strings.Builder
	for _, l := range m.Lines {
		if l.Chosen == chosen && l.Yield == kind.each {
			fmt.Fprintf(&path, "M%.0f %.0fL%.0f %.0f", l.From.X, l.From.Y, l.To.X, l.To.Y)
		}
	}
	return path.String()
}

// draws reports whether the map has a line of this kind.
func (m Map) draws(kind pairKind) bool {
	return slices.ContainsFunc(m.Lines, func(l scene.Line) bool { return l.Yield == kind.each })
}

// lineOpacity lets the chosen tower's pairs stand out from the others.
func (m Map) lineOpacity(chosen bool) string {
	switch {
	case chosen:
		return "1"
	case m.Chosen != nil:
		return "0.25"
	}
	return "0.75"
}

// ringRadius is that of the ring around the chosen tower, clear of its marks.
func (m Map) ringRadius() float64 { return max(m.Reach()+4, 9) }

const (
	tagHeight  = 16
	leastShade = 14 // the radius at which a shade is seen around the smallest disc
)

func (m Map) tagWidth() float64 { return svg.TextWidth(fmt.Sprint(m.Tower+1)) + 12 }

// tagPlace returns where the chosen tower's number stands: under its ring, or as near
// to that as the drawing's edges allow. It has none unless the tower is in view.
func (m Map) tagPlace() (at scene.Point, ok bool) {
	if m.Chosen == nil || !m.Chosen.InView {
		return at, false
	}
	at = m.Chosen.Point
	if disc := slices.IndexFunc(m.Discs, func(d scene.Disc) bool { return d.Tower == m.Tower }); disc >= 0 {
		at = m.Discs[disc].Point
	}
	within := func(x, size float64, side int) float64 { return min(max(x, size/2), float64(side)-size/2) }
	return scene.Point{X: within(at.X, m.tagWidth(), m.Width), Y: within(at.Y+m.ringRadius()+tagHeight/2, tagHeight, m.Height)}, true
}

// Translate returns the transform that moves a drawing to a point.
func Translate(p scene.Point) string { return fmt.Sprintf("translate(%.1f %.1f)", p.X, p.Y) }

// rulerGap lies between the ruler's bar and its label.
const rulerGap = 6

// rulerWidth is that of the ruler's bar with its label.
func (m Map) rulerWidth() float64 {
	const digitWidth = 7.5
	return m.Ruler.Pixels + rulerGap + digitWidth*float64(len(english.Figure(m.Ruler.Distance)))
}

func describe(d scene.Disc) string {
	if d.Optimal == d.Initial {
		return fmt.Sprintf("Tower %d stays at %s", d.Tower+1, Degrees(d.Initial))
	}
	return fmt.Sprintf("Tower %d turns from %s to %s", d.Tower+1, Degrees(d.Initial), Degrees(d.Optimal))
}
