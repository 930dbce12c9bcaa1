package web

import (
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"energygen/internal/store"
	"energygen/views"
)

const historyRows = 50

func (s *server) historyRoutes(r router) {
	r.get("/jobs", s.showHistory)
}

// showHistory shows one upload's jobs in their natural order, or the jobs that
// fit a filter, or with no filter one row for each upload.
func (s *server) showHistory(c echo.Context) (err error) {
	ctx := c.Request().Context()
	h := views.History{Report: views.ParseReport(c.QueryParams())}
	if h.Filter, err = views.ParseFilter(c.QueryParams()); err != nil {
		return err
	}
	switch f := h.Filter; {
	case f.Upload != 0:
		if h.Upload, err = s.newUpload(c, f.Upload); err == nil {
			h.Page, err = s.store.History(ctx, f, store.OldestFirst, historyRows)
		}
	case f == store.Filter{Before: f.Before}:
		h.Overview, err = s.store.Overview(ctx, f.Before, historyRows)
	default:
		h.Page, err = s.store.History(ctx, f, store.NewestFirst, historyRows)
	}
	if err != nil {
		return err
	}
	// With a stored copy, Back would show jobs that have since been deleted.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, views.HistoryPage(h))
}

// listAt returns the filter of an address, if that is a page of the history.
// Only a filter is taken from it, so it cannot lead anywhere else.
func listAt(address string) (store.Filter, bool) {
	if u, err := url.Parse(address); err == nil && u.Path == "/jobs" {
		if filter, err := views.ParseFilter(u.Query()); err == nil {
			return filter, true
		}
	}
	return store.Filter{}, false
}

// listAround returns the page of the history that the reader of a job came from,
// or else the job's upload.
func listAround(c echo.Context, job store.Job) store.Filter {
	if from, ok := listAt(c.Request().Referer()); ok {
		return from
	}
	return store.Filter{Upload: job.Upload}
}

// returnTo leads back to a page of the history, which then reports what was
// done. If that page was of an upload that is gone, it leads to the main one.
func (s *server) returnTo(c echo.Context, back store.Filter, report views.Report) error {
	if back.Upload != 0 {
		if _, err := s.store.Upload(c.Request().Context(), back.Upload); is[store.NotFoundError](err) {
			back = store.Filter{}
		}
	}
	return c.Redirect(http.StatusSeeOther, views.ReportURL(back, report))
}
