package web

import (
	"context"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"energygen/internal/model"
	"energygen/views"
	"energygen/views/link"
)

const (
	historyRows = 50
	// foundUploads is how many uploads a search lists above its jobs.
	foundUploads = 10
	// mostCounted is the longest list from several uploads whose jobs are counted
	// for its buttons. Without a bound, a page would cost as much as the whole history.
	mostCounted = 200
)

func (s *Server) historyRoutes(r router) {
	r.get("/jobs", s.showHistory)
	s.trashRoutes(r)
}

func (s *Server) showHistory(c echo.Context) error {
	filter, err := parseFilter(c.QueryParams())
	if err != nil {
		return err
	}
	filter.Titles = filter.Name != ""
	h, err := s.newHistory(c, filter)
	if err != nil {
		return err
	}
	h.Report = parseReport(c.QueryParams())
	// With a stored copy, Back would show jobs that have since been deleted.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, views.HistoryPage(h))
}

// newHistory lists one upload's jobs in their natural order, or the jobs that
// fit a filter, or with no filter one row for each upload.
func (s *Server) newHistory(c echo.Context, f model.Filter) (h views.History, err error) {
	ctx := c.Request().Context()
	h.Filter = f
	switch {
	case f.Upload != 0:
		if h.Upload, err = s.newUpload(c, f.Upload); err == nil {
			h.Page, err = s.store.History(ctx, f, model.OldestFirst, historyRows)
		}
	case f == model.Filter{Before: f.Before}:
		h.Overview, err = s.store.Overview(ctx, f.Before, historyRows)
	default:
		h.Page, err = s.store.History(ctx, f, model.NewestFirst, historyRows)
		if f.Name != "" && f == f.AllPages() && err == nil {
			h.Found, err = s.store.FindUploads(ctx, f.Name, foundUploads)
		}
	}
	if err == nil {
		h.Selection, err = s.selection(ctx, h)
	}
	return h, err
}

// selection counts the jobs on all the pages of a list. It asks the store only
// for what the page does not know already.
func (s *Server) selection(ctx context.Context, h views.History) (selection model.Selection, err error) {
	switch all := h.Filter.AllPages(); {
	case h.Upload != nil && all == model.Filter{Upload: all.Upload}:
		selection.AddAll(h.Upload.Tally)
	case h.Filter == all && h.Next == nil:
		for _, job := range h.Jobs {
			if upload, standsForUpload := h.Uploads[job.Upload]; standsForUpload {
				selection.AddAll(upload.Tally)
			} else {
				selection.Add(job, 1)
			}
		}
	case h.Upload != nil:
		return s.store.Select(ctx, all, model.MaxWaiting)
	default:
		return s.store.Select(ctx, all, mostCounted)
	}
	return selection, nil
}

// listAt returns the page of the history that an address names, if it names one.
// Only its parameters are taken, so it cannot lead anywhere else.
func listAt(address string) (model.Filter, bool) {
	if u, err := url.Parse(address); err == nil && u.Path == "/jobs" {
		if filter, err := parseFilter(u.Query()); err == nil {
			return filter, true
		}
	}
	return model.Filter{}, false
}

// listAround returns the page of the history that the reader of a job came from,
// or else the job's upload.
func listAround(c echo.Context, job model.Job) model.Filter {
	if from, ok := listAt(c.Request().Referer()); ok {
		return from
	}
	return model.Filter{Upload: job.Upload}
}

// returnTo leads back to the page of the history that a form names, or else to the
// usual one. That page then reports what was done. If it has no job left, the reader
// goes to the first page of its list, or to the main one if its upload is gone.
func (s *Server) returnTo(c echo.Context, inputs url.Values, usual model.Filter, report link.Report) error {
	ctx, back := c.Request().Context(), link.List{Filter: usual, View: inputs.Get("view")}
	if named, ok := listAt(inputs.Get("back")); ok {
		back.Filter = named
	}
	if back.Filter != back.AllPages() {
		if left, _ := s.store.History(ctx, back.Filter, model.NewestFirst, 1); len(left.Jobs) == 0 {
			back.Filter = back.AllPages()
		}
	}
	if back.Upload != 0 {
		if _, err := s.store.Upload(ctx, back.Upload); is[model.NotFoundError](err) {
			back = link.List{}
		}
	}
	return c.Redirect(http.StatusSeeOther, back.Reporting(report))
}

// filterWithin reads the filter in a request's query, for the jobs of one upload.
func filterWithin(c echo.Context, upload model.Summary) (model.Filter, error) {
	f, err := parseFilter(c.QueryParams())
	f.Upload = upload.ID
	return f, err
}
