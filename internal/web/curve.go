package web

import (
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/scene"
	"energygen/internal/solver"
	"energygen/internal/store"
	"energygen/views"
)

func (s *server) curveRoutes(r router) {
	r.get("/jobs/:id/curve.csv", s.withJob(s.withCurve(sendCurveCSV)))
	r.get("/jobs/:id/curve.svg", s.withJob(s.withCurve(sendPlot)))
}

// withCurve holds a job's curve in memory for the time of a download.
func (s *server) withCurve(send func(echo.Context, store.Job, *solver.Curve) error) jobHandler {
	return func(c echo.Context, job store.Job) error {
		return s.holdTowers(c, job.Towers, func() error {
			curve, err := s.queue.Curve(c.Request().Context(), job)
			if err != nil {
				return err
			}
			return send(c, job, curve)
		})
	}
}

func sendCurveCSV(c echo.Context, job store.Job, curve *solver.Curve) error {
	attach(c, csvType, job, "curve.csv")
	return format.WriteCurve(c.Response(), curve.Pieces)
}

func sendPlot(c echo.Context, job store.Job, curve *solver.Curve) error {
	attach(c, svgType, job, "curve.svg")
	return views.Plot(newCurve(job, curve, 0)).Render(c.Request().Context(), c.Response())
}

// newCurve returns a curve as it is shown at a piece, counted as in views.Place.
func newCurve(job store.Job, curve *solver.Curve, piece int) *views.Curve {
	interval := func(index int) views.Interval {
		from, to := curve.Interval(index)
		return views.Interval{Piece: index, From: from, To: to}
	}
	own := interval(curve.PieceAt(job.G, job.P))
	c := &views.Curve{Towers: job.Towers, Pieces: curve.Pieces, At: solver.Ratio{P: job.P, G: job.G}, Own: own, Shown: own}
	if piece != 0 {
		c.Shown = interval(piece - 1)
	}
	return c
}

// turnToPiece gives a job's field the orientations of the piece that a place asks
// for, with a G and P at which they are optimal, and returns their energy. It
// changes the field in place, as that may be large. A place on the job's own piece
// loses its Piece, and keeps the job's own result, which knows its ties.
func turnToPiece(job store.Job, field scene.Field, curve *solver.Curve, place *views.Place) (energy int64, err error) {
	index := place.Piece - 1
	switch {
	case place.Piece == 0 || index == curve.PieceAt(job.G, job.P):
		place.Piece = 0
		return job.Energy, nil
	case index >= len(curve.Pieces):
		return 0, echo.NewHTTPError(http.StatusNotFound,
			fmt.Sprintf("there is no piece %d; the curve has %s", place.Piece, english.Count(len(curve.Pieces), "piece")))
	}
	for i, o := range curve.Orientations(index) {
		field.Outcomes[i] = solver.Outcome{Choice: solver.Choice{Optimal: o}}
	}
	at, piece := simplestBetween(curve.Interval(index)), curve.Pieces[index]
	field.G, field.P = at.G, at.P
	return at.P*(int64(job.Towers)-piece.QuarterTurns) + at.G*piece.Interaction, nil
}

// simplestBetween returns the ratio with the smallest terms strictly between two
// others. If no integer lies there, they share their whole part, and the rest is
// the same question of the reciprocals of what is left.
func simplestBetween(low, high solver.Ratio) solver.Ratio {
	whole := low.P / low.G
	if (whole+1)*high.G < high.P {
		return solver.Ratio{P: whole + 1, G: 1}
	}
	rest := simplestBetween(solver.Ratio{P: high.G, G: high.P - whole*high.G}, solver.Ratio{P: low.G, G: low.P - whole*low.G})
	return solver.Ratio{P: whole*rest.P + rest.G, G: rest.P}
}
