package web

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/internal/mistakes"
	"energygen/internal/store"
	"energygen/views"
)

const (
	// troublesListed is how many jobs of each kind of trouble a summary names.
	troublesListed = 5
	// surveyPatience is how long a page waits for its survey. It is enough for
	// hundreds of tests; a longer survey joins the page when it is done.
	surveyPatience = 100 * time.Millisecond
)

func (s *server) uploadRoutes(r router) {
	r.POST("/uploads/:id/cancel", s.withUpload(s.changeUpload(s.queue.CancelUpload, views.Cancelled)))
	r.POST("/uploads/:id/retry", s.withUpload(s.changeUpload(s.queue.RetryUpload, views.Retried)))
	r.POST("/uploads/:id/delete", s.withUpload(s.changeUpload(s.queue.DeleteUpload, views.Deleted)))
}

type uploadHandler func(echo.Context, store.Summary) error

// withUpload looks up the upload that the path names.
func (s *server) withUpload(handle uploadHandler) echo.HandlerFunc {
	return func(c echo.Context) error {
		id, err := strconv.ParseInt(c.Param("id"), 10, 64)
		if err != nil {
			return echo.ErrNotFound
		}
		upload, err := s.store.Upload(c.Request().Context(), id)
		if err != nil {
			return err
		}
		return handle(c, upload)
	}
}

// An uploadChange acts on an upload's jobs, and returns on how many.
type uploadChange func(ctx context.Context, id int64) (int, error)

func (s *server) changeUpload(apply uploadChange, deed views.Deed) uploadHandler {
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
		return s.returnTo(c, back, views.Report{Deed: deed, Jobs: changed})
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
	for _, t := range []views.Trouble{
		{Filter: store.Filter{Upload: id, Verdict: store.Mismatch}, Count: summary.Answers.Mismatch},
		{Filter: store.Filter{Upload: id, OutputVerdict: store.Mismatch}, Count: summary.Outputs.Mismatch},
		{Filter: store.Filter{Upload: id, State: store.Failed}, Count: summary.Failed},
	} {
		if t.Count > 0 {
			page, err := s.store.History(ctx, t.Filter, store.OldestFirst, troublesListed)
			if err != nil {
				return nil, err
			}
			t.Jobs = page.Jobs
			upload.Troubles = append(upload.Troubles, t)
		}
	}

	ctx, cancel := context.WithTimeout(ctx, surveyPatience)
	defer cancel()
	switch survey, err := s.queue.Survey(ctx, summary); {
	case err == nil:
		addSurvey(upload, survey)
	case !errors.Is(err, context.DeadlineExceeded):
		return nil, err
	}
	return upload, nil
}

func addSurvey(upload *views.Upload, survey *mistakes.Survey) {
	upload.Survey = &views.Survey{Tests: survey.Tests}
	for i, m := range mistakes.All {
		upload.Survey.Catches = append(upload.Survey.Catches, views.Catch{Mistake: newMistake(m), By: survey.CaughtBy[i], Test: mistakePath(m)})
	}
	for _, limit := range survey.Unreached() {
		upload.Survey.Unreached = append(upload.Survey.Unreached, limit.Title)
	}
	for i := range upload.Troubles {
		t := &upload.Troubles[i]
		var causes []mistakes.Mistake
		switch {
		case t.Filter.Verdict != "":
			causes = survey.Answers.Explaining(t.Count)
		case t.Filter.OutputVerdict != "":
			causes = survey.Outputs.Explaining(t.Count)
		}
		for _, m := range causes {
			t.Causes = append(t.Causes, newMistake(m))
		}
	}
}

func newMistake(m mistakes.Mistake) views.Mistake {
	return views.Mistake{Title: m.Title, Lesson: m.Lesson}
}
