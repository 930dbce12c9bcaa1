package web

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/internal/solver/generate"
	"energygen/views"
	"energygen/views/link"
)

func (s *Server) formRoutes(r router) {
	r.get("/", showForm)
	r.POST("/jobs", s.postForm)
	r.POST("/jobs/random", s.postRandom)
}

// newForm returns the form as it is first shown.
func newForm(c echo.Context) views.Form {
	return views.Form{Samples: len(samples), Limit: requestLimit, Random: randomForm(c)}
}

func showForm(c echo.Context) error {
	form := newForm(c)
	if n, _ := strconv.Atoi(c.QueryParam("sample")); 1 <= n && n <= len(samples) {
		form.Inputs, form.Ready = url.Values{"text": {samples[n-1]}}, true
	}
	return render(c, http.StatusOK, views.FormPage(form))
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
	form := newForm(c)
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

// samples are the examples of the contest's statement, in its format.
var samples = func() (texts []string) {
	for _, in := range generate.Samples() {
		var text strings.Builder
		_ = format.WriteInstance(&text, in) // a Builder takes all that it is given
		texts = append(texts, text.String())
	}
	return texts
}()

// sampleName returns the name of the sample that text is, or "".
func sampleName(text string) string {
	for i, sample := range samples {
		if len(text) < 2*len(sample) && strings.ReplaceAll(text, "\r", "") == sample {
			return fmt.Sprintf("Sample %d", i+1)
		}
	}
	return ""
}
