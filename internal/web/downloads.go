package web

import (
	"context"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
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
	return jobFile(csvType, job, "result.csv").send(c, func(ctx context.Context) error {
		return s.withSolved(ctx, job, func(solved scene.Solved) error {
			return format.WriteResult(c.Response(), solved.Instance, solved.Outcomes)
		})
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

// These three hold a part of a job in memory for the time of use.

func (s *Server) withInstance(ctx context.Context, job model.Job, use func(*solver.Instance) error) error {
	return hold(ctx, s, job, s.store.Instance, use)
}

func (s *Server) withSolved(ctx context.Context, job model.Job, use func(scene.Solved) error) error {
	return hold(ctx, s, job, s.loadSolved, use)
}

func (s *Server) withCurve(ctx context.Context, job model.Job, use func(*solver.Curve) error) error {
	return hold(ctx, s, job, s.derived.Curve, use)
}

func hold[T any](ctx context.Context, s *Server, job model.Job, load func(context.Context, model.Job) (T, error), use func(T) error) error {
	return s.holdTowers(ctx, job.Towers, func() error {
		part, err := load(ctx, job)
		if err != nil {
			return err
		}
		return use(part)
	})
}
