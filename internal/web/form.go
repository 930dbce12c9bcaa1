package web

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/generate"
	"energygen/internal/jobs"
	"energygen/internal/solver"
	"energygen/views"
)

func (s *server) formRoutes(r router) {
	r.get("/", showForm)
	r.POST("/jobs", s.postForm)
	r.POST("/jobs/random", s.postRandom)
}

// newForm returns the form as it is first shown.
func newForm() views.Form {
	return views.Form{Samples: len(samples), Limit: requestLimit, Towers: "100000", Density: "8", Seed: "1"}
}

func showForm(c echo.Context) error {
	form := newForm()
	if n, _ := strconv.Atoi(c.QueryParam("sample")); 1 <= n && n <= len(samples) {
		form.Text = samples[n-1]
	}
	return render(c, http.StatusOK, views.FormPage(form))
}

func (s *server) postForm(c echo.Context) error {
	return s.submit(c, (*posting).readEncoded, func(p *posting, receipt jobs.Receipt, err error) error {
		if err == nil {
			return redirectTo(c, receipt)
		}
		form := newForm()
		form.Text, form.Name, form.HadFiles = p.fields.Get("text"), p.fields.Get("name"), len(p.files) > 0
		form.R, form.G, form.P = p.fields.Get("r"), p.fields.Get("g"), p.fields.Get("p")
		status := s.formError(err, &form.Error)
		return render(c, status, views.FormPage(form))
	})
}

// formError sets the message of a form that comes back filled in, and returns its status.
func (s *server) formError(err error, message *string) (status int) {
	if status, *message = explain(err); status >= http.StatusInternalServerError {
		s.log.Error("a submission failed", "error", err)
	}
	return status
}

// redirectTo leads to the job, or to the upload if there is more to tell.
func redirectTo(c echo.Context, receipt jobs.Receipt) error {
	if receipt.First == receipt.Last && len(receipt.Skipped) == 0 {
		return c.Redirect(http.StatusSeeOther, views.JobPath(receipt.First))
	}
	return c.Redirect(http.StatusSeeOther, views.UploadPath(receipt.Upload))
}

// maxDensity is the most partners that a random field's towers may average.
const maxDensity = 10_000

func (s *server) postRandom(c echo.Context) error {
	fields, err := smallForm(c)
	if err != nil {
		return err
	}
	form := newForm()
	form.Towers, form.Density, form.Seed = fields.Get("towers"), fields.Get("density"), fields.Get("seed")
	receipt, err := s.submitRandom(c, form)
	if err != nil {
		status := s.formError(err, &form.RandomError)
		return render(c, status, views.FormPage(form))
	}
	return redirectTo(c, receipt)
}

func (s *server) submitRandom(c echo.Context, form views.Form) (receipt jobs.Receipt, err error) {
	towers, towersErr := boundedInteger("towers", form.Towers, 1, solver.MaxTowers)
	density, densityErr := boundedInteger("density", form.Density, 1, maxDensity)
	seed, seedErr := boundedInteger("seed", form.Seed, 0, math.MaxUint32)
	if err := errors.Join(towersErr, densityErr, seedErr); err != nil {
		return receipt, jobs.InputError{Cause: err}
	}
	name := fmt.Sprintf("Random field of %s, density %d, seed %d", english.Count(towers, "tower"), density, seed)
	err = s.holdTowers(c, int(towers), func() (err error) {
		receipt, err = s.queue.SubmitInstance(c.Request().Context(), name, generate.Field(int(towers), int(density), uint64(seed)))
		return err
	})
	return receipt, err
}

func boundedInteger(name, text string, least, most int64) (int64, error) {
	value, err := format.Integer(name, text)
	if err == nil && (value < least || value > most) {
		err = fmt.Errorf("%s must be from %s to %s", name, english.Number(least), english.Number(most))
	}
	return value, err
}
