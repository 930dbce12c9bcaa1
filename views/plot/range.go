package views

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A PlotPlace is where the reader is on a job's plot.
type PlotPlace struct {
	// At is a P/G that was typed or clicked. It chooses the piece on the map, in
	// place of Place.Piece. Without a range, it asks for a small one around it.
	At    *float64
	Range Range // zero for the whole curve
}

// A Range is the values of P/G that a plot shows.
type Range struct{ From, To float64 }

// ratioPattern is a value of P/G as a decimal or a fraction, for us and for the browser.
const ratioPattern = ` *(\d{1,20}(\.\d{0,20})?|\.\d{1,20})( */ *[1-9]\d{0,19})? *`

var ratioText = regexp.MustCompile("^" + ratioPattern + "$")

// ratio returns a value of P/G, or nil if the query does not have it.
func (q *query) ratio(name string) *float64 {
	text := q.Get(name)
	if !ratioText.MatchString(text) {
		if text != "" {
			q.refuse(name, "is not a value of P/G; write a decimal such as 2.5, or a fraction such as 8/3")
		}
		return nil
	}
	above, below, isFraction := strings.Cut(strings.ReplaceAll(text, " ", ""), "/")
	value, _ := strconv.ParseFloat(above, 64) // the pattern lets only numbers through
	if isFraction {
		divisor, _ := strconv.ParseFloat(below, 64)
		value /= divisor
	}
	return &value
}

func (q *query) plotPlace() PlotPlace {
	p := PlotPlace{At: q.ratio("at")}
	switch from, to := q.ratio("from"), q.ratio("to"); {
	case from != nil && to != nil && *from < *to:
		p.Range = Range{*from, *to}
	case from != nil || to != nil:
		q.refuse("to", "does not end a range of P/G; the plot needs both from and to, with from the smaller")
	}
	return p
}

// parameters is the inverse of query.plotPlace. Those that are empty say nothing.
func (p PlotPlace) parameters() map[string]string {
	parameters := make(map[string]string)
	if p.At != nil {
		parameters["at"] = exact(*p.At)
	}
	if p.Range != (Range{}) {
		parameters["from"], parameters["to"] = exact(p.Range.From), exact(p.Range.To)
	}
	return parameters
}

func (r Range) width() float64  { return r.To - r.From }
func (r Range) middle() float64 { return (r.From + r.To) / 2 }

// clamp returns the value of the range that is nearest to x.
func (r Range) clamp(x float64) float64 { return min(max(x, r.From), r.To) }

// part returns a part of the range with about that width, as nearly centred on a
// value as fits. It is never so narrow that the axis's labels could not tell its
// values apart, and its ends are round, for the sake of the address.
func (r Range) part(centre, width float64) Range {
	width = max(width, r.clamp(centre)/50, r.width()/10_000)
	if width > 0.9*r.width() {
		return r
	}
	from := min(max(centre-width/2, r.From), r.To-width)
	step := roundUp(width / 100)
	return Range{nearestMultiple(from, step), nearestMultiple(from+width, step)}
}

// nearestMultiple rounds x to a multiple of a round step. It gives 0.3 where plain
// arithmetic would give 0.30000000000000004.
func nearestMultiple(x, step float64) float64 { return toDigits(step*math.Round(x/step), 12) }
