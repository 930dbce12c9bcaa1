package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver/average"
	"energygen/views"
	"energygen/views/plot"
)

func (s *Server) averageRoutes(r router) {
	r.get("/uploads/:id/average.csv", s.withUpload(s.averageCSV))
	r.get("/uploads/:id/average.svg", s.withUpload(s.averageSVG))
}

func (s *Server) averageCSV(c echo.Context, upload model.Summary) error {
	return s.sendAverage(c, upload, uploadFile(csvType, upload, "average.csv"), func(table average.Table) error {
		return writeAverage(c.Response(), table)
	})
}

func (s *Server) averageSVG(c echo.Context, upload model.Summary) error {
	return s.sendAverage(c, upload, uploadFile(svgType, upload, "average.svg"), func(table average.Table) error {
		return plot.AverageFile(upload, table).Render(c.Request().Context(), c.Response())
	})
}

// sendAverage sends a file that is written from the average of the jobs done so far.
func (s *Server) sendAverage(c echo.Context, upload model.Summary, file download, write func(average.Table) error) error {
	if upload.Curves < 2 {
		return echo.NewHTTPError(http.StatusConflict, fmt.Sprintf(
			"upload %d has %s, and an average needs several; fields of over %s have one only on request: POST /api/uploads/%[1]d/again?curve=1",
			upload.ID, english.Count(upload.Curves, "curve"), english.Count(model.FreeCurveTowers, "tower")))
	}
	return file.send(c, func(ctx context.Context) error {
		table, err := s.derived.Average(ctx, upload)
		if err != nil {
			return err
		}
		return write(table)
	})
}

// newAverage returns what the page of an upload of samples shows of their average:
// as much as is known when ctx's deadline passes.
func (s *Server) newAverage(ctx context.Context, upload model.Summary) (*views.Average, error) {
	table, err := s.derived.Average(ctx, upload)
	switch {
	case errors.Is(err, average.ErrTooManySizes):
		return &views.Average{Refusal: err.Error()}, nil
	case errors.Is(err, context.DeadlineExceeded):
		return &views.Average{Table: table, Behind: true}, nil
	default:
		return &views.Average{Table: table}, err
	}
}
