package web

import (
	"context"
	"errors"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/internal/mistakes"
	"energygen/internal/store"
	"energygen/views"
)

const (
	// troublesListed is how many jobs of each kind of trouble a summary names.
	troublesListed = 5
	// pagePatience is how long a page waits for its survey and its average. It is
	// enough for hundreds of jobs; what takes longer joins the page when it is done.
	pagePatience = 100 * time.Millisecond
)

func (s *server) uploadRoutes(r router) {
	r.POST("/uploads/:id/cancel", s.withUpload(s.changeUpload(s.store.CancelUpload, views.Cancelled)))
	r.POST("/uploads/:id/retry", s.withUpload(s.changeUpload(s.queue.RetryUpload, views.Retried)))
	r.POST("/uploads/:id/delete", s.withUpload(s.changeUpload(s.store.DeleteUpload, views.Deleted)))
}

// An uploadChange acts on an upload's jobs, and returns on how many.
type uploadChange func(ctx context.Context, id int64) (int, error)

func (s *server) changeUpload(apply uploadChange, action views.Action) uploadHandler {
	return func(c echo.Context, upload store.Summary) error {
		inputs, err := smallForm(c)
		if err != nil {
			return err
		}
		changed, err := apply(c.Request().Context(), upload.ID)
		if err != nil {
			return err
		}
		back, ok := listAt(inputs.Get("back"))
		if !ok {
			back.Upload = upload.ID
		}
		return s.returnTo(c, back, views.Report{Action: action, Jobs: changed})
	}
}

// newUpload works out what an upload's page shows above its jobs.
func (s *server) newUpload(c echo.Context, id int64) (*views.Upload, error) {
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
	for _, t := range []views.Trouble{
		{Filter: store.Filter{Upload: id, Verdict: store.Mismatch}, Count: summary.Answers.Mismatch},
		{Filter: store.Filter{Upload: id, OutputVerdict: store.Mismatch}, Count: summary.Outputs.Mismatch},
		{Filter: store.Filter{Upload: id, State: store.Failed}, Count: summary.Failed},
	} {
		if t.Count == 0 {
			continue
		}
		page, err := s.store.History(ctx, t.Filter, store.OldestFirst, troublesListed)
		if err != nil {
			return nil, err
		}
		t.Jobs, t.Causes = page.Jobs, causes(t, upload.Survey)
		upload.Troubles = append(upload.Troubles, t)
	}
	return upload, nil
}

// causes returns the known mistakes that explain a trouble, if the survey is done.
func causes(t views.Trouble, survey *mistakes.Survey) []mistakes.Mistake {
	switch {
	case survey != nil && t.Filter.Verdict != "":
		return survey.Answers.Explaining(t.Count)
	case survey != nil && t.Filter.OutputVerdict != "":
		return survey.Outputs.Explaining(t.Count)
	default:
		return nil
	}
}
