package views

import (
	"net/url"
	"strconv"

	"energygen/internal/store"
)

// FilterURL returns path with the query that asks for a filter.
func FilterURL(path string, f store.Filter) string { return withQuery(path, filterParameters(f)) }

// ReportURL returns the address of a page of the history that starts with a report.
func ReportURL(f store.Filter, report Report) string {
	parameters := filterParameters(f)
	parameters[string(report.Deed)] = strconv.Itoa(report.Jobs)
	return withQuery("/jobs", parameters)
}

func filterParameters(f store.Filter) map[string]string {
	return map[string]string{
		"q": f.Name, "folder": f.Folder, "state": string(f.State),
		"verdict": string(f.Verdict), "output_verdict": string(f.OutputVerdict),
		"upload": unlessZero(f.Upload), "after": unlessZero(f.After), "before": unlessZero(f.Before),
	}
}

// withQuery adds the parameters that are not empty to path.
func withQuery(path string, parameters map[string]string) string {
	query := url.Values{}
	for name, value := range parameters {
		if value != "" {
			query.Set(name, value)
		}
	}
	return (&url.URL{Path: path, RawQuery: query.Encode()}).String()
}

func unlessZero[N int | int64](n N) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(int64(n), 10)
}
