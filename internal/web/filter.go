package web

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/store"
)

// parseFilter is the inverse of views.FilterURL.
func parseFilter(query url.Values) (f store.Filter, err error) {
	f.Name, f.Folder, f.State = strings.TrimSpace(query.Get("q")), query.Get("folder"), store.State(query.Get("state"))
	if f.State != "" && !slices.Contains(store.States, f.State) {
		return f, badRequest(fmt.Sprintf("state %q is not queued, running, done, failed or cancelled", f.State))
	}
	var errs [5]error
	f.Verdict, errs[0] = verdictIn(query, "verdict")
	f.OutputVerdict, errs[1] = verdictIn(query, "output_verdict")
	f.Upload, errs[2] = positiveIn(query, "upload")
	f.After, errs[3] = positiveIn(query, "after")
	f.Before, errs[4] = positiveIn(query, "before")
	return f, cmp.Or(errs[:]...)
}

func verdictIn(query url.Values, name string) (store.Verdict, error) {
	verdict := store.Verdict(query.Get(name))
	if verdict != "" && verdict != store.Match && verdict != store.Mismatch {
		return "", badRequest(fmt.Sprintf("%s %q is neither match nor mismatch", name, verdict))
	}
	return verdict, nil
}

// positiveIn returns an integer from a query, or 0 if it is not there.
func positiveIn(query url.Values, name string) (int64, error) {
	text := query.Get(name)
	value, err := strconv.ParseInt(text, 10, 64)
	if text != "" && (err != nil || value < 1) {
		return 0, badRequest(fmt.Sprintf("%s %q is not a positive whole number", name, text))
	}
	return value, nil
}

func positiveParam(c echo.Context, name string) (int64, error) {
	return positiveIn(c.QueryParams(), name)
}
