package views

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"energygen/internal/english"
	"energygen/internal/scene"
	"energygen/internal/solver"
)

// Map is one drawing of a field.
//
// It holds the field both before and after turning. Its attributes show the one
// that Place asks for, so that it stands alone as a file; in a page, map.css
// overrides them to follow the switch and the reader's colour scheme.
type Map struct {
	Place
	*scene.Scene
}

// NewMap lays out the map for a reader's place.
func NewMap(field scene.Field, place Place, size scene.Size) Map {
	return Map{place, field.Scene(place.ViewOf(field, size), place.Tower)}
}

// ViewOf returns the view that the place asks for, or leaves to us.
func (p Place) ViewOf(field scene.Field, size scene.Size) scene.View {
	switch {
	case p.View != nil:
		return *p.View
	case p.Whole:
		return field.Whole(size)
	case p.Tower != scene.None:
		return field.Showing(field.Home(size), p.Tower)
	default:
		return field.Home(size)
	}
}

// here returns the address of this very view in one of the job's resources.
func (m Map) here(resource string, before bool) string {
	return Place{Job: m.Job, Tower: m.Tower, Before: before, View: &m.Scene.View}.url(resource)
}

func (m Map) zoom(factor float64) string { return m.look(new(m.Zoomed(factor)), false) }

// caption says what the view holds.
func (m Map) caption() string {
	text := english.Count(m.InView, "tower")
	if m.Outside > 0 {
		text = fmt.Sprintf("%s of %s in view", number(m.InView), english.Count(m.InView+m.Outside, "tower"))
	}
	if len(m.Signs) > 0 {
		text += " (an arrow points to each of the others)"
	}
	switch {
	case m.IsPicture():
		return text + ", coloured by orientation. Zoom in for single towers."
	case m.LinesLeftOut:
		return text + ". The pairs are too many to draw: choose a tower to see its own."
	default:
		return text + "."
	}
}

// Colours for a map that stands alone. The particles' are from the palette of
// Okabe and Ito, made for colour-blind readers.
const (
	ink   = "#1d2329"
	paper = "#ffffff"
)

func particleColour(p solver.Particle) string {
	return [...]string{"#e69f00", "#56b4e9", "#f0e442", "#cc79a7"}[p-'A']
}

func orientationColour(o solver.Orientation) string {
	c := scene.Colours[o]
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// discRadius is that of the disc as it is defined. Each use scales it.
const discRadius = 20

// quadrants gives each quadrant's direction in a drawing, whose y points down.
var quadrants = [4]struct{ x, y int }{
	solver.UpperRight: {1, -1}, solver.LowerRight: {1, 1}, solver.LowerLeft: {-1, 1}, solver.UpperLeft: {-1, -1},
}

// wedge returns the outline of one quadrant of the disc.
func wedge(q solver.Quadrant) string {
	d := quadrants[q]
	sweep := (1 + d.x*d.y) / 2
	return fmt.Sprintf("M0 0H%dA%d %d 0 0 %d 0 %dZ", d.x*discRadius, discRadius, discRadius, sweep, d.y*discRadius)
}

// turnArrow returns the outline of the arrow around a tower that turns.
func turnArrow(rotation int) string {
	return map[int]string{
		90:  "M0-25A25 25 0 0 1 25 0m-4.5-6L25 0l4.5-6",
		180: "M0-25A25 25 0 0 1 0 25m6-4.5L0 25l6 4.5",
		-90: "M0-25A25 25 0 0 0-25 0m-4.5-6L-25 0l4.5-6",
	}[rotation]
}

// gains lists what a pair can give, in the order of drawing.
var gains = []int{0, 1, -1}

func gainName(gain int) string { return [...]string{"loss", "nothing", "gain"}[gain+1] }

// lineStyle tells the three kinds of pair apart by dashes as well as by colour.
func lineStyle(gain int) templ.Attributes {
	style := [...]struct{ colour, width, dashes string }{
		{"#c8431a", "2", "7 5"}, {"#87919b", "1.5", "1 5"}, {"#1273a8", "1.75", "none"},
	}[gain+1]
	return templ.Attributes{
		"stroke": style.colour, "stroke-width": style.width, "stroke-dasharray": style.dashes,
		"stroke-linecap": "round", "fill": "none",
	}
}

// linePath joins into one outline the pairs that give gain, and that the chosen
// tower is or is not part of.
func (m Map) linePath(before, chosen bool, gain int) string {
	var path strings.Builder
	for _, l := range m.Lines {
		if l.Chosen == chosen && (before && l.Before == gain || !before && l.After == gain) {
			fmt.Fprintf(&path, "M%.0f %.0fL%.0f %.0f", l.From.X, l.From.Y, l.To.X, l.To.Y)
		}
	}
	return path.String()
}

// lineOpacity fades the lines as they grow many, and more so around a chosen tower.
func (m Map) lineOpacity(chosen bool) string {
	opacity := min(0.9, max(0.2, 150/float64(len(m.Lines))))
	if chosen {
		opacity = 1
	} else if m.Chosen != nil {
		opacity /= 2
	}
	return fmt.Sprintf("%.2f", opacity)
}

// phase returns the attributes of a part that shows only before, or only after.
func phase(before, showBefore bool) templ.Attributes {
	attributes := templ.Attributes{"class": "after"}
	if before {
		attributes["class"] = "before"
	}
	if before != showBefore {
		attributes["opacity"] = "0"
	}
	return attributes
}

func pixels(x float64) string { return fmt.Sprintf("%.1f", x) }

func translate(p scene.Point) string { return fmt.Sprintf("translate(%.1f %.1f)", p.X, p.Y) }

// lettered reports whether the discs are large enough for their letters.
func (m Map) lettered() bool { return m.Radius >= 10 }

// numberDrop is how far below a tower's centre the middle of its number stands.
func (m Map) numberDrop() float64 { return 1.45*m.Radius + 6 }

// numbered reports whether a tower's number would stand clear of the other
// discs and their numbers.
func (m Map) numbered(d scene.Disc) bool {
	const halfNumber = 8
	return m.lettered() && !slices.ContainsFunc(m.Discs, func(other scene.Disc) bool {
		dx, dy := other.X-d.X, other.Y-d.Y
		coversDisc := math.Hypot(dx, dy-m.numberDrop()) < m.Radius+halfNumber
		coversNumber := other.Tower < d.Tower && math.Hypot(dx, dy) < 2*halfNumber
		return other.Tower != d.Tower && (coversDisc || coversNumber)
	})
}

// rulerWidth is that of the ruler's bar or of its label, whichever is wider.
func (m Map) rulerWidth() float64 {
	const digitWidth = 7.5
	return max(m.Ruler.Pixels, digitWidth*float64(len(number(m.Ruler.Distance))))
}

func describe(d scene.Disc) string {
	if d.Optimal == d.Initial {
		return fmt.Sprintf("Tower %d stays at %s", d.Tower+1, degrees(d.Initial))
	}
	return fmt.Sprintf("Tower %d turns from %s to %s", d.Tower+1, degrees(d.Initial), degrees(d.Optimal))
}
