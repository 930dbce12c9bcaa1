// Package link makes every address that a page points to. Package web reads them back.
package link

import (
	"fmt"
	"net/url"
	"strconv"

	"energygen/internal/model"
)

// Filtered returns path with the query that asks for a filter.
func Filtered(path string, f model.Filter) string { return WithQuery(path, filterParameters(f)) }

func filterParameters(f model.Filter) map[string]string {
	return map[string]string{
		"q": f.Name, "titles": map[bool]string{true: "1"}[f.Titles], "folder": f.Folder, "program": f.Program, "state": string(f.State),
		"verdict": string(f.Verdict), "output_verdict": string(f.OutputVerdict), "valid": f.Valid,
		"upload": UnlessZero(f.Upload), "after": UnlessZero(f.After), "before": UnlessZero(f.Before),
	}
}

// WithQuery adds the parameters that are not empty to path.
func WithQuery(path string, parameters map[string]string) string {
	return (&url.URL{Path: path, RawQuery: QueryOf(parameters).Encode()}).String()
}

// QueryOf returns the parameters that are not empty.
func QueryOf(parameters map[string]string) url.Values {
	values := url.Values{}
	for name, value := range parameters {
		if value != "" {
			values.Set(name, value)
		}
	}
	return values
}

// UnlessZero writes a number as a parameter, which is empty for 0.
func UnlessZero[N int | int64](n N) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(int64(n), 10)
}

// Job returns the address of a job's page.
func Job(id int64) string { return fmt.Sprintf("/jobs/%d", id) }

// Upload returns the address of an upload's view of the history.
func Upload(id int64) string { return Filtered("/jobs", model.Filter{Upload: id}) }

// Cuts returns the address of the page that shows how a job is solved.
func Cuts(job int64) string { return Job(job) + "/cuts" }
