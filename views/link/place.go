package views

import (
	"cmp"
	"maps"
	"math"
	"net/url"
	"strconv"

	"energygen/views/fieldmap/scene"
)

// A Place is where the reader is within a result. It lives in the page's address,
// and every link keeps the parts that it does not change.
type Place struct {
	Job        int64
	Tower      int // the index of the chosen one, or scene.None
	Page       int // of the table, from 1; 0 for the page with the chosen tower
	TurnedOnly bool
	Before     bool // the map shows the initial orientations
	Piece      int  // of the curve, from 1, that the map shows; 0 for the job's own optimum
	Plot       PlotPlace
	View       *scene.View // nil to let the server choose
	Whole      bool        // the server should choose a view with every tower
	Size       scene.Size  // of the map. Links leave it out, since it belongs to the screen.
	Captioned  bool        // the PNG has a legend and a caption under the map
}

// ParsePlace reads a place in a job from a query. Its error is a QueryError.
func ParsePlace(job int64, values url.Values) (Place, error) {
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
	p := Place{
		Job: job, Tower: count("tower") - 1, Page: count("page"), Piece: count("piece"), Plot: q.plotPlace(),
		TurnedOnly: q.Get("turned") != "", Before: q.Get("show") == "before", Whole: q.Get("fit") == "all",
		Size: scene.Size{Width: side("w", scene.DefaultSize.Width), Height: side("h", scene.DefaultSize.Height)},
	}
	if q.Get("span") != "" {
		view := scene.View{Size: p.Size, X: distance("x"), Y: distance("y"), Span: distance("span")}
		p.View = new(view.Zoomed(1)) // which brings the span within its bounds
	}
	return p, q.err
}

// Key returns a text that two places share only if they show the same.
func (p Place) Key() string { return p.file("") }

// parameters returns the place as a query. Those that are empty say nothing.
func (p Place) parameters() map[string]string {
	parameters := map[string]string{"tower": unlessZero(p.Tower + 1), "page": unlessZero(p.Page), "piece": unlessZero(p.Piece)}
	maps.Copy(parameters, p.Plot.parameters())
	if p.TurnedOnly {
		parameters["turned"] = "1"
	}
	if p.Before {
		parameters["show"] = "before"
	}
	if p.Captioned {
		parameters["caption"] = "1"
	}
	if p.Whole {
		parameters["fit"] = "all"
	}
	if v := p.View; v != nil {
		parameters["x"], parameters["y"], parameters["span"] = exact(v.X), exact(v.Y), exact(v.Span)
	}
	return parameters
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// link returns the address of the place, scrolled to one of the page's sections.
func (p Place) link(section string) string {
	return withQuery(JobPath(p.Job), p.parameters()) + "#" + section
}

// file returns the address of a drawing of the place.
func (p Place) file(name string) string {
	parameters := p.parameters()
	maps.Copy(parameters, map[string]string{"w": strconv.Itoa(p.Size.Width), "h": strconv.Itoa(p.Size.Height)})
	return withQuery(JobPath(p.Job)+"/"+name, parameters)
}

// choose returns the link that chooses a tower in view, or lets go of the chosen one.
func (p Place) choose(tower int) string {
	if tower == p.Tower {
		tower = scene.None
	}
	p.Tower, p.Page = tower, 0
	return p.link("map")
}

// find returns the link that chooses a tower, and has the server bring it into view.
func (p Place) find(tower int) string { return p.finding(tower).link("map") }

func (p Place) finding(tower int) Place {
	p.Tower, p.Page, p.View, p.Whole = tower, 0, nil, false
	return p
}

// look returns the link to another view of the map.
func (p Place) look(view scene.View) string {
	p.View, p.Whole = &view, false
	return p.link("map")
}

// lookAtAll returns the link to a view of every tower.
func (p Place) lookAtAll() string {
	p.View, p.Whole = nil, true
	return p.link("map")
}

// show returns the link to the map before or after turning.
func (p Place) show(before bool) string {
	p.Before = before
	return p.link("map")
}

// list returns the link to another page of the table.
func (p Place) list(page int, turnedOnly bool) string {
	p.Page, p.TurnedOnly = page, turnedOnly
	return p.link("towers")
}
