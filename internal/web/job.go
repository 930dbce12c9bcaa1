package web

import (
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/internal/scene"
	"energygen/internal/store"
	"energygen/views"
)

func (s *server) jobRoutes(r router) {
	r.get("/jobs/:id", s.withJob(s.showJob))
	r.POST("/jobs/:id/cancel", s.withJob(changeJob(s.queue.Cancel)))
	r.POST("/jobs/:id/retry", s.withJob(changeJob(s.queue.Retry)))
	r.POST("/jobs/:id/delete", s.withJob(s.deleteJob))
	r.POST("/jobs/:id/again", s.withJob(s.solveAgain))
}

type jobHandler func(echo.Context, store.Job) error

// withJob looks up the job that the path names.
func (s *server) withJob(handle jobHandler) echo.HandlerFunc {
	return func(c echo.Context) error {
		id, err := strconv.ParseInt(c.Param("id"), 10, 64)
		if err != nil {
			return echo.ErrNotFound
		}
		job, err := s.store.Job(c.Request().Context(), id)
		if err != nil {
			return err
		}
		return handle(c, job)
	}
}

// withField holds a job's field in memory for the time of use.
func (s *server) withField(c echo.Context, job store.Job, use func(scene.Field) error) error {
	return s.holdTowers(c, job.Towers, func() error {
		field, err := s.field(c, job)
		if err != nil {
			return err
		}
		return use(field)
	})
}

func (s *server) field(c echo.Context, job store.Job) (field scene.Field, err error) {
	if field.Outcomes, err = s.store.Outcomes(c.Request().Context(), job); err == nil {
		field.Instance, err = s.store.Instance(c.Request().Context(), job)
	}
	return field, err
}

func (s *server) showJob(c echo.Context, job store.Job) error {
	text := func(n int64) string { return strconv.FormatInt(n, 10) }
	return s.renderJob(c, http.StatusOK, views.Job{Job: job, Again: views.Constants{R: text(job.R), G: text(job.G), P: text(job.P)}})
}

func (s *server) renderJob(c echo.Context, status int, page views.Job) (err error) {
	// With a stored copy, Back would show a job that has since been deleted.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	page.Beyond, page.From = page.BeyondContest(), listAround(c, page.Job)
	switch page.State {
	case store.Done:
		return s.withField(c, page.Job, func(field scene.Field) (err error) {
			if page.Result, err = s.newResult(c, page.Job, field); err != nil {
				return err
			}
			return render(c, status, views.JobPage(page))
		})
	case store.Queued:
		if page.Ahead, err = s.store.Ahead(c.Request().Context(), page.Job); err != nil {
			return err
		}
	case store.Running:
		page.Progress = s.queue.Progress(page.ID)
	case store.Failed, store.Cancelled:
	}
	return render(c, status, views.JobPage(page))
}

// A change is Cancel or Retry.
type change func(ctx context.Context, id int64) (store.Job, error)

func changeJob(apply change) jobHandler {
	return func(c echo.Context, job store.Job) error {
		// If the job has moved on since its page was drawn, the page tells more than an error would.
		_, err := apply(c.Request().Context(), job.ID)
		if err != nil && !is[store.StateError](err) {
			return err
		}
		return c.Redirect(http.StatusSeeOther, views.JobPath(job.ID))
	}
}

func (s *server) deleteJob(c echo.Context, job store.Job) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	if err := s.queue.Delete(c.Request().Context(), job.ID); err != nil {
		return err
	}
	if back, ok := listAt(inputs.Get("back")); ok {
		return s.returnTo(c, back, views.Report{Deed: views.Deleted, Jobs: 1})
	}
	return c.Redirect(http.StatusSeeOther, "/jobs")
}

// solveAgain makes a new job from this one's towers, with other constants.
func (s *server) solveAgain(c echo.Context, job store.Job) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	page := views.Job{Job: job, Again: views.Constants{R: inputs.Get("r"), G: inputs.Get("g"), P: inputs.Get("p")}}
	var receipt jobs.Receipt
	err = s.holdTowers(c, job.Towers, func() error {
		given, err := format.Constants(page.Again.R, page.Again.G, page.Again.P)
		curve, curveErr := parseCurve(inputs)
		if err := errors.Join(err, curveErr); err != nil {
			return jobs.InputError{Cause: err}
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
