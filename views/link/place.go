package link

import (
	"maps"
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

// Key returns a text that two places share only if they show the same.
func (p Place) Key() string { return p.File("") }

// Parameters returns the place as a query. Those that are empty say nothing.
func (p Place) Parameters() map[string]string {
	parameters := map[string]string{"tower": UnlessZero(p.Tower + 1), "page": UnlessZero(p.Page), "piece": UnlessZero(p.Piece)}
	maps.Copy(parameters, p.Plot.Parameters())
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
		parameters["x"], parameters["y"], parameters["span"] = Exact(v.X), Exact(v.Y), Exact(v.Span)
	}
	return parameters
}

// Exact writes a number with as many digits as it takes to read it back.
func Exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Link returns the address of the place, scrolled to one of the page's sections.
func (p Place) Link(section string) string {
	return WithQuery(Job(p.Job), p.Parameters()) + "#" + section
}

// File returns the address of a drawing of the place.
func (p Place) File(name string) string {
	parameters := p.Parameters()
	maps.Copy(parameters, map[string]string{"w": strconv.Itoa(p.Size.Width), "h": strconv.Itoa(p.Size.Height)})
	return WithQuery(Job(p.Job)+"/"+name, parameters)
}

// Choose returns the link that chooses a tower in view, or lets go of the chosen one.
func (p Place) Choose(tower int) string {
	if tower == p.Tower {
		tower = scene.None
	}
	p.Tower, p.Page = tower, 0
	return p.Link("map")
}

// Find returns the link that chooses a tower, and has the server bring it into view.
func (p Place) Find(tower int) string { return p.Finding(tower).Link("map") }

// Finding returns the place to which Find leads.
func (p Place) Finding(tower int) Place {
	p.Tower, p.Page, p.View, p.Whole = tower, 0, nil, false
	return p
}

// Look returns the link to another view of the map.
func (p Place) Look(view scene.View) string {
	p.View, p.Whole = &view, false
	return p.Link("map")
}

// LookAtAll returns the link to a view of every tower.
func (p Place) LookAtAll() string {
	p.View, p.Whole = nil, true
	return p.Link("map")
}

// Show returns the link to the map before or after turning.
func (p Place) Show(before bool) string {
	p.Before = before
	return p.Link("map")
}

// List returns the link to another page of the table.
func (p Place) List(page int, turnedOnly bool) string {
	p.Page, p.TurnedOnly = page, turnedOnly
	return p.Link("towers")
}

// A PlotPlace is where the reader is on a job's plot.
type PlotPlace struct {
	// At is a P/G that was typed or clicked. It chooses the piece on the map, in
	// place of Place.Piece. Without a range, it asks for a small one around it.
	At    *float64
	Range Range // zero for the whole curve
}

// A Range is the values of P/G that a plot shows.
type Range struct{ From, To float64 }

// RatioPattern is a value of P/G as a decimal or a fraction, for us and for the browser.
const RatioPattern = ` *(\d{1,20}(\.\d{0,20})?|\.\d{1,20})( */ *[1-9]\d{0,19})? *`

// Parameters returns the place as a query. Those that are empty say nothing.
func (p PlotPlace) Parameters() map[string]string {
	parameters := make(map[string]string)
	if p.At != nil {
		parameters["at"] = Exact(*p.At)
	}
	if p.Range != (Range{}) {
		parameters["from"], parameters["to"] = Exact(p.Range.From), Exact(p.Range.To)
	}
	return parameters
}
