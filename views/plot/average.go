package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver/average"
	"energygen/views/svg"
)

// AverageNotes says which of an upload's jobs the lines leave out.
func AverageNotes(u model.Summary, table average.Table) (notes []string) {
	counted, withoutOrder := 0, 0
	for _, line := range table.Lines {
		counted, withoutOrder = counted+line.Samples, withoutOrder+line.WithoutOrder
	}
	if counted < u.Jobs {
		notes = append(notes, fmt.Sprintf("The average has %s of the %s.%s", english.Figure(counted), english.Count(u.Jobs, "field"), whyLeftOut(u)))
	}
	if withoutOrder > 0 {
		notes = append(notes, fmt.Sprintf("An earlier version stored %s without order. A size with such a curve has no line: "+
			"solve its fields again.", english.Count(withoutOrder, "curve")))
	}
	return notes
}

func whyLeftOut(u model.Summary) (text string) {
	add := func(count int, why string) {
		if count > 0 {
			text += " It lacks " + english.Figure(count) + " " + why + "."
		}
	}
	add(u.Unfinished, "still to finish")
	add(u.Failed, "that failed")
	add(u.Cancelled, "cancelled")
	add(u.LackCurves, "without a curve, which a field of over "+english.Count(model.FreeCurveTowers, "tower")+" has only on request")
	return text
}

// An averagePlot draws mean order against P/G, with a line for each number of towers and each R.
type averagePlot struct {
	axes
	table   average.Table
	points  int // how many of the table's are drawn
	caption []string
	lines   []averageLine
}

type averageLine struct {
	order                 []average.Estimate
	label, colour, dashes string
	keyX, keyY            float64 // of its entry in the legend
}

const averageSubject = "Mean order against P/G, with a band of one standard error."

// newAveragePlot lays out a plot from the top: the paragraphs of its caption, its
// legend, and then the axes.
func newAveragePlot(table average.Table, width, axesHeight float64, caption ...string) averagePlot {
	p := averagePlot{table: table}
	for _, paragraph := range caption {
		p.caption = append(p.caption, svg.Wrap(paragraph, width-plotLeft-plotRight)...)
	}
	drawn := slices.DeleteFunc(slices.Clone(table.Lines), func(line average.Line) bool { return line.Order == nil })
	x, y := float64(plotLeft), float64((len(p.caption)+1)*svg.LineHeight)
	for i, line := range drawn {
		label := english.Count(line.Towers, "tower")
		if slices.ContainsFunc(drawn, func(other average.Line) bool { return other.Towers == line.Towers && other.R != line.R }) {
			label += ", R = " + english.Figure(line.R)
		}
		label += " (" + english.Count(line.Samples, "sample") + ")"
		entryWidth := keyLength + svg.TextWidth(label) + 6
		if x > plotLeft && x+entryWidth > width {
			x, y = plotLeft, y+svg.LineHeight
		}
		p.lines = append(p.lines, averageLine{line.Order, label, sizeColour(i, len(drawn)), sizeDashes[i%len(sizeDashes)], x, y})
		x += entryWidth
	}
	p.points = settledAt(drawn, table.Points)
	p.axes = axes{width: width, top: y + svg.LineHeight, to: table.Ratio(p.points - 1)}
	p.height = p.top + axesHeight + plotBottom
	return p
}

// keyLength is that of a line's sample in the legend, with the gap after it.
const keyLength = 30

// settledAt returns how many points it takes for every line to come near its last
// value, and some more. The last breakpoint lies far beyond the fall of the order,
// and an axis that reached it would squeeze that fall into a corner.
func settledAt(lines []average.Line, points int) int {
	const near, margin, fewest = 0.04, 1.15, 11
	last := 0
	for _, line := range lines {
		for point, e := range line.Order {
			if math.Abs(e.Mean-line.Order[points-1].Mean) > near {
				last = max(last, point)
			}
		}
	}
	if last == 0 {
		return points
	}
	return min(max(int(margin*float64(last))+2, fewest), points)
}

// Lines of neighbouring sizes differ in their dashes as well as in colour.
var sizeDashes = []string{"none", "7 3", "2 3", "9 3 2 3"}

// sizeColour runs from blue for the smallest size, through purple, to orange for
// the largest. All can be seen on white and on the dark scheme's paper.
func sizeColour(index, count int) string {
	stops := [3][3]float64{{0x1f, 0x8a, 0xc9}, {0xa0, 0x5a, 0xc8}, {0xdb, 0x6b, 0x12}}
	place := 2 * float64(index) / float64(max(count-1, 1))
	first := min(int(place), 1)
	colour := "#"
	for channel, from := range stops[first] {
		colour += fmt.Sprintf("%02x", int(from+(place-float64(first))*(stops[first+1][channel]-from)))
	}
	return colour
}

// trace returns the points of a line, moved up by a number of standard errors.
func (p averagePlot) trace(line averageLine, errors float64) []string {
	points := make([]string, p.points)
	for point, e := range line.order[:p.points] {
		if !math.IsNaN(e.Error) {
			e.Mean += errors * e.Error
		}
		points[point] = fmt.Sprintf("%.1f,%.1f", p.x(p.table.Ratio(point)), p.y(e.Mean))
	}
	return points
}

func (p averagePlot) mean(line averageLine) string { return strings.Join(p.trace(line, 0), " ") }

func (p averagePlot) band(line averageLine) string {
	lower := p.trace(line, -1)
	slices.Reverse(lower)
	return strings.Join(append(p.trace(line, 1), lower...), " ")
}
