package web

import (
	"context"
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/memory/cache"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
	"energygen/views/link"
	"energygen/views/plot"
)

// A display is a solved job at a reader's place: all that its page and its map are drawn from.
type display struct {
	job   model.Job
	place link.Place    // its Piece is 0 on the piece of the job's own optimum
	own   scene.Solved  // at the job's G and P
	curve *solver.Curve // nil if the job has none

	// What the map shows: the job's own optimum, or that of another piece.
	shown  scene.Solved
	energy int64
}

// placeIn reads the place that a request asks for, and checks that the job has it.
func placeIn(c echo.Context, job model.Job) (link.Place, error) {
	place, err := parsePlace(job.ID, c.QueryParams())
	switch {
	case err != nil:
		return place, err
	case place.Tower >= job.Towers:
		return place, notAmong(place.Tower+1, job.Towers, "tower", "job")
	case place.Piece != 0 || place.Plot.At != nil:
		return place, checkCurve(job)
	default:
		return place, job.CheckResult()
	}
}

func notAmong(asked, count int, noun, owner string) error {
	return echo.NewHTTPError(http.StatusNotFound, fmt.Sprintf("there is no %s %d; the %s has %s", noun, asked, owner, english.Count(count, noun)))
}

// drawOnce loads the display at a place, and makes something small of it, which
// is shared by all who are at that place. draw may take extra bytes besides.
func drawOnce[V any](ctx context.Context, s *Server, shared *cache.Shared[string, V], job model.Job, place link.Place, extra int64, draw func(display) (V, error)) (V, error) {
	return shared.Get(ctx, place.Key(), 0, func(ctx context.Context) (none V, err error) {
		// It waits a minute, so that many people on one job, each with a window of another size, take turns.
		patient := s.budgets.towers
		patient.Patience *= 12
		release, err := patient.Reserve(ctx, bytesPerTower*int64(job.Towers)+extra)
		if err != nil {
			return none, err
		}
		defer release()
		d, err := s.loadDisplay(ctx, job, place)
		if err != nil {
			return none, err
		}
		return draw(d)
	})
}

func (s *Server) loadDisplay(ctx context.Context, job model.Job, place link.Place) (display, error) {
	own, err := s.loadSolved(ctx, job)
	d := display{job: job, place: place, own: own, shown: own, energy: job.Energy}
	if err != nil || !job.HasCurve() {
		return d, err
	}
	if d.curve, err = s.derived.Curve(ctx, job); err != nil {
		return d, err
	}
	if at := place.Plot.At; at != nil {
		d.place.Piece = plot.PieceAt(d.curve.Pieces, *at) + 1
	}
	switch piece := d.place.Piece - 1; {
	case d.place.Piece == 0 || piece == d.curve.PieceAt(job.G, job.P):
		d.place.Piece = 0 // the job's own result knows its ties, which a piece does not
	case piece >= len(d.curve.Pieces):
		return d, notAmong(place.Piece, len(d.curve.Pieces), "piece", "curve")
	default:
		at, solution := d.curve.Solution(piece)
		in := &solver.Instance{Constants: solver.Constants{R: job.R, G: at.G, P: at.P}, Towers: own.Towers}
		d.shown, d.energy = scene.Solved{Instance: in, Outcomes: solution.Towers}, solution.Energy
	}
	return d, nil
}

func (s *Server) loadSolved(ctx context.Context, job model.Job) (solved scene.Solved, err error) {
	if solved.Outcomes, err = s.store.Outcomes(ctx, job); err == nil {
		solved.Instance, err = s.store.Instance(ctx, job)
	}
	return solved, err
}

// shownCurve returns the curve with the reader's place on it, or nil if the job has none.
func (d display) shownCurve() *plot.Curve {
	if d.curve == nil {
		return nil
	}
	return plot.NewCurve(d.job, d.curve, d.place).Following()
}

// view returns the part of the field that the place asks for, or leaves to us.
func (d display) view() scene.View {
	switch p := d.place; {
	case p.View != nil:
		return *p.View
	case p.Whole:
		return d.shown.Whole(p.Size)
	case p.Tower != scene.None:
		return d.shown.Showing(d.shown.Home(p.Size), p.Tower)
	default:
		return d.shown.Home(p.Size)
	}
}
