package web

import (
	"context"
	"errors"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/views"
)

const (
	// troublesListed is how many jobs of each kind of trouble a summary names.
	troublesListed = 5
	// pagePatience is how long a page waits for its survey and its average. It is
	// enough for hundreds of jobs; what takes longer joins the page when it is done.
	pagePatience = 100 * time.Millisecond
)

func (s *Server) uploadRoutes(r router) {
	r.get("/api/uploads/:id", s.withUpload(s.apiUpload))
}

// newUpload works out what an upload's page shows above its jobs.
func (s *Server) newUpload(c echo.Context, id int64) (*views.Upload, error) {
	ctx := c.Request().Context()
	summary, err := s.store.Upload(ctx, id)
	if err != nil {
		return nil, err
	}
	upload := &views.Upload{Summary: summary}
	if from, ok := listAt(c.Request().Referer()); ok && from.Upload == 0 {
		upload.From = from
	}
	patience, cancel := context.WithTimeout(ctx, pagePatience)
	defer cancel()
	if summary.AreSamples() {
		if upload.Average, err = s.newAverage(patience, summary); err != nil {
			return nil, err
		}
	}
	if summary.HoldsTests() {
		upload.Survey, err = s.derived.Survey(patience, summary)
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	troubles := []views.Trouble{
		{Filter: model.Filter{Upload: id, OutputVerdict: model.Mismatch}, Count: summary.Outputs.Mismatch},
		{Filter: model.Filter{Upload: id, Verdict: model.Mismatch}, Count: summary.Answers.Mismatch},
		{Filter: model.Filter{Upload: id, State: model.Failed}, Count: summary.Failed},
	}
	if summary.IsTestSet() {
		troubles = append(troubles, views.Trouble{Filter: model.Filter{Upload: id, Valid: "false"}, Count: summary.Invalid})
	}
	if len(summary.Programs) != 1 { // several have a table instead
		troubles = troubles[1:]
	}
	for _, t := range troubles {
		if t.Count == 0 {
			continue
		}
		page, err := s.store.History(ctx, t.Filter, model.OldestFirst, troublesListed)
		if err != nil {
			return nil, err
		}
		t.Jobs = page.Jobs
		upload.Troubles = append(upload.Troubles, t)
	}
	return upload, nil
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
