package views

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"energygen/internal/model"
)

// FilterURL returns path with the query that asks for a filter.
func FilterURL(path string, f model.Filter) string { return withQuery(path, filterParameters(f)) }

func filterParameters(f model.Filter) map[string]string {
	return map[string]string{
		"q": f.Name, "folder": f.Folder, "program": f.Program, "state": string(f.State),
		"verdict": string(f.Verdict), "output_verdict": string(f.OutputVerdict), "valid": f.Valid,
		"upload": unlessZero(f.Upload), "after": unlessZero(f.After), "before": unlessZero(f.Before),
	}
}

// ParseFilter is the inverse of FilterURL. Its error is a QueryError.
func ParseFilter(values url.Values) (model.Filter, error) {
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

// ReportURL returns the address of a page of the history that starts with a report.
func ReportURL(f model.Filter, report Report) string {
	parameters := filterParameters(f)
	parameters[string(report.Action)] = strconv.Itoa(report.Jobs)
	return withQuery("/jobs", parameters)
}

// ParseReport is the inverse of ReportURL.
func ParseReport(values url.Values) Report {
	for _, action := range []Action{Cancelled, Retried, Deleted} {
		if jobs, err := strconv.Atoi(values.Get(string(action))); err == nil && jobs >= 0 {
			return Report{action, jobs}
		}
	}
	return Report{}
}

// withQuery adds the parameters that are not empty to path.
func withQuery(path string, parameters map[string]string) string {
	return (&url.URL{Path: path, RawQuery: queryOf(parameters).Encode()}).String()
}

func queryOf(parameters map[string]string) url.Values {
	values := url.Values{}
	for name, value := range parameters {
		if value != "" {
			values.Set(name, value)
		}
	}
	return values
}

func unlessZero[N int | int64](n N) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(int64(n), 10)
}

// A QueryError says which parameter of an address is wrong, and how.
type QueryError string

func (e QueryError) Error() string { return string(e) }

// A query reads parameters, and remembers the first that is wrong.
type query struct {
	url.Values
	err error
}

func (q *query) refuse(name, reason string) {
	q.err = cmp.Or(q.err, error(QueryError(fmt.Sprintf("%s %q %s", name, q.Get(name), reason))))
}

// positive returns an integer, or 0 if the query does not have it.
func (q *query) positive(name string) int64 {
	value, err := strconv.ParseInt(q.Get(name), 10, 64)
	if q.Get(name) != "" && (err != nil || value < 1) {
		q.refuse(name, "is not a positive whole number")
	}
	return value
}

func (q *query) verdict(name string) model.Verdict {
	verdict := model.Verdict(q.Get(name))
	if verdict != "" && verdict != model.Match && verdict != model.Mismatch {
		q.refuse(name, "is neither match nor mismatch")
	}
	return verdict
}
