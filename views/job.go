package views

import (
	"fmt"
	"strconv"

	"energygen/internal/english"
	"energygen/internal/scene"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// Job is a job's page.
type Job struct {
	store.Job
	Ahead    int             // of a queued job: the jobs that start before it
	Progress solver.Progress // of a running job
	Result   *Result         // of a job that is done

	R, G, P    string // the fields of "solve again"
	AgainError string
}

// A Place is where the reader is within a result. It lives in the page's address.
type Place struct {
	Job        int64
	Tower      int // the index of the chosen one, or scene.None
	Page       int // of the table, from 1; 0 for the page with the chosen tower
	TurnedOnly bool
	Before     bool        // the map shows the initial orientations
	View       *scene.View // nil to let the server choose
	Whole      bool        // the server should choose a view with every tower
}

// url returns the address of the place in one of the job's resources.
func (p Place) url(resource string) string {
	parameters := map[string]string{"tower": unlessZero(p.Tower + 1), "page": unlessZero(p.Page)}
	if p.TurnedOnly {
		parameters["turned"] = "1"
	}
	if p.Before {
		parameters["show"] = "before"
	}
	if p.Whole {
		parameters["fit"] = "all"
	}
	if v := p.View; v != nil {
		parameters["x"], parameters["y"], parameters["span"] = exact(v.X), exact(v.Y), exact(v.Span)
		if resource != "" {
			parameters["w"], parameters["h"] = strconv.Itoa(v.Width), strconv.Itoa(v.Height)
		}
	}
	return withQuery(JobPath(p.Job)+resource, parameters)
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// choose returns the link that chooses a tower.
func (p Place) choose(tower int) string {
	return Place{Job: p.Job, Tower: tower, TurnedOnly: p.TurnedOnly}.url("") + "#map"
}

// look returns the link to another view of the map.
func (p Place) look(view *scene.View, whole bool) string {
	p.View, p.Whole = view, whole
	return p.url("") + "#map"
}

// list returns the link to another page of the table.
func (p Place) list(page int, turnedOnly bool) string {
	p.Page, p.TurnedOnly = page, turnedOnly
	return p.url("") + "#towers"
}

// Result is what a page shows of a solution.
type Result struct {
	scene.Field
	Map
	Why   *solver.Explanation // of the chosen tower
	Rows  []int               // the towers on this page of the table
	Pages int
}

// Sizes that keep a page small however large the job.
const (
	tableRows   = 50
	partnerRows = 60
)

// NewResult lays out a solved field for a reader's place in it.
func NewResult(field scene.Field, place Place, size scene.Size) *Result {
	r := &Result{Field: field, Map: NewMap(field, place, size)}
	if place.Tower != scene.None {
		r.Why = new(solver.Explain(field.Instance, field.Outcomes, place.Tower))
	}
	listed := func(i int) bool { return !place.TurnedOnly || field.Outcomes[i].Optimal != field.Towers[i].Initial }
	total := 0
	for i := range field.Towers {
		if i == place.Tower && place.Page == 0 {
			r.Page = total/tableRows + 1
		}
		if listed(i) {
			total++
		}
	}
	r.Pages = max(1, (total+tableRows-1)/tableRows)
	r.Page = min(max(r.Page, 1), r.Pages)
	for i, skip := 0, (r.Page-1)*tableRows; i < len(field.Towers) && len(r.Rows) < tableRows; i++ {
		if listed(i) {
			if skip--; skip < 0 {
				r.Rows = append(r.Rows, i)
			}
		}
	}
	return r
}

func (j Job) passive() int64 { return j.PassiveTotal(j.Towers, j.Totals) }

func (j Job) queuePlace() string {
	if j.Ahead == 0 {
		return "Next in the queue"
	}
	return fmt.Sprintf("Number %s in the queue, behind %s", number(j.Ahead+1), english.Count(j.Ahead, "waiting job"))
}

// conclusion says in a sentence why the chosen tower stands as it does.
func (r *Result) conclusion() string {
	tower, outcome := r.Towers[r.Why.Tower], r.Outcomes[r.Why.Tower]
	switch back := r.Why.Change[tower.Initial]; {
	case len(r.Why.Partners) == 0:
		return "It has no partners, so it is best left alone."
	case outcome.Optimal == tower.Initial:
		return "It is left alone: no turn would add to the total."
	default:
		return fmt.Sprintf("It turns because that gives up %s of passive energy and wins %s from its pairs.",
			number(r.P-r.Passive(tower.Initial, outcome.Optimal)),
			number(r.P-r.Passive(tower.Initial, outcome.Optimal)-back))
	}
}
