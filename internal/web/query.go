package web

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"energygen/internal/model"
	"energygen/internal/solver/textbook"
	"energygen/views/fieldmap/scene"
	"energygen/views/lesson"
	"energygen/views/link"
)

// A queryError says which parameter of an address is wrong, and how.
type queryError string

func (e queryError) Error() string { return string(e) }

// A query reads parameters, and remembers the first that is wrong.
type query struct {
	url.Values
	err error
}

func (q *query) refuse(name, reason string) {
	q.err = cmp.Or(q.err, error(queryError(fmt.Sprintf("%s %q %s", name, q.Get(name), reason))))
}

// positive returns an integer, or 0 if the query does not have it.
func (q *query) positive(name string) int64 {
	value, err := strconv.ParseInt(q.Get(name), 10, 64)
	if q.Get(name) != "" && (err != nil || value < 1) {
		q.refuse(name, "is not a positive whole number")
	}
	return value
}

// flag reports whether a parameter is turned on: given, and neither 0 nor false.
func (q *query) flag(name string) bool {
	on, err := strconv.ParseBool(q.Get(name))
	return on || err != nil && q.Get(name) != ""
}

func (q *query) verdict(name string) model.Verdict {
	verdict := model.Verdict(q.Get(name))
	if verdict != "" && verdict != model.Match && verdict != model.Mismatch {
		q.refuse(name, "is neither match nor mismatch")
	}
	return verdict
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

// parseFilter is the inverse of link.Filtered. Its error is a queryError.
func parseFilter(values url.Values) (model.Filter, error) {
	q := query{Values: values}
	f := model.Filter{
		Name: strings.TrimSpace(q.Get("q")), Folder: q.Get("folder"), Program: q.Get("program"), State: model.State(q.Get("state")),
		Verdict: q.verdict("verdict"), OutputVerdict: q.verdict("output_verdict"), Valid: q.Get("valid"),
		Upload: q.positive("upload"), After: q.positive("after"), Before: q.positive("before"),
	}
	if f.State != "" && !slices.Contains(model.States, f.State) {
		q.refuse("state", "is not queued, running, done, failed or cancelled")
	}
	if !slices.Contains([]string{"", "true", "false"}, f.Valid) {
		q.refuse("valid", "is neither true nor false")
	}
	return f, q.err
}

// parseReport is the inverse of link.Reporting.
func parseReport(values url.Values) link.Report {
	for _, action := range []link.Action{link.Cancelled, link.Retried, link.Deleted} {
		if jobs, err := strconv.Atoi(values.Get(string(action))); err == nil && jobs >= 0 {
			return link.Report{Action: action, Jobs: jobs}
		}
	}
	return link.Report{}
}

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

// parseSteps reads the steps at which a working's flows are shown, by the names of their bits.
func parseSteps(working *textbook.Working, values url.Values) (map[string]int, error) {
	q, steps := query{Values: values}, make(map[string]int)
	for bit, name := range lesson.BitNames {
		if q.Get(name) == "" {
			continue
		}
		last := lesson.LastStep(&working.Cuts[bit])
		step, err := strconv.Atoi(q.Get(name))
		if err != nil || step < 0 || step > last {
			q.refuse(name, fmt.Sprintf("is not a step from 0 to %d", last))
		}
		steps[name] = step
	}
	return steps, q.err
}
