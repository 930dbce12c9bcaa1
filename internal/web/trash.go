package web

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"energygen/internal/model"
	"energygen/views"
	"energygen/views/link"
)

// Every delete from a page goes to the trash. Only the API's is final.
func (s *Server) trashRoutes(r router) {
	r.POST("/jobs/:id/delete", s.withJob(s.deleteJob))
	r.POST("/uploads/:id/delete", s.withUpload(s.deleteShown))
	r.POST("/uploads/delete", s.deleteTicked)

	r.get("/trash", s.showTrash)
	r.POST("/jobs/:id/restore", s.restoreJob)
	r.POST("/uploads/:id/restore", s.restoreUpload)
	r.POST("/trash/restore", s.undo)
	r.POST("/trash/empty", s.emptyTrash)
}

// trash makes a delete, and leads to a page that reports it and can undo it.
func (s *Server) trash(c echo.Context, usual model.Filter, apply func(context.Context, url.Values) (model.Deletion, error)) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	d, err := apply(c.Request().Context(), inputs)
	if err != nil {
		return err
	}
	return s.returnTo(c, inputs, usual, link.Report{Action: link.Deleted, Jobs: d.Jobs, Uploads: d.Uploads, Stamp: d.Stamp})
}

func (s *Server) deleteJob(c echo.Context, job model.Job) error {
	return s.trash(c, model.Filter{}, func(ctx context.Context, _ url.Values) (model.Deletion, error) {
		return s.store.TrashJobs(ctx, model.Filter{Upload: job.Upload, After: job.ID - 1, Before: job.ID + 1})
	})
}

// deleteShown deletes the jobs that an upload's page shows: those that fit its filter.
func (s *Server) deleteShown(c echo.Context, upload model.Summary) error {
	f, err := filterWithin(c, upload)
	if err != nil {
		return err
	}
	return s.trash(c, model.Filter{Upload: upload.ID}, func(ctx context.Context, _ url.Values) (model.Deletion, error) {
		return s.store.TrashJobs(ctx, f)
	})
}

// deleteTicked deletes the uploads that are ticked in the history, all or none.
func (s *Server) deleteTicked(c echo.Context) error {
	return s.trash(c, model.Filter{}, func(ctx context.Context, inputs url.Values) (none model.Deletion, err error) {
		var uploads []int64
		for _, text := range inputs["upload"] {
			id, err := strconv.ParseInt(text, 10, 64)
			if err != nil || id < 1 {
				return none, badRequest(fmt.Sprintf("upload %q is not a positive whole number, so nothing was deleted", text))
			}
			uploads = append(uploads, id)
		}
		if len(uploads) == 0 {
			return none, badRequest("nothing is ticked; go back to the history, and tick what you want to delete")
		}
		return s.store.TrashUploads(ctx, uploads...)
	})
}

func (s *Server) showTrash(c echo.Context) error {
	q := query{Values: c.QueryParams()}
	page := int(min(max(q.positive("page"), 1), math.MaxInt32))
	if q.err != nil {
		return q.err
	}
	trash, err := s.store.Trash(c.Request().Context(), (page-1)*historyRows, historyRows)
	if err != nil {
		return err
	}
	if len(trash.Entries) == 0 && page > 1 {
		return c.Redirect(http.StatusSeeOther, "/trash")
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, views.TrashPage(trash, page))
}

// stampForm reads a form that may name one delete by its stamp.
func stampForm(c echo.Context) (url.Values, model.Stamp, error) {
	inputs, err := smallForm(c)
	q := query{Values: inputs, err: err}
	stamp := model.Stamp(q.positive("stamp"))
	return inputs, stamp, q.err
}

// restoreJob leads to the job, even if somebody else has restored it first.
func (s *Server) restoreJob(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}
	if _, err := s.queue.Restore(c.Request().Context(), model.TrashFilter{Job: id}); err != nil {
		return err
	}
	if _, err := s.store.Job(c.Request().Context(), id); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, link.Job(id))
}

// restoreUpload brings back all that the trash has of an upload, or what one delete took of it.
func (s *Server) restoreUpload(c echo.Context) error {
	id, err := pathID(c)
	inputs, stamp, formErr := stampForm(c)
	if err := cmp.Or(err, formErr); err != nil {
		return err
	}
	jobs, err := s.queue.Restore(c.Request().Context(), model.TrashFilter{Upload: id, Stamp: stamp})
	if err != nil {
		return err
	}
	if _, err := s.store.Upload(c.Request().Context(), id); err != nil {
		return err
	}
	return s.returnTo(c, inputs, model.Filter{Upload: id}, link.Report{Action: link.Restored, Jobs: jobs})
}

// undo brings back all that one delete took.
func (s *Server) undo(c echo.Context) error {
	inputs, stamp, err := stampForm(c)
	if err != nil {
		return err
	}
	if stamp == 0 {
		return badRequest("the form names no delete to undo; restore what you want from the trash")
	}
	jobs, err := s.queue.Restore(c.Request().Context(), model.TrashFilter{Stamp: stamp})
	if err != nil {
		return err
	}
	return s.returnTo(c, inputs, model.Filter{}, link.Report{Action: link.Restored, Jobs: jobs})
}

// emptyTrash leaves alone what was deleted after the form's stamp, since the reader has not seen that.
func (s *Server) emptyTrash(c echo.Context) error {
	_, latest, err := stampForm(c)
	if err != nil {
		return err
	}
	if err := s.store.EmptyTrash(c.Request().Context(), cmp.Or(latest, math.MaxInt64)); err != nil {
		return err
	}
	s.queue.Sweep(context.WithoutCancel(c.Request().Context()))
	return c.Redirect(http.StatusSeeOther, "/trash")
}
