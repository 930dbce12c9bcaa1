package web

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/views"
	"energygen/views/link"
)

func (s *Server) formRoutes(r router) {
	r.POST("/jobs", s.postForm)
}

func (s *Server) postForm(c echo.Context) error {
	p, err := s.receive(c, (*posting).readEncoded)
	defer p.release()
	var receipt jobs.Receipt
	if err == nil {
		receipt, err = s.submit(c, p)
	}
	if err == nil {
		return redirectTo(c, receipt)
	}
	form := s.newForm()
	form.Inputs, form.HadFiles, form.SentProgram = p.inputs, len(p.files) > 0, sentProgram(err)
	status := s.formError(err, &form.Error)
	return render(c, status, views.FormPage(form))
}

// sentProgram reports whether a submission failed because it was source code.
// Whoever sends that wants it judged, so they are shown the way.
func sentProgram(err error) bool {
	fault, ok := errors.AsType[*format.Error](err)
	return ok && fault.Kind == format.Program
}

// formError sets the message of a form that comes back filled in, and returns its status.
func (s *Server) formError(err error, message *string) (status int) {
	if status, *message = explain(err); status >= http.StatusInternalServerError {
		s.log.Error("a submission failed", "error", err)
	}
	return status
}

// redirectTo leads to the job, or to the upload if there is more to tell.
func redirectTo(c echo.Context, receipt jobs.Receipt) error {
	if receipt.First == receipt.Last && len(receipt.Skipped) == 0 {
		return c.Redirect(http.StatusSeeOther, link.Job(receipt.First))
	}
	return c.Redirect(http.StatusSeeOther, link.Upload(receipt.Upload))
}
