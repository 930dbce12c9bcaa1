package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
	"energygen/views/lesson"
	"energygen/views/link"
)

func (s *Server) lessonRoutes(r router) {
	r.get("/rules", func(c echo.Context) error { return render(c, http.StatusOK, lesson.RulesPage()) })
	r.get("/hints", showHints)
	for _, name := range lesson.SolutionNames {
		r.get("/"+name, func(c echo.Context) error { return sendSolution(c, name) })
	}
	r.get("/jobs/:id/cuts", s.withJob(s.showCuts))
	r.get("/jobs/:id/cuts.svg", s.withJob(s.cutsSVG))
}

func showHints(c echo.Context) error {
	solution, err := solver.Solve(c.Request().Context(), lesson.Example, solver.Options{})
	if err != nil {
		return err
	}
	working := textbook.Solve(lesson.Example)
	steps, err := parseSteps(working, c.QueryParams())
	if err != nil {
		return err
	}
	example := lesson.NewCuts(working, "/hints", "", steps)
	var input strings.Builder
	if err := format.WriteInstance(&input, lesson.Example); err != nil {
		return err
	}
	return render(c, http.StatusOK, lesson.HintsPage(lesson.Lesson{Example: example, Input: input.String(), InitialEnergy: solution.InitialEnergy}))
}

func sendSolution(c echo.Context, name string) error {
	return plainFile(echo.MIMETextPlainCharsetUTF8, name).send(c, func(context.Context) error {
		source, err := lesson.Solution(name)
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
	return render(c, http.StatusOK, lesson.CutsPage(job, shown))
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
		return lesson.CutsSlide(shown).Render(ctx, c.Response())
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
func (s *Server) cutsAsAsked(c echo.Context, job model.Job) (*lesson.Cuts, error) {
	working, err := s.working(c.Request().Context(), job)
	if err != nil {
		return nil, err
	}
	steps, err := parseSteps(working, c.QueryParams())
	if err != nil {
		return nil, err
	}
	page := link.Cuts(job.ID)
	return lesson.NewCuts(working, page, page+".svg", steps), nil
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

// parseSteps reads the steps at which a working's flows are shown, by the names of their bits.
func parseSteps(working *textbook.Working, values url.Values) (map[string]int, error) {
	q, steps := query{Values: values}, make(map[string]int)
	for bit, name := range lesson.BitNames {
		if q.Get(name) == "" {
			continue
		}
		last := lesson.LastStep(&working.Cuts[bit])
		step, err := strconv.Atoi(q.Get(name))
		if err != nil || step < 0 || step > last {
			q.refuse(name, fmt.Sprintf("is not a step from 0 to %d", last))
		}
		steps[name] = step
	}
	return steps, q.err
}
