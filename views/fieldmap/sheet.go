package fieldmap

import (
	"fmt"
	"math"

	"github.com/a-h/templ"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
	"energygen/views/link"
	"energygen/views/plot"
	"energygen/views/svg"
)

// A sheet is a map as a file, which must say what it shows wherever it ends up.
// It has the map at its top, then a legend, then a caption. Both the SVG and the
// PNG are drawn from it. Every y is that of a baseline.
type sheet struct {
	width, height float64
	keys          []placedKey
	caption       []placedLine
}

// A key is one entry of a map's legend.
type key struct {
	text    string
	symbol  templ.Component
	viewBox string // of the symbol
}

type placedKey struct {
	key
	x, y float64
}

type placedLine struct {
	text string
	y    float64
}

const sheetMargin, symbolSize, keyGap = 10, 16, 12

func newSheet(size scene.Size, keys []key, caption []string) sheet {
	s := sheet{width: float64(size.Width)}
	x, y := float64(sheetMargin), float64(size.Height+sheetMargin+svg.LineHeight)
	for _, k := range keys {
		width := symbolSize + svg.TextWidth(" "+k.text)
		if x > sheetMargin && x+width > s.width-sheetMargin {
			x, y = sheetMargin, y+symbolSize+4
		}
		s.keys = append(s.keys, placedKey{k, x, y})
		x += width + keyGap
	}
	y += 4
	for _, paragraph := range caption {
		for _, line := range svg.Wrap(paragraph, s.width-2*sheetMargin) {
			y += svg.LineHeight
			s.caption = append(s.caption, placedLine{line, y})
		}
	}
	s.height = y + sheetMargin
	return s
}

// symbolTop and textLeft place the two parts of a key.
func (k placedKey) symbolTop() float64 { return k.y - 4 - symbolSize/2 }
func (k placedKey) textLeft() float64  { return k.x + symbolSize + 4 }

// orientationKeys is the part of the legend that every map has, in the order of solver.Orientations.
func orientationKeys() (keys []key) {
	for _, o := range solver.Orientations {
		keys = append(keys, key{Degrees(o), Disc(o, o.Degrees(), false), "-22 -22 44 44"})
	}
	return keys
}

// keys returns the legend of all that the map draws.
func (m Map) keys() []key {
	keys := orientationKeys()
	for _, kind := range pairKinds {
		if m.draws(kind) {
			keys = append(keys, key{kind.legend, pairSymbol(kind), "0 -12 24 24"})
		}
	}
	if m.turned() {
		keys = append(keys, key{"turned", outlineSymbol(), "-8 -8 16 16"})
	}
	if m.grouped() {
		keys = append(keys, key{fmt.Sprintf("the group of tower %d", m.Tower+1), shade(scene.Point{}, 8), "-8 -8 16 16"})
	}
	if m.tied() {
		keys = append(keys, key{"another orientation is optimal too", tieMark(0), "-27 9 18 18"})
	}
	return keys
}

// MapCaption returns the paragraphs that say what a job's map shows. curve may be
// nil, unless the place is on a piece of it.
func MapCaption(job model.Job, curve *plot.Curve, place link.Place, view scene.View) []string {
	own := fmt.Sprintf("P/G = %s (G = %s, P = %s)", plot.Ratio(solver.Ratio{P: job.P, G: job.G}), english.Figure(job.G), english.Figure(job.P))
	var shown string
	switch {
	case place.Before:
		shown = "Initial orientations; the job has " + own + "."
	case place.Piece != 0:
		shown = "Optimal orientations for " + curve.Shown.String() + "."
	default:
		shown = "Optimal orientations at " + own + "."
	}
	scale := view.Span / float64(min(view.Width, view.Height))
	between := func(centre float64, side int) string {
		half := scale * float64(side) / 2
		return fmt.Sprintf("from %s to %s", english.Figure(int64(math.Floor(centre-half))), english.Figure(int64(math.Ceil(centre+half))))
	}
	covers := fmt.Sprintf("The map covers x %s, and y %s.", between(view.X, view.Width), between(view.Y, view.Height))
	return []string{job.Title(), plot.FieldFacts(job) + " " + shown, covers}
}

// fileNotes is notes for a file, which has no page beside it to explain the chosen tower.
func (m Map) fileNotes() string {
	if m.Chosen == nil {
		return m.notes()
	}
	return fmt.Sprintf("%s The dashed circle is the range R around tower %d.", m.notes(), m.Tower+1)
}
