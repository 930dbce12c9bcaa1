package web

import (
	"context"
	"io"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
)

const csvType = "text/csv; charset=utf-8"

func (s *Server) downloadRoutes(r router) {
	r.get("/jobs.csv", s.historyCSV)
	r.get("/results.csv", s.resultsCSV)
	r.get("/curves.csv", s.curvesCSV)
	r.get("/jobs/:id/result.csv", s.withJob(s.resultCSV))
	r.get("/jobs/:id/instance.txt", s.withJob(s.instanceText))
	r.get("/uploads/:id/answers.zip", s.withUpload(s.answersZip))
	r.get("/uploads/:id/more-tests.zip", s.withUpload(s.moreTestsZip))
	r.get("/practice.zip", practiceZip)
	r.get("/mistakes/:name/test.zip", mistakeZip)
}

func (s *Server) resultCSV(c echo.Context, job model.Job) error {
	if err := job.CheckResult(); err != nil {
		return err
	}
	return jobFile(csvType, job, "result.csv").send(c, func(ctx context.Context) error { return s.writeResult(ctx, c.Response(), job) })
}

func (s *Server) writeResult(ctx context.Context, w io.Writer, job model.Job) error {
	return s.holdTowers(ctx, job.Towers, func() error {
		solved, err := s.loadSolved(ctx, job)
		if err != nil {
			return err
		}
		return format.WriteResult(w, solved.Instance, solved.Outcomes)
	})
}

func (s *Server) instanceText(c echo.Context, job model.Job) error {
	if err := job.CheckInstance(); err != nil {
		return err
	}
	return jobFile(echo.MIMETextPlainCharsetUTF8, job, "instance.txt").send(c, func(ctx context.Context) error {
		return s.withInstance(ctx, job, func(in *solver.Instance) error { return format.WriteInstance(c.Response(), in) })
	})
}

// withInstance holds a job's instance in memory for the time of use.
func (s *Server) withInstance(ctx context.Context, job model.Job, use func(*solver.Instance) error) error {
	return s.holdTowers(ctx, job.Towers, func() error {
		in, err := s.store.Instance(ctx, job)
		if err != nil {
			return err
		}
		return use(in)
	})
}
