package web

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"energygen/internal/model"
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

// parseFilter is the inverse of link.Filtered. Its error is a queryError.
func parseFilter(values url.Values) (model.Filter, error) {
	q := query{Values: values}
	f := model.Filter{
		Name: strings.TrimSpace(q.Get("q")), Titles: q.flag("titles"), Folder: q.Get("folder"), Program: q.Get("program"), State: model.State(q.Get("state")),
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

// parseReport is the inverse of link.Report.Parameters.
func parseReport(values url.Values) link.Report {
	q := query{Values: values} // whose error can be left: a report that is wrong only goes unsaid
	for _, action := range []link.Action{link.Cancelled, link.Retried, link.Deleted, link.Restored} {
		if jobs, err := strconv.Atoi(values.Get(string(action))); err == nil && jobs >= 0 {
			return link.Report{Action: action, Jobs: jobs, Uploads: int(q.positive("uploads")), Stamp: model.Stamp(q.positive("stamp"))}
		}
	}
	return link.Report{}
}
