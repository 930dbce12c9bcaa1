package web

import (
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
	"energygen/views"
)

func (s *Server) lessonRoutes(r router) {
	r.get("/rules", func(c echo.Context) error { return render(c, http.StatusOK, views.RulesPage()) })
	r.get("/hints", showHints)
	for _, name := range views.SolutionNames {
		r.get("/"+name, func(c echo.Context) error { return sendSolution(c, name) })
	}
	r.get("/jobs/:id/cuts", s.withJob(s.showCuts))
	r.get("/jobs/:id/cuts.svg", s.withJob(s.cutsSVG))
}

func showHints(c echo.Context) error {
	solution, err := solver.Solve(c.Request().Context(), views.Example, solver.Options{})
	if err != nil {
		return err
	}
	example, err := views.NewCuts(textbook.Solve(views.Example), "/hints", "", c.QueryParams())
	if err != nil {
		return err
	}
	var input strings.Builder
	if err := format.WriteInstance(&input, views.Example); err != nil {
		return err
	}
	return render(c, http.StatusOK, views.HintsPage(views.Lesson{Example: example, Input: input.String(), InitialEnergy: solution.InitialEnergy}))
}

func sendSolution(c echo.Context, name string) error {
	return plainFile(echo.MIMETextPlainCharsetUTF8, name).send(c, func(context.Context) error {
		source, err := views.Solution(name)
		if err == nil {
			_, err = c.Response().Write([]byte(source))
		}
		return err
	})
}

func (s *Server) showCuts(c echo.Context, job model.Job) error {
	if err := checkCuts(job); err != nil {
		return err
	}
	shown, err := s.cutsAsAsked(c, job)
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, views.CutsPage(job, shown))
}

func (s *Server) cutsSVG(c echo.Context, job model.Job) error {
	if err := checkCuts(job); err != nil {
		return err
	}
	return jobFile(svgType, job, "cuts.svg").send(c, func(ctx context.Context) error {
		shown, err := s.cutsAsAsked(c, job)
		if err != nil {
			return err
		}
		return views.CutsSlide(shown).Render(ctx, c.Response())
	})
}

// checkCuts returns a model.StateError unless we can show a job's cuts.
func checkCuts(job model.Job) error {
	if job.Towers > textbook.MaxTowers {
		return model.StateError{Job: job, Rule: fmt.Sprintf("the cuts are shown only for a job of up to %d towers", textbook.MaxTowers)}
	}
	return job.CheckResult()
}

// cutsAsAsked returns a job's cuts, at the steps that the request asks for.
func (s *Server) cutsAsAsked(c echo.Context, job model.Job) (*views.Cuts, error) {
	working, err := s.working(c.Request().Context(), job)
	if err != nil {
		return nil, err
	}
	page := views.CutsPath(job.ID)
	return views.NewCuts(working, page, page+".svg", c.QueryParams())
}

// working returns the flows and cuts that lead to a job's own orientations. The job must pass checkCuts.
func (s *Server) working(ctx context.Context, job model.Job) (*textbook.Working, error) {
	solved, err := s.loadSolved(ctx, job)
	if err != nil {
		return nil, err
	}
	working := textbook.Solve(solved.Instance)
	working.Follow(solved.Outcomes)
	return working, nil
}
