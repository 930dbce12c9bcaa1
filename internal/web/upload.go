package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/internal/format/testset"
	"energygen/internal/jobs"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/views"
	"energygen/views/link"
)

// pagePatience is how long a page waits for its survey and its average. It is
// enough for hundreds of jobs; what takes longer joins the page when it is done.
const pagePatience = 100 * time.Millisecond

func (s *Server) uploadRoutes(r router) {
	r.get("/api/uploads/:id", s.withUpload(s.apiUpload))
	r.POST("/api/uploads/:id/again", s.withUpload(s.apiSolveAllAgain))
	r.POST("/uploads/:id/again", s.withUpload(s.solveAllAgain))
	// The page of a form that came back keeps itself up to date from its own address.
	r.get("/uploads/:id/again", s.withUpload(func(c echo.Context, upload model.Summary) error {
		return c.Redirect(http.StatusSeeOther, link.Upload(upload.ID))
	}))
}

// newUpload works out what an upload's page shows above its jobs.
func (s *Server) newUpload(c echo.Context, id int64) (*views.Upload, error) {
	ctx := c.Request().Context()
	summary, err := s.store.Upload(ctx, id)
	if err != nil {
		return nil, err
	}
	upload, ok := views.NewUpload(summary, c.QueryParam("view"))
	if !ok {
		return nil, badRequest(fmt.Sprintf("view is %q, but must be %s, %s or %s", c.QueryParam("view"), views.JobsView, views.TestsView, views.AverageView))
	}
	if from, ok := listAt(c.Request().Referer()); ok && from.Upload == 0 {
		upload.From = from
	}
	patience, cancel := context.WithTimeout(ctx, pagePatience)
	defer cancel()
	if upload.Shown == views.AverageView {
		if upload.Average, err = s.newAverage(patience, summary); err != nil {
			return nil, err
		}
	}
	if upload.NeedsSurvey() {
		upload.Survey, err = s.derived.Survey(patience, summary)
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	for i, t := range upload.Troubles {
		page, err := s.store.History(ctx, t.Filter, model.OldestFirst, model.FewJobs)
		if err != nil {
			return nil, err
		}
		upload.Troubles[i].Jobs = page.Jobs
	}
	return upload, nil
}

// solveAllAgain makes a new upload from this one. If it cannot, the form comes back filled in.
func (s *Server) solveAllAgain(c echo.Context, upload model.Summary) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	receipt, refusal := s.submitAgain(c.Request().Context(), upload, inputs)
	if refusal == nil {
		return c.Redirect(http.StatusSeeOther, link.List{Filter: model.Filter{Upload: receipt.Upload}, View: inputs.Get("view")}.Link())
	}
	h, err := s.newHistory(c, model.Filter{Upload: upload.ID})
	if err != nil {
		return err
	}
	h.Upload.Again = inputs
	status := s.formError(refusal, &h.Upload.AgainError)
	return render(c, status, views.HistoryPage(h))
}

func (s *Server) apiSolveAllAgain(c echo.Context, upload model.Summary) error {
	return s.apiSubmit(func(c echo.Context) (jobs.Receipt, error) {
		inputs, err := smallForm(c)
		if err != nil {
			return jobs.Receipt{}, err
		}
		return s.submitAgain(c.Request().Context(), upload, inputs)
	})(c)
}

func (s *Server) submitAgain(ctx context.Context, upload model.Summary, inputs url.Values) (receipt jobs.Receipt, err error) {
	given, curve, err := parseAgain(inputs)
	if err != nil {
		return receipt, err
	}
	// It holds the towers that reading the upload's files did.
	err = s.budgets.reading.Hold(ctx, testset.MaxUnpacked, func() error {
		receipt, err = s.queue.SubmitUploadAgain(ctx, upload, given, curve)
		return err
	})
	return receipt, err
}

// surveyForJob returns the survey that a job's page needs to name a cause, or nil
// if the upload is large and its survey is not done.
func (s *Server) surveyForJob(ctx context.Context, upload model.Summary) (*mistakes.Survey, error) {
	const quickly = 200 // tests are surveyed in about pagePatience
	if upload.Jobs > quickly {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, pagePatience)
		defer cancel()
	}
	survey, err := s.derived.Survey(ctx, upload)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, nil
	}
	return survey, err
}
