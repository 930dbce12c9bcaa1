package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"energygen/internal/model"
	"energygen/views"
	"energygen/views/link"
)

const historyRows = 50

func (s *Server) historyRoutes(r router) {
	r.get("/jobs", s.showHistory)
	r.POST("/uploads/delete", s.deleteTicked)
}

// showHistory shows one upload's jobs in their natural order, or the jobs that
// fit a filter, or with no filter one row for each upload.
func (s *Server) showHistory(c echo.Context) (err error) {
	ctx := c.Request().Context()
	h := views.History{Report: parseReport(c.QueryParams())}
	if h.Filter, err = parseFilter(c.QueryParams()); err != nil {
		return err
	}
	switch f := h.Filter; {
	case f.Upload != 0:
		if h.Upload, err = s.newUpload(c, f.Upload); err == nil {
			h.Page, err = s.store.History(ctx, f, model.OldestFirst, historyRows)
		}
	case f == model.Filter{Before: f.Before}:
		h.Overview, err = s.store.Overview(ctx, f.Before, historyRows)
	default:
		h.Page, err = s.store.History(ctx, f, model.NewestFirst, historyRows)
	}
	if err != nil {
		return err
	}
	// With a stored copy, Back would show jobs that have since been deleted.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, views.HistoryPage(h))
}

// deleteTicked deletes the uploads that are ticked in the history, all or none.
func (s *Server) deleteTicked(c echo.Context) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	var uploads []int64
	for _, text := range inputs["upload"] {
		id, err := strconv.ParseInt(text, 10, 64)
		if err != nil || id < 1 {
			return badRequest(fmt.Sprintf("upload %q is not a positive whole number, so nothing was deleted", text))
		}
		uploads = append(uploads, id)
	}
	if len(uploads) == 0 {
		return badRequest("nothing is ticked; go back to the history, and tick what you want to delete")
	}
	deletion, err := s.store.TrashUploads(c.Request().Context(), uploads...)
	if err != nil {
		return err
	}
	// The reader goes back to the same page, unless no upload is left on or after it.
	back, _ := listAt(inputs.Get("back"))
	if left, _ := s.store.History(c.Request().Context(), back, model.NewestFirst, 1); len(left.Jobs) == 0 {
		back = model.Filter{}
	}
	return s.returnTo(c, back, link.Report{Action: link.Deleted, Jobs: deletion.Jobs})
}

// listAt returns the filter of an address, if that is a page of the history.
// Only a filter is taken from it, so it cannot lead anywhere else.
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

// returnTo leads back to a page of the history, which then reports what was
// done. If that page was of an upload that is gone, it leads to the main one.
func (s *Server) returnTo(c echo.Context, back model.Filter, report link.Report) error {
	if back.Upload != 0 {
		if _, err := s.store.Upload(c.Request().Context(), back.Upload); is[model.NotFoundError](err) {
			back = model.Filter{}
		}
	}
	return c.Redirect(http.StatusSeeOther, link.Reporting(back, report))
}
