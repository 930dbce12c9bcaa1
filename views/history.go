package views

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"energygen/internal/english"
	"energygen/internal/store"
)

// History is one page of the history.
type History struct {
	store.Page
	Filter store.Filter
	Upload *Upload // set if the filter names one
}

// Upload is the summary above an upload's jobs.
type Upload struct {
	store.Upload
	store.Tally
	Mismatches store.Page // the first few
}

// FilterURL returns path with the query that asks for a filter.
func FilterURL(path string, f store.Filter) string {
	return withQuery(path, map[string]string{
		"q": f.Name, "state": string(f.State), "verdict": string(f.Verdict),
		"upload": unlessZero(f.Upload), "before": unlessZero(f.Before),
	})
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

func (h History) title() string {
	switch {
	case h.Upload == nil:
		return "History"
	case h.Upload.Name == "":
		return fmt.Sprintf("Upload %d", h.Upload.ID)
	default:
		return h.Upload.Name
	}
}

// fromNewest returns the filter of the first page.
func (h History) fromNewest() store.Filter {
	h.Filter.Before = 0
	return h.Filter
}

// busy reports whether something on the page is still to end.
func (h History) busy() bool {
	return h.Upload != nil && h.Upload.Unfinished > 0 ||
		slices.ContainsFunc(h.Jobs, func(j store.Job) bool { return !j.State.Ended() })
}

// refresh returns the milliseconds between the script's updates.
func (h History) refresh() int {
	if h.busy() {
		return 700
	}
	return 3000
}

// headline sums an upload up.
func (u *Upload) headline() string {
	switch {
	case u.Unfinished > 0:
		return fmt.Sprintf("%s of %s finished", number(u.Jobs-u.Unfinished), number(u.Jobs))
	case u.WithAnswer > 0 && u.WithAnswer < u.Jobs:
		return fmt.Sprintf("%s of %s match, and %s could not be checked", number(u.Match), number(u.WithAnswer), number(u.Jobs-u.WithAnswer))
	case u.WithAnswer > 0:
		return fmt.Sprintf("%s of %s match", number(u.Match), number(u.WithAnswer))
	default:
		return fmt.Sprintf("%s of %s solved", number(u.Jobs-u.Failed-u.Cancelled), english.Count(u.Jobs, "job"))
	}
}

func (u *Upload) only(f store.Filter) string {
	f.Upload = u.ID
	return FilterURL("/jobs", f)
}

func orientationList(job store.Job) string {
	words := make([]string, len(job.Orientations))
	for i, o := range job.Orientations {
		words[i] = degrees(o)
	}
	if len(words) > 10 && len(slices.Compact(slices.Clone(words))) == 1 {
		return "all at " + degrees(job.Orientations[0])
	}
	return strings.Join(words, " ")
}
