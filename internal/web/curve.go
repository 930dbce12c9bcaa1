package web

import (
	"context"
	"fmt"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/link"
	"energygen/views/plot"
)

func (s *Server) curveRoutes(r router) {
	r.get("/jobs/:id/curve.csv", s.withJob(s.curveCSV))
	r.get("/jobs/:id/curve.svg", s.withJob(s.curveSVG))
}

func (s *Server) curveCSV(c echo.Context, job model.Job) error {
	return s.sendCurve(c, job, jobFile(csvType, job, "curve.csv"), func(curve *solver.Curve) error {
		return format.WriteCurve(c.Response(), curve.Pieces)
	})
}

func (s *Server) curveSVG(c echo.Context, job model.Job) error {
	place, err := parsePlace(job.ID, c.QueryParams())
	if err != nil {
		return err
	}
	return s.sendCurve(c, job, jobFile(svgType, job, "curve.svg"), func(curve *solver.Curve) error {
		return plot.CurveFile(job, plot.NewCurve(job, curve, link.Place{Plot: place.Plot})).Render(c.Request().Context(), c.Response())
	})
}

// sendCurve sends a file that is written from a job's curve.
func (s *Server) sendCurve(c echo.Context, job model.Job, file download, write func(*solver.Curve) error) error {
	if err := checkCurve(job); err != nil {
		return err
	}
	return file.send(c, func(ctx context.Context) error { return s.withCurve(ctx, job, write) })
}

// checkCurve returns a model.StateError unless the job has its curve now.
func checkCurve(job model.Job) error {
	switch {
	case job.HasInstance() && !job.HasCurve():
		return model.StateError{Job: job, Rule: fmt.Sprintf(
			"with over %s it has no curve unless that is asked for; submit it with curve=1, or POST curve=1 to /jobs/%d/again",
			english.Count(model.FreeCurveTowers, "tower"), job.ID)}
	case job.State != model.Done:
		return model.StateError{Job: job, Rule: "only a job that is done has a curve"}
	}
	return nil
}
