package web

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/mistakes"
	"energygen/internal/store"
	"energygen/internal/testset"
	"energygen/views"
)

const zipType = "application/zip"

func practiceZip(c echo.Context) error {
	sendAs(c, zipType, "practice.zip")
	tests := testset.NewWriter(c.Response())
	for i, test := range mistakes.Practice() {
		if err := tests.Add(fmt.Sprintf("%03d", i+1), test.Instance, test.Answer); err != nil {
			return err
		}
	}
	return tests.Close()
}

func mistakePath(m mistakes.Mistake) string { return "/mistakes/" + m.Name + "/test.zip" }

// mistakeZip sends the smallest test that catches a mistake.
func mistakeZip(c echo.Context) error {
	for _, m := range mistakes.All {
		if m.Name == c.Param("name") {
			sendAs(c, zipType, m.Name+".zip")
			tests := testset.NewWriter(c.Response())
			if err := tests.Add(m.Name, m.Test.Instance, m.Test.Answer); err != nil {
				return err
			}
			return tests.Close()
		}
	}
	return echo.ErrNotFound
}

// answersZip sends an upload's tests with their proved answers. It holds one
// test in memory at a time, and names those that have no answer in a note.
func (s *server) answersZip(c echo.Context, upload store.Summary) error {
	if upload.Unfinished > 0 {
		return echo.NewHTTPError(http.StatusConflict, fmt.Sprintf(
			"upload %d has %s still to end; wait, or cancel them", upload.ID, english.Count(upload.Unfinished, "job")))
	}
	attachNamed(c, zipType, upload.Name, fmt.Sprintf("upload-%d", upload.ID), "answers.zip")
	tests := testset.NewWriter(c.Response())
	var leftOut strings.Builder
	err := s.store.EachPage(c.Request().Context(), store.Filter{Upload: upload.ID}, store.OldestFirst, func(jobs []store.Job) error {
		for _, job := range jobs {
			if job.State != store.Done {
				fmt.Fprintf(&leftOut, "%s is left out: its job is %s\n", views.Title(job), job.State)
			} else if err := s.addTest(c, tests, job); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && leftOut.Len() > 0 {
		err = tests.AddText("README.txt", leftOut.String())
	}
	if err != nil {
		return err
	}
	return tests.Close()
}

func (s *server) addTest(c echo.Context, tests *testset.Writer, job store.Job) error {
	return s.holdTowers(c, job.Towers, func() error {
		in, err := s.store.Instance(c.Request().Context(), job)
		if err != nil {
			return err
		}
		return tests.Add(job.Name, in, job.Energy)
	})
}
