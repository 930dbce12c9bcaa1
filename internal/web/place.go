package web

import (
	"cmp"
	"math"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"energygen/views/fieldmap/scene"
	"energygen/views/link"
)

// parsePlace reads a place in a job from a query. Its error is a queryError.
func parsePlace(job int64, values url.Values) (link.Place, error) {
	q := query{Values: values}
	count := func(name string) int { return int(min(q.positive(name), math.MaxInt32)) }
	side := func(name string, usual int) int {
		return min(max(cmp.Or(count(name), usual), scene.MinSide), scene.MaxSide)
	}
	distance := func(name string) float64 {
		value, err := strconv.ParseFloat(q.Get(name), 64)
		if err != nil || math.IsNaN(value) {
			q.refuse(name, "is not a number; a view of the map needs numbers for x, y and span")
		}
		return min(max(value, -scene.MaxSpan), scene.MaxSpan)
	}
	p := link.Place{
		Job: job, Tower: count("tower") - 1, Page: count("page"), Piece: count("piece"), Plot: q.plotPlace(),
		TurnedOnly: q.flag("turned"), Before: q.Get("show") == "before", Whole: q.Get("fit") == "all",
		Size: scene.Size{Width: side("w", scene.DefaultSize.Width), Height: side("h", scene.DefaultSize.Height)},
	}
	if q.Get("span") != "" {
		view := scene.View{Size: p.Size, X: distance("x"), Y: distance("y"), Span: distance("span")}
		p.View = new(view.Zoomed(1)) // which brings the span within its bounds
	}
	return p, q.err
}

var ratioText = regexp.MustCompile("^" + link.RatioPattern + "$")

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

func (q *query) plotPlace() link.PlotPlace {
	p := link.PlotPlace{At: q.ratio("at")}
	switch from, to := q.ratio("from"), q.ratio("to"); {
	case from != nil && to != nil && *from < *to:
		p.Range = link.Range{From: *from, To: *to}
	case from != nil || to != nil:
		q.refuse("to", "does not end a range of P/G; the plot needs both from and to, with from the smaller")
	}
	return p
}
