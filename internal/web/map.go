package web

import (
	"bytes"
	"context"
	"image/png"

	"github.com/labstack/echo/v4"

	"energygen/internal/model"
	"energygen/views/fieldmap"
)

func (s *Server) mapRoutes(r router) {
	r.get("/jobs/:id/map.svg", s.withJob(s.drawMap))
	r.get("/jobs/:id/map.png", s.withJob(s.paintMap))
}

func (s *Server) drawMap(c echo.Context, job model.Job) error {
	place, err := placeIn(c, job)
	if err != nil {
		return err
	}
	return jobFile(svgType, job, "map.svg").send(c, func(ctx context.Context) error {
		result, err := drawOnce(ctx, s, s.results, job, place, 0, newResult)
		if err != nil {
			return err
		}
		m := result.Map
		return fieldmap.MapFile(m, fieldmap.MapCaption(job, result.Curve, m.Place, m.Scene.View)).Render(ctx, c.Response())
	})
}

func (s *Server) paintMap(c echo.Context, job model.Job) error {
	place, err := placeIn(c, job)
	if err != nil {
		return err
	}
	// A picture that is asked for in a size has exactly that size, unless it asks for a caption too.
	query := c.QueryParams()
	place.Captioned = query.Get("caption") == "1" || !query.Has("w") && !query.Has("h")
	memory := place.Size.PictureBytes()
	if place.Captioned {
		memory *= 2
	}
	return jobFile("image/png", job, "map.png").send(c, func(ctx context.Context) error {
		picture, err := drawOnce(ctx, s, s.pictures, job, place, memory, s.paint)
		if err != nil {
			return err
		}
		// Ids are never reused, but another database may come to the same address.
		c.Response().Header().Set(echo.HeaderCacheControl, "private, max-age=60")
		_, err = c.Response().Write(picture)
		return err
	})
}

// paint returns the map as a PNG.
func (s *Server) paint(d display) ([]byte, error) {
	view := d.view()
	picture := d.shown.Picture(view, d.place.Before)
	if d.place.Captioned {
		var err error
		if picture, err = fieldmap.PictureFile(picture, view.Size, fieldmap.MapCaption(d.job, d.shownCurve(), d.place, view)); err != nil {
			return nil, err
		}
	}
	var encoded bytes.Buffer
	err := s.budgets.encoding.Hold(context.Background(), 0, func() error { // a short wait
		return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture)
	})
	return encoded.Bytes(), err
}
