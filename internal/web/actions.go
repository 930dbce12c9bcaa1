package web

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/model"
	"energygen/views/link"
)

func (s *Server) actionRoutes(r router) {
	r.POST("/uploads/:id/cancel", s.withUpload(s.changeUpload(s.store.CancelJobs, link.Cancelled)))
	r.POST("/uploads/:id/retry", s.withUpload(s.changeUpload(s.queue.RetryJobs, link.Retried)))
	r.POST("/api/uploads/:id/cancel", s.withUpload(s.apiChangeUpload(s.store.CancelJobs)))
	r.POST("/api/uploads/:id/retry", s.withUpload(s.apiChangeUpload(s.queue.RetryJobs)))
	r.DELETE("/api/uploads/:id", s.withUpload(s.apiDeleteUpload))
}

// An uploadChange acts on those of an upload's jobs that fit a filter, and returns on how many.
type uploadChange func(ctx context.Context, f model.Filter) (int, error)

func (s *Server) changeUpload(apply uploadChange, action link.Action) uploadHandler {
	return func(c echo.Context, upload model.Summary) error {
		inputs, err := smallForm(c)
		if err != nil {
			return err
		}
		f, err := filterWithin(c, upload)
		if err != nil {
			return err
		}
		changed, err := apply(c.Request().Context(), f)
		if err != nil {
			return err
		}
		return s.returnTo(c, inputs, f, link.Report{Action: action, Jobs: changed})
	}
}

func (s *Server) apiChangeUpload(apply uploadChange) uploadHandler {
	return func(c echo.Context, upload model.Summary) error {
		changed, err := apply(c.Request().Context(), model.Filter{Upload: upload.ID})
		if err != nil {
			return err
		}
		if upload, err = s.store.Upload(c.Request().Context(), upload.ID); err != nil {
			return err
		}
		return c.JSON(http.StatusOK, struct {
			uploadRecord
			Changed int `json:"changed"`
		}{newUploadRecord(upload), changed})
	}
}

func (s *Server) apiDeleteUpload(c echo.Context, upload model.Summary) error {
	if err := s.store.DeleteUpload(c.Request().Context(), upload.ID); err != nil {
		return err
	}
	s.queue.Sweep(context.WithoutCancel(c.Request().Context()))
	return c.NoContent(http.StatusNoContent)
}
