package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/internal/solver"
)

const zipType = "application/zip"

// sendTests sends a zip of the tests that add writes.
func sendTests(c echo.Context, file download, add func(context.Context, *testset.Writer) error) error {
	return file.send(c, func(ctx context.Context) error {
		tests := testset.NewWriter(c.Response())
		if err := add(ctx, tests); err != nil {
			return err
		}
		return tests.Close()
	})
}

// mistakeZip sends the small tests that catch a mistake.
func mistakeZip(c echo.Context) error {
	for _, m := range mistakes.All {
		if m.Name == c.Param("name") {
			return sendTests(c, plainFile(zipType, m.Name+".zip"), func(_ context.Context, tests *testset.Writer) error {
				return addNamed(tests, m.NamedTests())
			})
		}
	}
	return echo.ErrNotFound
}

// moreTestsZip sends a few small tests that close every hole in an upload's tests.
func (s *Server) moreTestsZip(c echo.Context, upload model.Summary) error {
	return sendTests(c, uploadFile(zipType, upload, "more-tests.zip"), func(ctx context.Context, tests *testset.Writer) error {
		survey, err := s.derived.Survey(ctx, upload)
		if err := cmp.Or(err, s.checkUnchanged(ctx, upload)); err != nil {
			return err
		}
		if more := survey.MoreTests(); len(more) > 0 {
			return addNamed(tests, more)
		}
		return tests.AddText("README.txt", "There is no test to add: the upload catches every known mistake and reaches every limit.\n")
	})
}

func addNamed(tests *testset.Writer, named []mistakes.NamedTest) error {
	for _, test := range named {
		if err := tests.Add(test.Name, test.Instance, test.Answer); err != nil {
			return err
		}
	}
	return nil
}

// answersZip sends those of an upload's tests that fit a filter, with their proved answers.
// It holds one test in memory at a time, and names those that have no answer in a note.
func (s *Server) answersZip(c echo.Context, upload model.Summary) error {
	f, err := filterWithin(c, upload)
	if err != nil {
		return err
	}
	shown, err := s.store.Select(c.Request().Context(), f, model.MaxWaiting)
	if err != nil {
		return err
	}
	if shown.Unfinished > 0 {
		return echo.NewHTTPError(http.StatusConflict, fmt.Sprintf(
			"upload %d has %s still to end; wait, or cancel them", upload.ID, english.Count(shown.Unfinished, "job")))
	}
	return sendTests(c, uploadFile(zipType, upload, "answers.zip"), func(ctx context.Context, tests *testset.Writer) error {
		var leftOut strings.Builder
		err := s.store.Export(ctx, f, model.OldestFirst, func(job model.Job) error {
			if job.State != model.Done {
				fmt.Fprintf(&leftOut, "%s is left out: its job is %s\n", job.Title(), job.State)
				return nil
			}
			return s.withInstance(ctx, job, func(in *solver.Instance) error { return tests.Add(job.Name, in, job.Energy) })
		})
		if err := cmp.Or(err, s.checkUnchanged(ctx, upload)); err != nil || leftOut.Len() == 0 {
			return err
		}
		return tests.AddText("README.txt", leftOut.String())
	})
}

// checkUnchanged returns model.ErrOvertaken if an upload has lost or regained jobs
// since its summary was read. What was made from it since may then be of neither state.
func (s *Server) checkUnchanged(ctx context.Context, upload model.Summary) error {
	now, err := s.store.Upload(ctx, upload.ID)
	if is[model.NotFoundError](err) || err == nil && now.Edition != upload.Edition {
		return model.ErrOvertaken
	}
	return err
}
