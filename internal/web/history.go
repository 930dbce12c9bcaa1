package web

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/store"
	"energygen/views"
)

const (
	historyRows      = 50
	mismatchesListed = 10
)

func (s *server) historyRoutes(r router) {
	r.get("/jobs", s.showHistory)
}

func (s *server) showHistory(c echo.Context) (err error) {
	ctx := c.Request().Context()
	var h views.History
	if h.Filter, err = parseFilter(c); err != nil {
		return err
	}
	if id := h.Filter.Upload; id != 0 {
		h.Upload = new(views.Upload)
		if h.Upload.Upload, h.Upload.Tally, err = s.store.Upload(ctx, id); err != nil {
			return err
		}
		if h.Upload.Mismatches, err = s.store.History(ctx, store.Filter{Upload: id, Verdict: store.Mismatch}, mismatchesListed); err != nil {
			return err
		}
	}
	if h.Page, err = s.store.History(ctx, h.Filter, historyRows); err != nil {
		return err
	}
	return render(c, http.StatusOK, views.HistoryPage(h))
}

// parseFilter is the inverse of views.FilterURL.
func parseFilter(c echo.Context) (f store.Filter, err error) {
	f.Name = strings.TrimSpace(c.QueryParam("q"))
	f.State, f.Verdict = store.State(c.QueryParam("state")), store.Verdict(c.QueryParam("verdict"))
	if f.State != "" && !slices.Contains(store.States, f.State) {
		return f, badRequest(fmt.Sprintf("state %q is not queued, running, done, failed or cancelled", f.State))
	}
	if f.Verdict != "" && f.Verdict != store.Match && f.Verdict != store.Mismatch {
		return f, badRequest(fmt.Sprintf("verdict %q is neither match nor mismatch", f.Verdict))
	}
	if f.Upload, err = positiveParam(c, "upload"); err != nil {
		return f, err
	}
	f.Before, err = positiveParam(c, "before")
	return f, err
}

// positiveParam returns an integer from the query, or 0 if it is not there.
func positiveParam(c echo.Context, name string) (int64, error) {
	text := c.QueryParam(name)
	value, err := strconv.ParseInt(text, 10, 64)
	if text != "" && (err != nil || value < 1) {
		return 0, badRequest(fmt.Sprintf("%s %q is not a positive whole number", name, text))
	}
	return value, nil
}
