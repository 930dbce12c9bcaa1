package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"energygen/internal/jobs"
	"energygen/internal/model"
	"energygen/views"
	"energygen/views/link"
)

func (s *Server) jobRoutes(r router) {
	r.get("/jobs/:id", s.withJob(s.showJob))
	r.POST("/jobs/:id/cancel", s.withJob(changeJob(s.store.Cancel)))
	r.POST("/jobs/:id/retry", s.withJob(changeJob(s.queue.Retry)))
	r.POST("/jobs/:id/again", s.withJob(s.solveAgain))
}

func (s *Server) showJob(c echo.Context, job model.Job) error {
	again := url.Values{"r": {fmt.Sprint(job.R)}, "g": {fmt.Sprint(job.G)}, "p": {fmt.Sprint(job.P)}}
	return s.renderJob(c, http.StatusOK, views.Job{Job: job, Again: again})
}

func (s *Server) renderJob(c echo.Context, status int, page views.Job) (err error) {
	// With a stored copy, Back would show a job that has since been deleted.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	page.From = listAround(c, page.Job)
	upload, err := s.store.Upload(c.Request().Context(), page.Upload)
	if err != nil {
		return err
	}
	page.Summary = upload
	if upload.Jobs > 1 || len(upload.Skipped) > 0 {
		page.Among = &upload
	}
	switch page.State {
	case model.Done:
		var place link.Place
		if place, err = placeIn(c, page.Job); err == nil {
			page.Result, err = drawOnce(c.Request().Context(), s, s.results, page.Job, place, 0, newResult)
		}
		if wrong := page.Verdict() == model.Mismatch || page.WrongOutputs() > 0; wrong && err == nil {
			page.Survey, err = s.surveyForJob(c.Request().Context(), upload)
		}
	case model.Queued:
		page.Ahead = s.store.Ahead(page.Job)
	case model.Running:
		page.Progress = s.queue.Progress(page.ID)
	case model.Failed, model.Cancelled:
	}
	if err != nil {
		return err
	}
	return render(c, status, views.JobPage(page))
}

// A change is Cancel or Retry.
type change func(ctx context.Context, id int64) (model.Job, error)

func changeJob(apply change) jobHandler {
	return func(c echo.Context, job model.Job) error {
		// If the job has moved on since its page was drawn, the page tells more than an error would.
		_, err := apply(c.Request().Context(), job.ID)
		if err != nil && !is[model.StateError](err) {
			return err
		}
		return c.Redirect(http.StatusSeeOther, link.Job(job.ID))
	}
}

// solveAgain makes a new job from this one's towers, with other constants.
func (s *Server) solveAgain(c echo.Context, job model.Job) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	page := views.Job{Job: job, Again: inputs}
	var receipt jobs.Receipt
	err = s.holdTowers(c.Request().Context(), job.Towers, func() error {
		given, curve, err := parseAgain(inputs)
		if err != nil {
			return err
		}
		receipt, err = s.queue.SubmitAgain(c.Request().Context(), job, given, curve)
		return err
	})
	if err != nil {
		status := s.formError(err, &page.AgainError)
		return s.renderJob(c, status, page)
	}
	return redirectTo(c, receipt)
}
