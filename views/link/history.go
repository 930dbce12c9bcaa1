package link

import (
	"maps"
	"strconv"

	"energygen/internal/model"
)

// A List is a page of the history.
type List struct {
	model.Filter
	View string // the section that is open above the jobs, on an upload's page
}

func (l List) parameters() map[string]string {
	l.Titles = false // a page always searches them
	parameters := filterParameters(l.Filter)
	parameters["view"] = l.View
	return parameters
}

// Link returns the address of the page.
func (l List) Link() string { return WithQuery("/jobs", l.parameters()) }

// Showing returns the link to the same page with another filter, scrolled to the jobs.
func (l List) Showing(f model.Filter) string {
	l.Filter = f
	return l.Link() + "#filters"
}

// Reporting returns the address of the page, with a report at its top.
func (l List) Reporting(report Report) string {
	parameters := l.parameters()
	maps.Copy(parameters, report.Parameters())
	return WithQuery("/jobs", parameters)
}

// A Report says what the reader has just done, if anything.
type Report struct {
	Action Action
	Jobs   int
	// After a delete: how many uploads went whole, and what Undo brings back.
	Uploads int
	Stamp   model.Stamp
}

// Parameters returns the report as a query. Those that are empty say nothing.
func (r Report) Parameters() map[string]string {
	return map[string]string{string(r.Action): strconv.Itoa(r.Jobs), "uploads": UnlessZero(r.Uploads), "stamp": UnlessZero(int64(r.Stamp))}
}

// An Action is something done to jobs. It is also the parameter that reports it.
type Action string

// The actions.
const (
	Cancelled Action = "cancelled"
	Retried   Action = "retried"
	Deleted   Action = "deleted"
	Restored  Action = "restored"
)
