package web

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/internal/jobs"
	"energygen/internal/model"
	"energygen/views/link"
)

const (
	apiRows = 100
	maxWait = 10 * time.Minute
)

func (s *Server) apiRoutes(r router) {
	r.POST("/api/jobs", s.apiSubmit(s.submitRaw))
	r.POST("/api/jobs/random", s.apiSubmit(s.apiSubmitRandom))
	r.get("/api/jobs", s.apiHistory)
	r.get("/api/jobs/:id", s.withJob(s.apiJob))
	r.POST("/api/jobs/:id/cancel", s.withJob(apiChange(s.store.Cancel)))
	r.POST("/api/jobs/:id/retry", s.withJob(apiChange(s.queue.Retry)))
	r.DELETE("/api/jobs/:id", s.withJob(s.apiDelete))
}

// apiSubmit answers a submission with its jobs, after waiting for them if it is asked to.
func (s *Server) apiSubmit(submit func(echo.Context) (jobs.Receipt, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		wait, err := parseWait(c)
		if err != nil {
			return err
		}
		receipt, err := submit(c)
		if err != nil {
			return err
		}
		return s.sendJobs(c, receipt, wait)
	}
}

func (s *Server) sendJobs(c echo.Context, receipt jobs.Receipt, wait time.Duration) error {
	s.wait(c, wait, receipt.First, receipt.Last)
	added, err := s.store.Added(c.Request().Context(), receipt.Upload)
	if err != nil {
		return err
	}
	if len(added) == 0 { // they were deleted during the wait
		return model.NotFoundError{Kind: "upload", ID: receipt.Upload}
	}
	status := http.StatusOK
	if wait == 0 || slices.ContainsFunc(added, func(j model.Job) bool { return !j.State.Ended() }) {
		status = http.StatusAccepted
	}
	return c.JSON(status, struct {
		Jobs    []record     `json:"jobs"`
		Skipped []model.Skip `json:"skipped,omitempty"`
	}{records(added), receipt.Skipped})
}

// submitRaw lets go of the request's body before its caller starts to wait.
func (s *Server) submitRaw(c echo.Context) (jobs.Receipt, error) {
	p, err := s.receive(c, (*posting).readRaw)
	defer p.release()
	if err != nil {
		return jobs.Receipt{}, err
	}
	return s.submit(c, p)
}

// parseWait reads how long a request may wait: "30s", "2m", or plain seconds.
func parseWait(c echo.Context) (time.Duration, error) {
	text := c.QueryParam("wait")
	if text == "" {
		return 0, nil
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	wait, err := time.ParseDuration(text)
	if err != nil || wait < 0 {
		return 0, badRequest(fmt.Sprintf("wait %q is not a length of time such as 30s", c.QueryParam("wait")))
	}
	return min(wait, maxWait), nil
}

func (s *Server) wait(c echo.Context, wait time.Duration, first, last int64) {
	ctx, cancel := context.WithTimeout(c.Request().Context(), wait)
	defer cancel()
	s.queue.Wait(ctx, first, last)
}

func records(jobs []model.Job) []record {
	all := make([]record, len(jobs))
	for i, job := range jobs {
		all[i] = newRecord(job)
	}
	return all
}

func (s *Server) apiHistory(c echo.Context) error {
	filter, err := parseFilter(c.QueryParams())
	if err != nil {
		return err
	}
	page, err := s.store.History(c.Request().Context(), filter, model.NewestFirst, apiRows)
	if err != nil {
		return err
	}
	var next *string
	if page.Next != nil {
		next = new(c.Scheme() + "://" + c.Request().Host + link.Filtered("/api/jobs", *page.Next))
	}
	return c.JSON(http.StatusOK, struct {
		Jobs []record `json:"jobs"`
		Next *string  `json:"next"`
	}{records(page.Jobs), next})
}

func (s *Server) apiJob(c echo.Context, job model.Job) error {
	wait, err := parseWait(c)
	if err != nil {
		return err
	}
	s.wait(c, wait, job.ID, job.ID)
	if job, err = s.store.Job(c.Request().Context(), job.ID); err != nil {
		return err
	}
	reply := struct {
		record
		BeyondContest []string  `json:"beyond_contest"`
		Cuts          *[2]int64 `json:"cuts"`
		Orientations  []int16   `json:"orientations,omitempty"`
	}{record: newRecord(job), BeyondContest: append([]string{}, job.BeyondContest()...)}
	if job.State != model.Done {
		return c.JSON(http.StatusOK, reply)
	}
	if checkCuts(job) == nil {
		working, err := s.working(c.Request().Context(), job)
		if err != nil {
			return err
		}
		reply.Cuts = &[2]int64{working.Cuts[0].Cost, working.Cuts[1].Cost}
	}
	return s.holdTowers(c.Request().Context(), job.Towers, func() error {
		outcomes, err := s.store.Outcomes(c.Request().Context(), job)
		if err != nil {
			return err
		}
		reply.Orientations = make([]int16, len(outcomes))
		for i, o := range outcomes {
			reply.Orientations[i] = int16(o.Optimal.Degrees())
		}
		return c.JSON(http.StatusOK, reply)
	})
}

func apiChange(apply change) jobHandler {
	return func(c echo.Context, job model.Job) error {
		job, err := apply(c.Request().Context(), job.ID)
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, newRecord(job))
	}
}

func (s *Server) apiDelete(c echo.Context, job model.Job) error {
	if err := s.store.Delete(c.Request().Context(), job.ID); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
